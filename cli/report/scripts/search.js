// The search: convergence and migration.

const MOST_ISLANDS_NAMED = PALETTE.length;

/** Where there are more islands than colours, those with one algorithm share theirs. */
function islandKeys(islands) {
  const isFew = islands.length <= MOST_ISLANDS_NAMED;
  const labels = islands.map((each) => (isFew ? `Island ${each.number}, ` : "") + each.algorithm);
  const distinct = [...new Set(labels)];
  return labels.map((label) => [label, PALETTE[distinct.indexOf(label) % PALETTE.length]]);
}

function drawConvergence({ islands, columns }) {
  const keys = islandKeys(islands);
  fillLegend(byId("island-legend"), [...new Map(keys)]);
  const targets = columns.map(() => element("div", { className: "chart" }));
  byId("convergence").append(...targets);
  columns.forEach((column, at) => {
    const key = column.replace(/^best_/, "");
    const title = key in data.measures ? axisTitle(key) : "Least violation";
    const traces = islands.map((island, row) => ({
      x: island.evaluations,
      y: island.curves[column],
      mode: island.evaluations.length > 3 ? "lines" : "lines+markers",
      line: { color: keys[row][1], width: 1.6 },
      hovertemplate: `Island ${island.number}: %{y:,.6~g}<extra></extra>`,
    }));
    Object.assign(targets[at], { role: "img", ariaLabel: `${title} as the search went on` });
    chart(targets[at], traces, {
      x: { title: "Candidates tried by the island", rangemode: "tozero" },
      y: { title },
      shapes: key in data.bounds ? [level(data.bounds[key], "bound", FAINT)] : [],
    });
  });
}

function drawMigration({ islands, flows }) {
  const grid = (blank) => islands.map(() => islands.map(() => blank));
  const [accepted, text] = [grid(null), grid("")];
  for (const flow of flows) {
    accepted[flow.source][flow.destination] = flow.accepted;
    text[flow.source][flow.destination] = `${number(flow.accepted)} of ${number(flow.sent)}`;
  }
  const isFew = islands.length <= MOST_ISLANDS_NAMED;
  const heatmap = {
    ...{ type: "heatmap", z: accepted, zmin: 0, text, hoverongaps: false, showscale: !isFew },
    colorscale: [[0, PALE], [1, "#6fa3d2"]],
    texttemplate: isFew ? "%{text}" : "",
    hovertemplate: "%{y} to %{x}: %{text} accepted<extra></extra>",
  };
  const axis = { showgrid: false, dtick: Math.ceil(islands.length / 12) };
  chart(byId("migration"), [heatmap], {
    x: { title: "To island", ...axis },
    y: { title: "From island", autorange: "reversed", ...axis },
    plot_bgcolor: themeColour("wash"),
  });
}

if (byId("convergence")) drawConvergence(data.search);
if (byId("migration")) drawMigration(data.search);
