// Tonnes and blend at each dump over the whole shift, against their limits.

const grade = (value) => value.toPrecision(4);

/** `limits` are the least and the most, of which either may be null. */
function allowed([lowest, highest], written) {
  if (lowest === null) return highest === null ? "any" : `${written(highest)} or less`;
  return highest === null ? `${written(lowest)} or more` : range([lowest, highest], written);
}

/** Gives a value's share of a gauge that has room for all the `values`, a target and limits. */
function gradeScale(values, { target, limits }) {
  const shown = [...values, target, ...limits].filter((value) => value !== null);
  const [low, high] = [least(shown), greatest(shown)];
  const isBounded = !limits.includes(null);
  const margin = Math.max((high - low) / 8, isBounded ? 0 : 0.02 * high, 1e-6);
  return (value) => (value - low + margin) / (high - low + 2 * margin);
}

/** From one share of a gauge to another. It runs to the gauge's end where there is no limit. */
const bandOf = (limits, scale) => limits.map((limit, end) => (limit === null ? end : scale(limit)));

function showTonnes(mine, { dump_t }) {
  const rows = mine.dumps.map(({ name, min_t, max_t }, at) => {
    const [limits, end] = [[min_t || null, max_t], Math.max(dump_t[at], max_t ?? 1.2 * min_t, 1)];
    const scale = (tonnes) => tonnes / (1.1 * end);
    const gauge = track(mark("band", ...bandOf(limits, scale)), mark("dot", scale(dump_t[at])));
    return [name, number(dump_t[at]), allowed(limits, number), gauge];
  });
  fillTable(byId("tonnes"), ["Dump", figures("Gets", "t"), figures("Allowed", "t"), ""], rows);
}

function blendGauge(value, blend) {
  const scale = gradeScale([value], blend);
  const target = blend.target === null ? [] : [mark("target", scale(blend.target))];
  return track(mark("band", ...bandOf(blend.limits, scale)), ...target, mark("dot", scale(value)));
}

function showBlends(mine, review) {
  byId("blend-part").hidden = !mine.blends.length;
  const rows = mine.blends.map((blend, at) => {
    const value = review.blend[at];
    return [
      blendName(mine, blend),
      value === null ? "no ore" : grade(value),
      blend.target === null ? "none" : significant(blend.target),
      allowed(blend.limits, significant),
      value === null ? "" : blendGauge(value, blend),
    ];
  });
  const columns = ["Dump", figures("Blend"), figures("Target"), figures("Allowed"), ""];
  fillTable(byId("blends"), columns, rows);
}

const blendName = (mine, blend) =>
  element("span", {}, `${mine.dumps[blend.dump].name} `, unit(blend.element));
