// Showing the columns of front.csv, as measures.py describes them.

const significant = (value) => String(Number(value.toPrecision(6)));

function figure(key, value) {
  const decimals = data.measures[key]?.decimals ?? null;
  return decimals === null ? significant(value) : number(value, decimals);
}

const amount = (key, value) => `${figure(key, value)} ${data.measures[key].unit}`.trim();

function axisTitle(key) {
  const measure = data.measures[key];
  return measure.unit ? `${measure.label} (${measure.unit})` : measure.label;
}
