// Spelling timed steps out as a schedule's rows. This mirrors `spell_out` in
// problem/mine/evaluation/schedule_builder.py, and a test holds the two to the same bytes.

/** The truck with its rows: the steps and the waits and breaks between them, with its battery. */
function spellOut({ name, model, steps, breaks, downtime }) {
  const firstBattery = model.start_kwh ?? model.battery_kwh;
  const [rows, due] = [[], [...breaks]];
  let [clock, battery] = [steps[0].start, firstBattery];
  let place = steps[0].activity === "empty" ? "depot" : steps[0].to;
  const write = (until, step) => {
    const { activity, to = place, slot = "", material = "", km = 0, kwh = 0 } = step;
    const [end, tonnes, before] = [Math.max(until, clock), material ? model.payload_t : 0, battery];
    if (model.battery_kwh !== null) battery = Math.min(battery - kwh, model.battery_kwh);
    const when = { start: clock, end, from: place, to };
    const forCharts = { charger: step.charger, isQueue: step.isQueue, gained: battery - before };
    rows.push({ activity, ...when, slot, material, tonnes, km, battery, ...forCharts });
    [clock, place] = [end, to];
  };
  const wait = (until, isQueue, material) => {
    if (until > clock + INSTANT_MIN) write(until, { activity: "wait", isQueue, material });
  };
  for (const step of steps) {
    const isQueue = Boolean(step.slot);
    while (due[0]?.start < step.start - INSTANT_MIN) {
      const { start, end, name: slot } = due.shift();
      wait(start, isQueue);
      write(end, { activity: "break", slot });
    }
    wait(step.start, isQueue, step.activity === "unload" ? step.material : "");
    if (step.activity !== "wait") write(step.start + step.minutes, step);
  }
  return { name, model, rows, battery, firstBattery, downtime };
}
