// A schedule as the CSV file that `pitwolf plan` writes.

const SCHEDULE_HEADER =
  "truck,type,activity,start_min,end_min,from,to,slot,material,tonnes,km,battery_kwh";
const FORMULA = /^'*\s*[=+\-@]/;

/** Text is kept from running as a formula, and a number is written as Python writes it. */
function csvCell(value) {
  if (value === null) return "";
  if (typeof value === "string") {
    const text = FORMULA.test(value) ? `'${value}` : value;
    return /[",\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  }
  if (Number.isInteger(value)) return value.toFixed(1);
  return Math.abs(value) < 1e-4 ? value.toExponential().replace(/e-(\d)$/, "e-0$1") : String(value);
}

/** To six decimals. Only odd 128ths are exact ties, and Python rounds those to even. */
function roundedTime(minutes) {
  const isTie = (minutes * 128) % 2 === 1;
  return isTie ? (2 * Math.round((minutes * 1e6) / 2)) / 1e6 : Number(minutes.toFixed(6));
}

function scheduleFile(trucks) {
  const lines = trucks.flatMap(({ name, model, rows }) =>
    rows.map((row) =>
      [
        name,
        model.name,
        row.activity,
        roundedTime(row.start),
        roundedTime(row.end),
        row.from,
        row.to,
        row.slot,
        row.material,
        row.tonnes,
        row.km,
        row.battery,
      ]
        .map(csvCell)
        .join(","),
    ),
  );
  const text = `${SCHEDULE_HEADER}\n${lines.join("\n")}\n`;
  // Excel needs the byte-order mark to see UTF-8.
  const byteOrderMark = /[^\0-\x7f]/.test(text) ? "\ufeff" : "";
  return new Blob([byteOrderMark, text], { type: "text/csv" });
}

function save(blob, name) {
  const link = element("a", { href: URL.createObjectURL(blob), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
