// The search: convergence and migration.

const MOST_ISLANDS_NAMED = PALETTE.length;
const CURVE_TITLES = { hypervolume: "Hypervolume", least_violation: "Least violation" };

/** Where there are more islands than colours, those with one algorithm share theirs. */
function islandKeys(islands) {
  const isFew = islands.length <= MOST_ISLANDS_NAMED;
  const labels = islands.map((each) => (isFew ? `Island ${each.number}, ` : "") + each.algorithm);
  const distinct = [...new Set(labels)];
  return labels.map((label) => [label, PALETTE[distinct.indexOf(label) % PALETTE.length]]);
}

function drawConvergence({ islands }) {
  const curves = Object.keys(islands[0].curves);
  const keys = islandKeys(islands);
  fillLegend(byId("island-legend"), [...new Map(keys)]);
  const targets = curves.map(() => element("div", { className: "chart" }));
  byId("convergence").append(...targets);
  curves.forEach((key, at) => {
    const title = key in data.measures ? axisTitle(key) : CURVE_TITLES[key];
    const traces = islands.map((island, row) => ({
      x: island.evaluations,
      y: island.curves[key],
      mode: island.evaluations.length > 3 ? "lines" : "lines+markers",
      line: { color: keys[row][1], width: 1.6 },
      hovertemplate: `Island ${island.number}: %{y:,.6~g}<extra></extra>`,
    }));
    Object.assign(targets[at], { role: "img", ariaLabel: `${title} as the search went on` });
    chart(targets[at], traces, {
      x: { title: "The island's evaluations", rangemode: "tozero" },
      y: { title },
      shapes: key in data.bounds ? [level(data.bounds[key], "bound", FAINT)] : [],
    });
  });
}

function drawMigration({ count, flows }) {
  const grid = (blank) => Array.from({ length: count }, () => Array(count).fill(blank));
  const [accepted, text] = [grid(null), grid("")];
  for (const flow of flows) {
    accepted[flow.source][flow.destination] = flow.accepted;
    text[flow.source][flow.destination] = `${number(flow.accepted)} of ${number(flow.sent)}`;
  }
  const isFew = count <= MOST_ISLANDS_NAMED;
  const heatmap = {
    type: "heatmap",
    z: accepted,
    text,
    hoverongaps: false,
    showscale: !isFew,
    zmin: 0,
    zmax: greatest(flows.map((flow) => flow.sent)),
    colorscale: [
      [0, PALE],
      [1, "#6fa3d2"],
    ],
    texttemplate: isFew ? "%{text}" : "",
    hovertemplate: "%{y} to %{x}: %{text} accepted<extra></extra>",
  };
  const axis = { showgrid: false, dtick: Math.ceil(count / 12) };
  chart(byId("migration"), [heatmap], {
    x: { title: "To island", ...axis },
    y: { title: "From island", autorange: "reversed", ...axis },
    plot_bgcolor: themeColour("wash"),
  });
}

if (byId("convergence")) drawConvergence(data.search);
if (byId("migration")) drawMigration(data.search);
