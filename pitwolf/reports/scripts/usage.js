// Stations and routes.

const NEARLY_FULL = 0.85;
const MATCHED_WITHIN = 0.1;

function showUsage(mine, review) {
  showBottleneck(mine, review);
  showStations(mine, review);
  showRoutes(mine, review.routes);
}

function stationName(mine, { kind, name, place, slots }) {
  if (kind === "shovel") return `shovel ${name} at ${place}`;
  if (kind === "dump") return `dump ${name} (${counted(slots, "bay")})`;
  const swaps = mine.chargers.find((charger) => charger.name === name).swap_min;
  if (swaps) return `swap station ${name} (${counted(slots, "lane")})`;
  return `charger ${name} (${counted(slots, "pile")})`;
}

function matchInWords(factor) {
  if (Math.abs(factor - 1) <= MATCHED_WITHIN) return "trucks and shovels are in balance";
  return factor < 1 ? "on the whole, shovels wait for trucks" : "trucks wait for shovels";
}

function showBottleneck(mine, { bottleneck, busy_share, queue_min, match_factor }) {
  const share = busy_share[bottleneck];
  byId("bottleneck").replaceChildren(
    element("strong", {}, `The bottleneck is ${stationName(mine, mine.stations[bottleneck])}`),
    `: it works ${percent(share)} of the time, and trucks queue there for ` +
      `${number(queue_min[bottleneck])} min in all. ` +
      (share < NEARLY_FULL ? "Even so, it has time to spare. " : "") +
      `The match factor is ${number(match_factor, 2)}: ${matchInWords(match_factor)}.`,
  );
}

function showStations(mine, { busy_share, queue_min }) {
  const busiestFirst = [...busy_share.keys()].sort((a, b) => busy_share[b] - busy_share[a]);
  const rows = busiestFirst.map((at) => [
    stationName(mine, mine.stations[at]).replace(/^./, (initial) => initial.toUpperCase()),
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
