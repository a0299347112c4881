// Spelling timed steps out as a schedule's rows. This mirrors `spell_out` in
// problem/mine/evaluation/schedule_builder.py, and a test holds the two to the same bytes.

const INSTANT_MIN = 1e-7;

/** The truck with its rows: the steps and the waits between them, each with its battery. */
function spellOut({ name, model, steps }) {
  const firstBattery = model.start_kwh ?? model.battery_kwh;
  const rows = [];
  let [clock, battery] = [steps[0].start, firstBattery];
  let place = steps[0].activity === "empty" ? "depot" : steps[0].to;
  const write = (until, { activity, to, slot = "", material = "", km = 0, kwh = 0, kw = 0 }) => {
    const [end, tonnes] = [Math.max(until, clock), material ? model.payload_t : 0];
    if (model.battery_kwh !== null) battery = Math.min(battery - kwh, model.battery_kwh);
    const when = { start: clock, end, from: place, to };
    rows.push({ activity, ...when, slot, material, tonnes, km, battery, kw });
    [clock, place] = [end, to];
  };
  for (const step of steps) {
    const material = step.activity === "unload" ? step.material : "";
    const wait = { activity: "wait", to: place, material };
    if (step.start > clock + INSTANT_MIN) write(step.start, wait);
    write(step.start + step.minutes, step);
  }
  return { name, model, rows, battery, firstBattery };
}
