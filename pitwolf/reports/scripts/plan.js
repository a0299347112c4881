// Showing whichever plan is selected. Each is unpacked only when it is asked for.

const ALSO_SHOWN = ["wait_min", "grade_dev", "km", "shovel_changes", "makespan_min"];
const packed = JSON.parse(byId("packed").textContent);
const shortlist = document.querySelectorAll("button[data-plan]");

function showFigures(id) {
  for (const place of document.querySelectorAll(".plan-id")) place.textContent = id;
  for (const button of shortlist) button.ariaPressed = Number(button.dataset.plan) === id;
  byId("plan-note").textContent = id === data.chosen ? "★ recommended" : "";
  const keys = [...new Set([...data.listed, ...ALSO_SHOWN])];
  const written = (key, value) => (key === "makespan_min" ? clock(value) : amount(key, value));
  const entry = (key) => [data.measures[key].label, written(key, data.front[id][key])];
  fillValues(byId("values"), keys.map(entry));
}

function showWhetherHeld(isHeld) {
  for (const part of document.querySelectorAll(".needs-timetable")) part.hidden = !isHeld;
  if (byId("left-out")) byId("left-out").hidden = isHeld;
}

async function showPlans() {
  const mine = await unpackJson(packed.mine);
  const fleet = new Fleet(mine);
  const download = byId("download");

  const front = new Front(async (id) => {
    const plan = packed.plans[id];
    download.disabled = true;
    showFigures(id);
    showWhetherHeld(Boolean(plan));
    if (plan) {
      const [review, all] = await Promise.all([unpackJson(plan.review), unpackTrucks(mine, plan)]);
      if (id !== front.selected) return; // the reader has moved on
      const trucks = all.map((truck) => withBars(spellOut(truck), mine.shift_min));
      fleet.show(trucks);
      showPower(mine, trucks);
      showTonnes(mine, review);
      showBlends(mine, review);
      showHours(mine, trucks);
      showUsage(mine, review);
      showCosts(mine, review);
      if (byId("diesel")) showDiesel(mine, review);
      download.onclick = () => save(scheduleFile(trucks), `schedule-${id}.csv`);
      download.disabled = false;
    }
    byId("plan-status").textContent = `Showing plan ${id}`;
  });
  for (const button of shortlist) button.onclick = () => front.select(Number(button.dataset.plan));
}

showPlans();
