// Feed and blend hour by hour: a strip for each dump, with what is allowed as a band behind it.

/** For each dump, its hours: each with a `start`, an `end`, its `loads` and their `tonnes`. */
function hoursByDump({ dumps, faces, shift_min }, trucks) {
  const count = Math.ceil(shift_min / 60);
  const hour = (_, at) => ({ start: 60 * at, end: Math.min(60 * (at + 1), shift_min), loads: [] });
  const hours = new Map(dumps.map(({ name }) => [name, Array.from({ length: count }, hour)]));
  const [loads, faceRows] = [allBars(trucks, "load"), new Map(faces.map((name, at) => [name, at]))];
  allBars(trucks, "unload").forEach(({ to, end, tonnes }, trip) => {
    const at = Math.min(Math.max(Math.ceil((end - NOISE) / 60), 1), count) - 1;
    hours.get(to)[at].loads.push({ tonnes, face: faceRows.get(loads[trip].to) });
  });
  const weighed = (own) => ({ ...own, tonnes: sum(own.loads.map((load) => load.tonnes)) });
  return [...hours.values()].map((own) => own.map(weighed));
}

const isWhole = ({ start, end }) => end - start === 60;

/** A mark from one minute to another, and from one share of a strip's height to another. */
function stripMark({ shift_min }, className, { start, end }, [bottom, top], title = "") {
  const made = mark(className, start / shift_min, end / shift_min);
  Object.assign(made.style, { bottom: `${100 * bottom}%`, height: `${100 * (top - bottom)}%` });
  return Object.assign(made, { title });
}

const strip = (...marks) => element("span", { className: "strip" }, ...marks);

/** A row is a name, a strip, the range of its values and what is allowed. */
function fillStrips(table, { shift_min }, heading, rows) {
  const aside = (text) => element("span", { className: "aside" }, text);
  const cells = rows.map(([name, drawn, values, limits]) => [
    name,
    drawn,
    element("span", {}, values, aside(limits)),
  ]);
  fillTable(table, ["Dump", "", figures(heading)], cells);
  const [, axis, last] = table.tHead.rows[0].cells;
  const label = (minutes) => (shift_min > DAY_MIN ? clock(minutes) : clock(minutes).slice(0, 5));
  const tick = (minutes) =>
    Object.assign(mark("", minutes / shift_min), { textContent: label(minutes) });
  const shown = ticks(0, shift_min, innerWidth < NARROW_PIXELS ? 2 : 4);
  axis.replaceChildren(element("span", { className: "ticks" }, ...shown.map(tick)));
  last.append(aside("allowed"));
}

function feedRow(mine, dump, hours) {
  const whole = hours.filter(isWhole);
  const limits = [dump.hourly_min_t || null, dump.hourly_max_t];
  const top = 1.1 * greatest([...hours.map((hour) => hour.tonnes), ...limits, 1]);
  const scale = (tonnes) => tonnes / top;
  const limited = { start: 0, end: whole.at(-1).end };
  const band = hasAny(limits) ? [stripMark(mine, "band", limited, bandOf(limits, scale))] : [];
  const columns = hours.map((hour) => {
    const title = `${period(hour.start, hour.end)}: ${number(hour.tonnes)} t`;
    return stripMark(mine, "column", hour, [0, scale(hour.tonnes)], title);
  });
  const fed = range(whole.map((hour) => hour.tonnes));
  return [dump.name, strip(...band, ...columns), fed, allowed(limits, number)];
}

const hasAny = (limits) => limits.some((limit) => limit !== null);

function feedInWords(mine, byDump) {
  const used = mine.dumps.flatMap(({ name }, at) =>
    byDump[at].some((hour) => hour.tonnes) ? byDump[at].map((hour) => ({ ...hour, name })) : [],
  );
  const whole = used.filter(isWhole);
  const [leanest, unfed] = [
    leastBy(whole, (own) => own.tonnes),
    whole.filter((own) => !own.tonnes),
  ];
  const where = `${leanest.name} from ${period(leanest.start, leanest.end)}`;
  const isLimited = mine.dumps.some((dump) => dump.hourly_min_t || dump.hourly_max_t !== null);
  return sentences(
    isLimited ? "Every whole hour is within its limits, the pale band." : "No hourly limit is set.",
    unfed.length
      ? `${number(unfed.length)} of ${counted(whole.length, "dump-hour")} bring no load, as at ${where}.`
      : `The leanest hour is at ${where}, with ${number(leanest.tonnes)} t.`,
  );
}

/** The hours that get a load, each with the `value` of its blend and whether that `isOff`. */
function blendedHours({ limits: [lowest, highest], face_grades }, hours) {
  const blended = (hour) => {
    const value =
      sum(hour.loads.map(({ tonnes, face }) => tonnes * face_grades[face])) / hour.tonnes;
    const isOff = value < (lowest ?? -Infinity) - NOISE || value > (highest ?? Infinity) + NOISE;
    return { ...hour, value, isOff };
  };
  return hours.filter((hour) => hour.tonnes).map(blended);
}

function blendRow(mine, blend, hours) {
  const [name, limits] = [blendName(mine, blend), allowed(blend.limits, significant)];
  if (!hours.length) return [name, "", "no ore", limits];
  const values = hours.map((hour) => hour.value);
  const [scale, shift] = [gradeScale(values, blend), { start: 0, end: mine.shift_min }];
  const line = (className, when, value, title) =>
    stripMark(mine, className, when, [scale(value), scale(value)], title);
  const marks = hours.map((hour) => {
    const title = `${period(hour.start, hour.end)}: ${grade(hour.value)}`;
    return line(hour.isOff ? "step off" : "step", hour, hour.value, title);
  });
  if (blend.target !== null) marks.unshift(line("target", shift, blend.target));
  if (hasAny(blend.limits))
    marks.unshift(stripMark(mine, "band", shift, bandOf(blend.limits, scale)));
  return [name, strip(...marks), range(values, grade), limits];
}

/** A dump's hour counts once, however many of its elements have limits. */
function blendsInWords(mine, byBlend) {
  const [limited, off] = [new Set(), new Set()];
  mine.blends.forEach(({ dump, limits }, at) => {
    for (const { start, isOff } of hasAny(limits) ? byBlend[at] : []) {
      limited.add(`${dump} ${start}`);
      if (isOff) off.add(`${dump} ${start}`);
    }
  });
  if (!limited.size) return "No limit applies to these blends. The thin line is the target.";
  if (!off.size)
    return "In every hour that gets a load, the blend is within its limits, the pale band.";
  return (
    `The blend is outside its limits, in red, in ${number(off.size)} of ` +
    `${counted(limited.size, "dump-hour")}. Limits bind only the whole shift's blend, ` +
    "unless the dump has hourly_blend."
  );
}

function showHours(mine, trucks) {
  byId("feed-part").hidden = mine.shift_min <= 60;
  byId("hourly-blend-part").hidden = mine.shift_min <= 60 || !mine.blends.length;
  if (mine.shift_min <= 60) return;
  const byDump = hoursByDump(mine, trucks);
  const byBlend = mine.blends.map((blend) => blendedHours(blend, byDump[blend.dump]));
  byId("feed-words").textContent = feedInWords(mine, byDump);
  byId("hourly-blend-words").textContent = blendsInWords(mine, byBlend);
  const feeds = mine.dumps.map((dump, at) => feedRow(mine, dump, byDump[at]));
  const blends = mine.blends.map((blend, at) => blendRow(mine, blend, byBlend[at]));
  fillStrips(byId("feed"), mine, "t an hour", feeds);
  fillStrips(byId("hourly-blends"), mine, "Blend", blends);
}
