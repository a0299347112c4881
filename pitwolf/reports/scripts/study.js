// A study's page: what is shown follows the chosen problem, indicator and configuration.

const CURVES_AT_FIRST = 5;

const contestOf = (problem, indicator) =>
  data.contests.find((contest) => contest.problem === problem && contest.indicator === indicator);
/** Curves and flows belong to one problem, so for all problems together they show the first. */
const shownProblem = () => data.problems.find(({ name }) => name === byId("problem").value) ?? data.problems[0];

function fillOptions(select, values, chosen) {
  select.replaceChildren(...[...new Set(values)].map((value) => new Option(value, value, false, value === chosen)));
}

function showContest() {
  const contest = contestOf(byId("problem").value, byId("indicator").value);
  byId("ranks").hidden = contest.criticalDifference === null;
  if (!byId("ranks").hidden) drawCriticalDifference(contest);
  drawBoxes(contest);
  const parts = contest.tables.flatMap(({ title, note, header, rows }) => {
    const table = element("table");
    fillTable(table, header, rows);
    return [element("h3", {}, title), element("p", {}, note), element("div", { className: "scroll", tabIndex: 0 }, table)];
  });
  byId("tables").replaceChildren(...parts);
}

function showCurves() {
  const buttons = [...byId("curve-choices").children];
  drawCurves(shownProblem(), [...buttons.keys()].filter((row) => buttons[row].ariaPressed === "true"));
}

/** To begin with, a few from the best to the worst. */
function offerCurves(order) {
  const steps = [...Array(CURVES_AT_FIRST).keys()];
  const chosen = steps.map((step) => order[Math.round((step * (order.length - 1)) / (CURVES_AT_FIRST - 1))]);
  const onclick = ({ target }) => {
    target.ariaPressed = String(target.ariaPressed !== "true");
    showCurves();
  };
  const button = (name, row) => element("button", { ariaPressed: String(chosen.includes(row)), onclick }, name);
  byId("curve-choices").append(...data.configurations.map(button));
}

function showFlows() {
  const row = byId("configuration").selectedIndex;
  const flows = shownProblem().flows[row];
  const [sent, accepted] = ["sent", "accepted"].map((key) => sum(flows.map((flow) => flow[key])));
  byId("flow-figure").hidden = flows.length === 0;
  byId("flow-totals").textContent = flows.length
    ? `In an average run, ${number(sent)} migrants arrived and ${percent(accepted / sent)} were accepted. ` +
      "Strong colour is the accepted, and pale the rest."
    : "No migrant reached another island.";
  if (flows.length) drawFlows(flows, data.algorithms[row]);
}

function showProblem() {
  const offered = data.contests.filter((contest) => contest.problem === byId("problem").value);
  fillOptions(byId("indicator"), offered.map((contest) => contest.indicator), byId("indicator").value || data.indicator);
  for (const span of document.querySelectorAll(".problem-shown")) span.textContent = shownProblem().name;
  showContest();
  showCurves();
  showFlows();
}

const { order } = contestOf(data.contests[0].problem, data.indicator);
const bestThatMigrates = order.find((row) => data.problems[0].flows[row].length);
fillOptions(byId("problem"), data.contests.map((contest) => contest.problem));
fillOptions(byId("configuration"), data.configurations, data.configurations[bestThatMigrates]);
offerCurves(order);
showProblem();

byId("problem").onchange = showProblem;
byId("indicator").onchange = showContest;
byId("configuration").onchange = showFlows;
for (const button of document.querySelectorAll("[data-saves]")) {
  const filename = button.dataset.saves;
  button.onclick = () => Plotly.downloadImage(byId(filename), { format: "svg", filename });
}
