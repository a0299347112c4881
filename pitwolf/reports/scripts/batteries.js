// Battery charge over the shift.

const UNDER_ITS_END = { textposition: "end", yanchor: "top" };

const hasBattery = ({ model }) => model.power === "electric" && model.battery_kwh !== null;
const handsOver = ({ model }) => model.end_kwh > model.reserve_kwh;

/** One trace for any number of trucks, since plotly is slow with hundreds. */
function batteryTrace(trucks, line) {
  const points = trucks.flatMap(({ name, model, bars, firstBattery }) => {
    const point = (minutes, kwh) => [minutes, (100 * kwh) / model.battery_kwh, plain(name)];
    const ends = bars.map((bar) => point(bar.end, bar.battery));
    return [point(bars[0].start, firstBattery), ...ends, [null, null, ""]];
  });
  const [x, y, text] = [0, 1, 2].map((field) => points.map((point) => point[field]));
  return { x, y, text, line, mode: "lines", hovertemplate: "%{text}: %{y:.0f}%<extra></extra>" };
}

/** A line for each share of a full battery that some truck has as that `key`. */
function batteryLevels(trucks, key, label, ...look) {
  const shares = new Set(trucks.map(({ model }) => model[key] / model.battery_kwh));
  return [...shares].map((share, at) => level(100 * share, at ? "" : label, ...look));
}

function handOverInWords(trucks) {
  if (!trucks.length) return "";
  const [ends, needs] = [trucks.map((own) => own.battery), trucks.map((own) => own.model.end_kwh)];
  return `Trucks end with ${range(ends)} kWh, and the next shift needs ${range(needs)} kWh. `;
}

function showBatteries(mine, trucks, view) {
  const electric = trucks.filter(hasBattery);
  byId("battery-part").hidden = !electric.length;
  if (!electric.length) return;
  const spare = (truck) => least(truck.rows.map((row) => row.battery)) - truck.model.reserve_kwh;
  const closest = leastBy(electric, spare);
  const marked = view.followed && hasBattery(view.followed) ? view.followed : closest;
  const [shown, handedOver] = [view.trucks.filter(hasBattery), electric.filter(handsOver)];
  byId("battery-words").textContent =
    `${closest.name} comes closest to its reserve, with ${number(Math.abs(spare(closest)), 1)} ` +
    `kWh to spare. ${handOverInWords(handedOver)}` +
    `The dark line is ${marked.name}, and the pale ones are the trucks shown above.`;
  const traces = [
    batteryTrace(shown, { color: "#b4c8dc", width: 1 }),
    batteryTrace([marked], { color: ACCENT, width: 2 }),
  ];
  chart(byId("battery"), traces, {
    x: shiftAxis(mine),
    y: { title: "Charge (% of full)", range: [0, 110] },
    shapes: [
      ...batteryLevels(electric, "reserve_kwh", "reserve", ALERT),
      ...batteryLevels(handedOver, "end_kwh", "needed at the end", INK, UNDER_ITS_END),
    ],
  });
}
