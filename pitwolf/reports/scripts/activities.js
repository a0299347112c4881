// What a truck is shown doing, which tells apart more than a schedule's rows do.

const ACTIVITIES = {
  empty: { label: "Driving empty", colour: "#c3d6e8" },
  load: { label: "Loading", colour: "#e6b04a" },
  haul: { label: "Hauling", colour: "#4a7fb0" },
  unload: { label: "Unloading", colour: "#1d2f44" },
  wait: { label: "Queueing", colour: "#d6402b" },
  standby: { label: "Standing by", colour: "#f0b3a8" },
  connect: { label: "Connecting", colour: "#a3dcc4" },
  charge: { label: "Charging", colour: "#2fa878" },
  swap: { label: "Swapping battery", colour: "#14694a" },
  maintenance: { label: "Maintenance", colour: "#a583c4" },
  break: { label: "Break", colour: "#8c6a4f" },
  down: { label: "Out of service", colour: "#8f969e" },
};

function whereabouts({ activity, from, to, slot }) {
  if (activity === "break") return `${slot} at ${to}`;
  return from === to ? to : `${from} → ${to}`;
}

/** The truck with its `bars`, which are like rows, with any of those activities. */
function withBars(truck, shiftMin) {
  const { rows, downtime, firstBattery } = truck;
  const [first, last] = [rows[0], rows.at(-1)];
  const away = (start, end, to, battery) => ({ start, end, from: to, to, battery });
  const isDown = (bar) => bar.activity === "down";
  const bars = [
    ...cutAt(downtime, away(0, first.start, first.from, firstBattery)).filter(isDown),
    ...rows.flatMap((row) => barsOf(row, downtime)),
    ...cutAt(downtime, away(last.end, shiftMin, last.to, last.battery)).filter(isDown),
  ];
  return { ...truck, bars };
}

function barsOf(row, downtime) {
  const { activity, charger } = row;
  if (activity === "wait") {
    return cutAt(downtime, { ...row, activity: row.isQueue ? "wait" : "standby" });
  }
  if (charger?.swap_min) return [{ ...row, activity: "swap" }];
  if (!charger?.connect_min) return [row];
  const connected = row.start + charger.connect_min;
  return [
    { ...row, activity: "connect", end: connected, battery: row.battery - row.gained },
    { ...row, start: connected },
  ];
}

/** The parts of a bar that are within a truck's downtime, and those between. */
function cutAt(downtime, bar) {
  const parts = [];
  let start = bar.start;
  const add = (activity, until) => {
    const end = Math.min(until, bar.end);
    if (end > start + INSTANT_MIN) parts.push({ ...bar, activity, start, end });
    start = Math.max(start, end);
  };
  for (const [from, to] of downtime) {
    add(bar.activity, from);
    add("down", to);
  }
  add(bar.activity, bar.end);
  return parts;
}

const allBars = (trucks, activity) =>
  trucks.flatMap(({ bars }) => bars.filter((bar) => bar.activity === activity));
