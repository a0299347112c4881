// Showing the columns of front.csv, as measures.py describes them.

const significant = (value) => String(Number(value.toPrecision(6)));

function figure(key, value) {
  let decimals = data.measures[key]?.decimals ?? null;
  if (decimals === null) return significant(value);
  while (decimals && decimals < 4 && value && Math.abs(value) < 10 ** (1 - decimals)) decimals++;
  return number(value, decimals);
}

const amount = (key, value) => `${figure(key, value)} ${data.measures[key].unit}`.trim();

function axisTitle(key) {
  const measure = data.measures[key];
  return measure.unit ? `${measure.label} (${measure.unit})` : measure.label;
}
