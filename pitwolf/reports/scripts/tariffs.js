// How much of the charging falls in each tariff, and what that adds or saves.

const [DEARER, CHEAPER] = ["#b5462b1f", "#24598a1f"];
const NARROWEST_LABELLED = 1 / 14; // of the shift

const inShift = (mine) => mine.tariffs.filter((tariff) => tariff.start_min < mine.shift_min);
const surcharge = (mine, tariff) => tariff.electricity_per_kwh - mine.prices.electricity_per_kwh;

/** A pile's energy counts as it flows, and a swap's at its start. */
function chargedKwh(charges, swaps, from, to) {
  const flowed = ({ start, end, charger }) =>
    (Math.max(Math.min(end, to) - Math.max(start, from), 0) * charger.power_kw) / 60;
  const isWithin = ({ start }) => from <= start + NOISE && start + NOISE < to;
  return sum([...charges.map(flowed), ...swaps.filter(isWithin).map((swap) => swap.gained)]);
}

/** The tariffs in order of time, and then the rest of the shift. None if nothing is charged. */
function tariffsOf(mine, charges, swaps) {
  const total = chargedKwh(charges, swaps, 0, Infinity);
  if (!total || !inShift(mine).length) return [];
  const entry = (when, prices, kwh) => {
    const [price, extra] = [prices.electricity_per_kwh, surcharge(mine, prices)];
    return { when, price, extra, kwh, share: kwh / total, added: kwh * extra };
  };
  const entries = inShift(mine)
    .sort((a, b) => a.start_min - b.start_min)
    .map((tariff) => {
      const [from, to] = [tariff.start_min, Math.min(tariff.end_min, mine.shift_min)];
      return entry(period(from, to), tariff, chargedKwh(charges, swaps, from, to));
    });
  const restKwh = Math.max(total - sum(entries.map(({ kwh }) => kwh)), 0);
  return [...entries, entry("At other times", mine.prices, restKwh)];
}

function tariffsInWords(tariffs) {
  const shares = [
    [1, "dearer hours (red)"],
    [-1, "cheaper hours (blue)"],
  ].flatMap(([sign, hours]) => {
    const own = tariffs.filter(({ extra }) => Math.sign(extra) === sign);
    return own.length ? `${percent(sum(own.map(({ share }) => share)))} is in ${hours}` : [];
  });
  if (!shares.length) return "";
  const added = sum(tariffs.map((tariff) => tariff.added));
  const effect = `${added < 0 ? "saves" : "adds"} ${amount("cost", Math.abs(added))}`;
  return `Of the charging, ${shares.join(" and ")}, which ${effect} against the base price.`;
}

function tariffBands(mine) {
  const band = (tariff) => {
    const [x0, x1] = [tariff.start_min, Math.min(tariff.end_min, mine.shift_min)];
    const isWide = x1 - x0 >= NARROWEST_LABELLED * mine.shift_min;
    const text = isWide ? `${significant(tariff.electricity_per_kwh)}/kWh` : "";
    return {
      ...{ type: "rect", layer: "below", x0, x1, yref: "paper", y0: 0, y1: 1, line: { width: 0 } },
      fillcolor: surcharge(mine, tariff) > 0 ? DEARER : CHEAPER,
      label: { text, textposition: "top center", font: { color: FAINT, size: 11 } },
    };
  };
  return inShift(mine)
    .filter((tariff) => surcharge(mine, tariff))
    .map(band);
}

function showTariffs({ prices: { currency } }, tariffs) {
  byId("tariff-part").hidden = !tariffs.length;
  const rows = tariffs.map(({ when, price, kwh, share, added }) => [
    when,
    significant(price),
    number(kwh),
    percent(share),
    number(added),
  ]);
  const columns = ["When", figures("Price", "/kWh"), figures("Charged", "kWh")];
  fillTable(byId("tariffs"), [...columns, figures("Share"), figures("Adds", currency)], rows);
}
