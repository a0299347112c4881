// A study's figures. In their data, null is a run with no result, or a bound that is infinite.

const nameOf = (row) => plain(data.configurations[row]);
const isKnown = (value) => value !== null;
const translucent = (colour) => `${colour}30`;

/** Figures with many names scroll on a phone, where they could not be read if they shrank. */
function sized(id, height, minWidth = 0) {
  Object.assign(byId(id).style, { height: `${height}px`, minWidth: `${minWidth}px` });
  return byId(id);
}

function scaleFor(values) {
  return least(values) > 0 && greatest(values) > 30 * least(values) ? "log" : "linear";
}

/** Demšar's diagram: names hang from the axis, the better half to the left. */
function drawCriticalDifference({ order, ranks, cliques, criticalDifference }) {
  const [count, half] = [order.length, Math.ceil(order.length / 2)];
  const firstName = 1 + 0.4 * cliques.length;
  const line = (x, y, width, color) => ({ x, y, mode: "lines", line: { width, color }, hoverinfo: "skip" });
  const hung = order.map((row, place) => {
    const isLeft = place < half;
    const [x, y] = [isLeft ? 1 : count, firstName + (isLeft ? place : count - 1 - place)];
    const text = `${nameOf(row)} (${number(ranks[row], 1)})`;
    return {
      trace: line([ranks[row], ranks[row], x], [0, y, y], 1, FAINT),
      label: { x, y, text, xanchor: isLeft ? "right" : "left", xshift: isLeft ? -4 : 4, showarrow: false },
    };
  });
  const overhang = count / 200;
  const bars = cliques.map(([first, last], at) => {
    const y = 0.5 + 0.4 * at;
    return line([ranks[order[first]] - overhang, ranks[order[last]] + overhang], [y, y], 4, ACCENT);
  });
  const margin = 60 + 6.5 * Math.min(greatest(data.configurations.map((name) => name.length)), 45);
  const depth = firstName + half;
  chart(sized("critical-difference", 70 + 22 * depth, 2 * margin + 260), [...hung.map((each) => each.trace), ...bars], {
    x: {
      title: `mean rank (critical difference ${number(criticalDifference, 2)})`,
      ...{ side: "top", range: [1 - 2 * overhang, count + 2 * overhang], dtick: Math.ceil(count / 12), tick0: 1 },
      ...{ showgrid: false, showline: true, linecolor: INK, ticks: "outside" },
    },
    y: { title: "", visible: false, range: [depth - 0.4, 0] },
    annotations: hung.map((each) => each.label),
    margin: { l: margin, r: margin, t: 55, b: 5 },
  });
}

/** Runs with no value stand on a line past the worst, so that the boxes count them. */
function drawBoxes({ order, values, axis, missing }) {
  const known = values.flat().filter(isKnown);
  const type = scaleFor(known);
  const beyond = (greatest([0, ...known]) || 1) * (type === "log" ? 2 : 1.15);
  const boxes = order.map((row) => ({
    ...{ type: "box", name: nameOf(row), boxpoints: "all", pointpos: 0, jitter: 0.6, hoveron: "points" },
    x: values[row].map((value) => value ?? beyond),
    text: values[row].map((value, at) => `seed ${data.seeds[at]}: ${value?.toPrecision(4) ?? missing}`),
    hoverinfo: "text",
    line: { color: ACCENT, width: 1.3 },
    fillcolor: PALE,
    marker: { color: INK, size: 4, opacity: 0.55 },
  }));
  const isAnyMissing = known.length < values.flat().length;
  const edge = {
    ...{ type: "line", yref: "paper", y0: 0, y1: 1, x0: beyond, x1: beyond },
    line: { color: ALERT, width: 1, dash: "dash" },
    label: { text: missing, textposition: "end", textangle: 0, xanchor: "right", yanchor: "bottom", font: { color: ALERT } },
  };
  chart(sized("boxes", 80 + 28 * order.length), boxes, {
    x: { title: axis, type, showticklabels: known.length > 0 },
    y: { title: "", type: "category", autorange: "reversed" },
    shapes: isAnyMissing ? [edge] : [],
    margin: { l: 50, r: 12, t: 22, b: 40 },
  });
}

function drawCurves({ evaluations, curves }, rows) {
  const traces = rows.flatMap((row, at) => {
    const [median, low, high] = curves[row];
    const color = PALETTE[at % PALETTE.length];
    const bounded = [...evaluations.keys()].filter((stage) => isKnown(low[stage]) && isKnown(high[stage]));
    const around = (out, back) => [...bounded.map((stage) => out[stage]), ...bounded.map((stage) => back[stage]).reverse()];
    const band = {
      ...{ x: around(evaluations, evaluations), y: around(low, high), mode: "none" },
      ...{ fill: "toself", fillcolor: translucent(color), hoverinfo: "skip", showlegend: false },
    };
    const dash = at < PALETTE.length ? "solid" : "dot";
    const hovertemplate = `${nameOf(row)}: %{y:.4g}<extra></extra>`;
    return [band, { x: evaluations, y: median, name: nameOf(row), mode: "lines", line: { color, dash }, hovertemplate }];
  });
  const medians = rows.flatMap((row) => curves[row][0]).filter(isKnown);
  chart(sized("curves", 440), traces, {
    x: { title: "evaluations", rangemode: "tozero" },
    y: data.target
      ? { title: data.indicator, type: "linear", autorangeoptions: { include: 1.02 } }
      : { title: data.indicator, type: scaleFor(medians) },
    shapes: data.target ? [level(data.target, "target", FAINT)] : [],
    showlegend: true,
    legend: { orientation: "h", y: 1, yanchor: "bottom", itemclick: false, itemdoubleclick: false },
  });
}

/** Each island stands twice: on the left as a source, and on the right as a destination. */
function drawFlows(flows, algorithms) {
  const [count, islands] = [algorithms.length, [...algorithms.keys()]];
  const colourOf = (island) => PALETTE[island % PALETTE.length];
  const links = flows.flatMap((flow) => [
    { ...flow, value: flow.accepted, label: "accepted", color: `${colourOf(flow.source)}b0` },
    { ...flow, value: flow.sent - flow.accepted, label: "not accepted", color: translucent(colourOf(flow.source)) },
  ]);
  const column = (key) => links.map((link) => link[key]);
  const sankey = {
    type: "sankey",
    arrangement: "fixed",
    valueformat: ",.1f",
    node: {
      label: ["from", "to"].flatMap((end) => islands.map((island) => `${end} ${island}, ${plain(algorithms[island])}`)),
      color: [...islands, ...islands].map(colourOf),
      ...{ thickness: 12, pad: 14, line: { width: 0 } },
    },
    link: {
      ...{ source: column("source"), target: column("destination").map((island) => count + island) },
      ...{ value: column("value"), label: column("label"), color: column("color") },
    },
  };
  const layout = { x: { title: "" }, y: { title: "" }, margin: { l: 2, r: 2, t: 10, b: 10 } };
  chart(sized("flows", Math.max(320, 32 * count)), [sankey], layout);
}
