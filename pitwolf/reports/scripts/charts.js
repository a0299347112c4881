// One look for every plotly chart.

const themeColour = (name) => getComputedStyle(document.body).getPropertyValue(`--${name}`).trim();
const [INK, FAINT, RULE, ACCENT, PALE, ALERT] = "ink faint rule accent pale alert"
  .split(" ")
  .map(themeColour);
// Okabe and Ito's, which readers who are colour-blind can tell apart.
const PALETTE = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#444444"];
const FONT = getComputedStyle(document.body).fontFamily;
const PRINTED_WIDTH = 680;

/** Plotly reads some HTML in its labels. */
const plain = (text) => text.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);

/** Only `zoomable` charts take over dragging, and none where it is how a finger scrolls. */
function chart(target, traces, { x, y, zoomable = false, ...layout }) {
  const fixedrange = !zoomable || matchMedia("(pointer: coarse)").matches;
  const axis = ({ title, ...rest }) => ({
    title: { text: plain(title), standoff: 8 },
    gridcolor: RULE,
    zeroline: false,
    automargin: true,
    ticklabelstandoff: 4,
    exponentformat: "power",
    minexponent: 7,
    separatethousands: true,
    fixedrange,
    ...rest,
  });
  const look = {
    font: { family: FONT, color: INK, size: 12 },
    margin: { l: 68, r: 16, t: 12, b: 56 }, // enough for most labels, as widening costs a redraw
    showlegend: false,
    hovermode: "closest",
    hoverlabel: { bgcolor: "white", bordercolor: FAINT, font: { color: INK }, align: "left" },
    dragmode: fixedrange ? false : "zoom",
    xaxis: axis(x),
    yaxis: axis(y),
  };
  const behaviour = { displayModeBar: false, responsive: true };
  return Plotly.react(target, traces, { ...look, ...layout }, behaviour);
}

/** A dashed line across a chart. */
function level(y, text, colour, placing = { textposition: "start" }) {
  return {
    type: "line",
    xref: "paper",
    x0: 0,
    x1: 1,
    y0: y,
    y1: y,
    line: { color: colour, width: 1, dash: "dash" },
    label: { text: plain(text), ...placing, font: { color: colour, size: 11 } },
  };
}

function resizeCharts(width) {
  for (const target of document.querySelectorAll(".js-plotly-plot")) {
    Plotly.relayout(target, { width, height: width && target.clientHeight, autosize: !width });
  }
}

addEventListener("beforeprint", () => resizeCharts(PRINTED_WIDTH));
addEventListener("afterprint", () => resizeCharts(null));
