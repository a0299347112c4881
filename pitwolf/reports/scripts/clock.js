// Minutes into the shift as times of day.

const DAY_MIN = 24 * 60;
const TICK_MINUTES = [5, 10, 15, 30, 60, 120, 180, 240, 360, 720, 1440, 2880, 10080];
const [START_HOUR, START_MINUTE] = data.start_time.split(":").map(Number);

/** With +1 on the next day, as in the drivers' lists. */
function clock(minutes) {
  const whole = 60 * START_HOUR + START_MINUTE + Math.round(minutes);
  const [days, parts] = [Math.floor(whole / DAY_MIN), [Math.floor(whole / 60) % 24, whole % 60]];
  return parts.map((part) => String(part).padStart(2, "0")).join(":") + (days ? ` +${days}` : "");
}

const period = (from, to) => `${clock(from)} to ${clock(to)}`;

/** Round minutes into the shift, with at most so many steps between them. */
function ticks(from, to, mostSteps) {
  const step = TICK_MINUTES.find((minutes) => minutes * mostSteps >= to - from) ?? to - from;
  const [first, last] = [Math.ceil(from / step), Math.floor(to / step)];
  return Array.from({ length: last - first + 1 }, (_, at) => (first + at) * step);
}

function shiftAxis({ shift_min }) {
  const tickvals = ticks(0, shift_min, 6);
  return { title: "Time of day", range: [0, shift_min], tickvals, ticktext: tickvals.map(clock) };
}
