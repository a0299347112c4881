// Dumps, stations and routes.

const NEARLY_FULL = 0.85;
const MATCHED_WITHIN = 0.1;

function showUsage(mine, review) {
  showBottleneck(mine, review);
  showTonnes(mine, review);
  showBlends(mine, review);
  showStations(mine, review);
  showRoutes(mine, review.routes);
}

function stationName({ kind, name, place, slots }) {
  if (kind === "shovel") return `shovel ${name} at ${place}`;
  return `${kind} ${name} (${counted(slots, kind === "dump" ? "bay" : "pile")})`;
}

function matchInWords(factor) {
  if (Math.abs(factor - 1) <= MATCHED_WITHIN) return "trucks and shovels are in balance";
  return factor < 1 ? "on the whole, shovels wait for trucks" : "trucks wait for shovels";
}

function showBottleneck(mine, { bottleneck, busy_share, queue_min, match_factor }) {
  const share = busy_share[bottleneck];
  byId("bottleneck").replaceChildren(
    element("strong", {}, `The bottleneck is ${stationName(mine.stations[bottleneck])}`),
    `: it works ${percent(share)} of the time, and trucks queue there for ` +
      `${number(queue_min[bottleneck])} min in all. ` +
      (share < NEARLY_FULL ? "Even so, it has time to spare. " : "") +
      `The match factor is ${number(match_factor, 2)}: ${matchInWords(match_factor)}.`,
  );
}

function allowedTonnes({ min_t, max_t }) {
  if (max_t !== null) return `${number(min_t)} to ${number(max_t)}`;
  return min_t ? `${number(min_t)} or more` : "any";
}

function showTonnes(mine, { dump_t }) {
  const rows = mine.dumps.map((dump, at) => {
    const end = 1.1 * Math.max(dump_t[at], dump.max_t ?? 1.2 * dump.min_t, 1);
    const band = mark("band", dump.min_t / end, (dump.max_t ?? end) / end);
    const gauge = track(band, mark("dot", dump_t[at] / end));
    return [dump.name, number(dump_t[at]), allowedTonnes(dump), gauge];
  });
  fillTable(byId("tonnes"), ["Dump", figures("Gets", "t"), figures("Allowed", "t"), ""], rows);
}

function blendGauge(blend, target, tolerance) {
  const reach = 1.25 * (tolerance || Math.max(Math.abs(blend - target), 0.1 * target, 1e-6));
  const at = (grade) => 0.5 + (grade - target) / (2 * reach);
  const band = tolerance === undefined ? [0, 1] : [at(target - tolerance), at(target + tolerance)];
  return track(mark("band", ...band), mark("target", 0.5), mark("dot", at(blend)));
}

function showBlends(mine, review) {
  byId("blend-part").hidden = !mine.targets.length;
  const rows = mine.targets.map(([row, name], at) => {
    const [dump, blend] = [mine.dumps[row], review.blend[at]];
    const target = dump.grade_target[name];
    const tolerance = new Map(Object.entries(dump.grade_tolerance)).get(name);
    const aim =
      significant(target) + (tolerance === undefined ? "" : ` ± ${significant(tolerance)}`);
    if (blend === null) return [dump.name, name, "no ore", aim, ""];
    return [dump.name, name, blend.toPrecision(4), aim, blendGauge(blend, target, tolerance)];
  });
  fillTable(byId("blends"), ["Dump", "Element", figures("Blend"), figures("Target"), ""], rows);
}

function showStations(mine, { busy_share, queue_min }) {
  const busiestFirst = [...busy_share.keys()].sort((a, b) => busy_share[b] - busy_share[a]);
  const rows = busiestFirst.map((at) => [
    stationName(mine.stations[at]).replace(/^./, (initial) => initial.toUpperCase()),
    bar(busy_share[at]),
    number(queue_min[at]),
  ]);
  const columns = ["Station", "Working", figures("Queueing", "min")];
  fillTable(byId("stations"), columns, rows)[0].className = "bottleneck";
}

function showRoutes(mine, { road, trips, tonnes }) {
  byId("route-words").textContent =
    `${counted(sum(trips), "trip")} on ${counted(road.length, "route")}.`;
  const most = greatest(trips);
  const rows = [...road.keys()]
    .sort((a, b) => trips[b] - trips[a])
    .map((at) => {
      const { face, dump, km } = mine.roads[road[at]];
      const count = bar(trips[at] / most, number(trips[at]));
      return [`${face} → ${dump}`, count, number(tonnes[at]), number(km, 1)];
    });
  const columns = ["Route", "Trips", figures("Carried", "t"), figures("Length", "km")];
  fillTable(byId("routes"), columns, rows);
}
