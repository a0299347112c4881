// Building the page. Text only ever goes in as text nodes, so users' names cannot become markup.

const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

const numberFormats = new Map();

function number(value, decimals = 0) {
  if (!numberFormats.has(decimals)) {
    const digits = { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
    numberFormats.set(
      decimals,
      new Intl.NumberFormat("en", { ...digits, signDisplay: "negative" }),
    );
  }
  return numberFormats.get(decimals).format(value);
}

const percent = (share, decimals = 0) => `${number(100 * share, decimals)}%`;
const counted = (count, noun) => `${number(count)} ${noun}${count === 1 ? "" : "s"}`;
const unit = (text) => element("span", { className: "unit" }, text);
const sum = (values) => values.reduce((total, value) => total + value, 0);
const greatest = (values) => values.reduce((most, value) => Math.max(most, value), -Infinity);
const least = (values) => -greatest(values.map((value) => -value));
const leastBy = (items, valueOf) => items.reduce((a, b) => (valueOf(b) < valueOf(a) ? b : a));
const sentences = (...some) => some.filter(Boolean).join(" ");

/** From the least to the greatest, or one figure if they are written alike. */
function range(values, written = number) {
  return [...new Set([written(least(values)), written(greatest(values))])].join(" to ");
}

/** A column of figures, which are set to the right. */
const figures = (label, unitText = "") => ({ label, unitText, className: "figure" });

/** A column is a label or `figures(...)`. A row is a list of cells, of which the first names it. */
function fillTable(table, columns, rows) {
  const specs = columns.map((column) => (column.label ? column : { label: column, className: "" }));
  const heads = specs.map(({ label, unitText, className }) =>
    element("th", { className }, label, " ", unit(unitText ?? "")),
  );
  const body = element("tbody");
  for (const row of rows) {
    const cells = row.map((cell, at) =>
      element(at ? "td" : "th", { className: specs[at].className }, cell),
    );
    body.append(element("tr", {}, ...cells));
  }
  table.replaceChildren(element("thead", {}, element("tr", {}, ...heads)), body);
  return body.rows;
}

/** A mark on a track, from one share of its length to another. */
function mark(className, from, to) {
  const width = to === undefined ? "" : `width: ${100 * (to - from)}%`;
  return element("span", { className, style: `left: ${100 * from}%; ${width}` });
}

const track = (...marks) => element("span", { className: "track" }, ...marks);

function bar(share, label = percent(share)) {
  return element("span", { className: "bar" }, track(mark("", 0, share)), label);
}

/** `entries` are pairs of a label and a value. */
function fillValues(list, entries) {
  const pair = ([label, value]) =>
    element("div", {}, element("dt", {}, label), element("dd", {}, value));
  list.replaceChildren(...entries.map(pair));
}

/** `entries` are pairs of a label and a colour. */
function fillLegend(legend, entries) {
  const key = ([label, colour]) =>
    element("span", {}, element("i", { style: `background: ${colour}` }), label);
  legend.replaceChildren(...entries.map(key));
}
