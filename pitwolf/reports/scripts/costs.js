// What the cost is made of, and the same work by diesel trucks.

const COST_PARTS = {
  energy: "Energy",
  carbon: "Carbon",
  labour: "Labour",
  trucks: "Trucks' fixed cost",
  maintenance: "Maintenance",
};

const costOf = (account) => sum(Object.keys(COST_PARTS).map((part) => account[part]));

function showCosts(mine, { account }) {
  const total = costOf(account);
  byId("cost-part").hidden = total <= 0;
  const rows = Object.entries(COST_PARTS)
    .filter(([part]) => account[part])
    .map(([part, label]) => [label, number(account[part]), bar(account[part] / total)]);
  rows.push(["In all", number(total), ""]);
  const columns = ["Part", figures("Cost", mine.prices.currency), "Share"];
  fillTable(byId("costs"), columns, rows)[rows.length - 1].className = "total";
}

function difference(key, ours, theirs) {
  const share = theirs > 0 ? ` (${percent(Math.abs(ours / theirs - 1), 1)})` : "";
  return `${amount(key, Math.abs(ours - theirs))}${share} ${ours > theirs ? "more" : "less"}`;
}

function showDiesel(mine, { account, diesel }) {
  byId("diesel").hidden = !diesel;
  if (!diesel) {
    byId("diesel-words").textContent = "This plan uses only diesel trucks.";
    return;
  }
  const named = (row) => `${mine.trucks[row].name} (${significant(mine.trucks[row].payload_t)} t)`;
  const swaps = mine.twins.map(
    ([electric, twin]) => `${named(twin)} in place of ${named(electric)}`,
  );
  const isUnlike = mine.twins.some(
    ([a, b]) => mine.trucks[a].payload_t !== mine.trucks[b].payload_t,
  );
  const verdict =
    `The plan costs ${difference("cost", costOf(account), costOf(diesel))} and emits ` +
    `${difference("co2_kg", account.co2_kg, diesel.co2_kg)} CO₂ than it would on diesel.`;
  byId("diesel-words").replaceChildren(
    element("strong", {}, verdict),
    ` That is for the same drives and hours, with ${swaps.join(", and ")}. It leaves out what ` +
      "diesel trucks would gain by not stopping to charge." +
      (isUnlike ? " Their payloads differ and the trips do not, so it is only a rough guide." : ""),
  );
  const row = (label, key, valueOf) => [
    element("span", {}, `${label} `, unit(data.measures[key].unit)),
    ...[account, diesel].map((each) => number(valueOf(each))),
  ];
  const parts = Object.entries(COST_PARTS).filter(([part]) => account[part] || diesel[part]);
  fillTable(
    byId("diesel"),
    ["", figures("As planned"), figures("All diesel")],
    [
      ...parts.map(([part, label]) => row(label, "cost", (each) => each[part])),
      row("Cost in all", "cost", costOf),
      row("CO₂", "co2_kg", (each) => each.co2_kg),
    ],
  )[parts.length].className = "total";
}
