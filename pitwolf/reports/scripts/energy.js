// Battery charge and charging power over the shift.

const hasBattery = ({ model }) => model.power === "electric" && model.battery_kwh !== null;
const shiftAxis = (mine) => ({ title: "Time into the shift (h)", range: [0, mine.shift_min / 60] });

/** One trace for any number of trucks, since plotly is slow with hundreds. */
function batteryTrace(trucks, line) {
  const points = trucks.flatMap(({ name, model, rows, firstBattery }) => {
    const point = (minutes, kwh) => [minutes / 60, (100 * kwh) / model.battery_kwh, plain(name)];
    const ends = rows.map((row) => point(row.end, row.battery));
    return [point(rows[0].start, firstBattery), ...ends, [null, null, ""]];
  });
  const [x, y, text] = [0, 1, 2].map((field) => points.map((point) => point[field]));
  return { x, y, text, line, mode: "lines", hovertemplate: "%{text}: %{y:.0f}%<extra></extra>" };
}

function showBatteries(mine, trucks, view) {
  const electric = trucks.filter(hasBattery);
  byId("battery-part").hidden = !electric.length;
  if (!electric.length) return;
  const spare = (truck) => least(truck.rows.map((row) => row.battery)) - truck.model.reserve_kwh;
  const closest = electric.reduce((a, b) => (spare(b) < spare(a) ? b : a));
  const marked = view.followed && hasBattery(view.followed) ? view.followed : closest;
  const shown = view.trucks.filter(hasBattery);
  byId("battery-words").textContent =
    `${closest.name} comes closest to its reserve, with ${number(Math.abs(spare(closest)), 1)} ` +
    `kWh to spare. The dark line is ${marked.name}, and the pale ones are the trucks shown above.`;
  const reserves = new Set(electric.map(({ model }) => model.reserve_kwh / model.battery_kwh));
  const traces = [
    batteryTrace(shown, { color: "#b4c8dc", width: 1 }),
    batteryTrace([marked], { color: ACCENT, width: 2 }),
  ];
  chart(byId("battery"), traces, {
    x: shiftAxis(mine),
    y: { title: "Charge (% of full)", range: [0, 103] },
    shapes: [...reserves].map((share, at) => level(100 * share, at ? "" : "reserve", ALERT)),
  });
}

/** Pairs of a minute and the kW drawn from then on. A pile that changes trucks counts once. */
function powerSteps(trucks) {
  const changes = new Map([[0, 0]]);
  const change = (minutes, kw) => {
    const time = roundedTime(minutes);
    changes.set(time, (changes.get(time) ?? 0) + kw);
  };
  for (const row of trucks.flatMap(({ rows }) => rows.filter((each) => each.kw))) {
    change(row.start, row.kw);
    change(row.end, -row.kw);
  }
  let drawn = 0;
  return [...changes].sort(([a], [b]) => a - b).map(([time, kw]) => [time, (drawn += kw)]);
}

function showPower(mine, trucks) {
  const steps = powerSteps(trucks);
  const peak = greatest(steps.map(([, kw]) => kw));
  byId("power-part").hidden = !mine.chargers.length;
  byId("power").hidden = !peak;
  if (!peak) {
    byId("power-words").textContent = "No truck charges in this plan.";
    return;
  }
  const installed = sum(mine.chargers.map((charger) => charger.piles * charger.power_kw));
  const [peakTime] = steps.find(([, kw]) => kw === peak);
  byId("power-words").textContent =
    `All chargers together draw at most ${number(peak)} kW, first at ${clock(peakTime)} into the ` +
    `shift. With every pile in use they would draw ${number(installed)} kW.`;
  const trace = {
    x: [...steps.map(([time]) => time / 60), mine.shift_min / 60],
    y: [...steps.map(([, kw]) => kw), 0],
    mode: "lines",
    fill: "tozeroy",
    hovertemplate: "%{y:,.0f} kW<extra></extra>",
    line: { shape: "hv", color: ACTIVITIES.charge.colour, width: 1.5 },
  };
  chart(byId("power"), [trace], { x: shiftAxis(mine), y: { title: "Power (kW)" } });
}
