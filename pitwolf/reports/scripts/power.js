// Charging power over the shift, against the grid limit and the tariffs.

/** Pairs of a minute and the kW drawn from then on. A pile that changes trucks counts once. */
function powerSteps(charges) {
  const changes = new Map([[0, 0]]);
  const change = (minutes, kw) => {
    const time = roundedTime(minutes);
    changes.set(time, (changes.get(time) ?? 0) + kw);
  };
  for (const { start, end, charger } of charges) {
    change(start, charger.power_kw);
    change(end, -charger.power_kw);
  }
  let drawn = 0;
  return [...changes].sort(([a], [b]) => a - b).map(([time, kw]) => [time, (drawn += kw)]);
}

function peakInWords({ chargers, grid_kw }, [time, kw]) {
  const peak = `The piles draw at most ${number(kw)} kW, first at ${clock(time)}`;
  if (grid_kw !== null) return `${peak}, and the grid allows ${number(grid_kw)} kW.`;
  const installed = sum(chargers.map((charger) => charger.piles * (charger.power_kw ?? 0)));
  return `${peak}. With every pile in use they would draw ${number(installed)} kW.`;
}

/** Nothing unless the limit ever leaves no room for one more pile. */
function fullGridInWords({ chargers, grid_kw, shift_min }, steps) {
  const smallest = least(chargers.map((charger) => charger.power_kw ?? Infinity));
  const isFull = (kw) => kw + smallest > grid_kw + NOISE;
  const spells = steps.map(([time, kw], at) => (isFull(kw) ? steps[at + 1][0] - time : 0));
  const share = sum(spells) / shift_min;
  return share ? `It has no room for another pile in ${percent(share)} of the shift.` : "";
}

function powerTraces(mine, steps, swaps) {
  const drawn = {
    x: [...steps.map(([time]) => time), mine.shift_min],
    y: [...steps.map(([, kw]) => kw), 0],
    text: steps.map(([time]) => clock(time)),
    mode: "lines",
    fill: "tozeroy",
    hovertemplate: "%{text}: %{y:,.0f} kW<extra></extra>",
    line: { shape: "hv", color: ACTIVITIES.charge.colour, width: 1.5 },
  };
  const swapped = {
    x: swaps.map((swap) => swap.start),
    y: swaps.map(() => 0),
    text: swaps.map((swap) => `${clock(swap.start)}: a swap of ${number(swap.gained)} kWh`),
    mode: "markers",
    hoverinfo: "text",
    cliponaxis: false,
    marker: { symbol: "diamond", size: 8, color: ACTIVITIES.swap.colour },
  };
  return [drawn, swapped];
}

function showPower(mine, trucks) {
  const [charges, swaps] = [allBars(trucks, "charge"), allBars(trucks, "swap")];
  const [steps, tariffs] = [powerSteps(charges), tariffsOf(mine, charges, swaps)];
  const peak = leastBy(steps, ([, kw]) => -kw);
  const isIdle = !charges.length && !swaps.length;
  byId("power-part").hidden = !mine.chargers.length;
  byId("power").hidden = isIdle;
  byId("power-words").textContent = sentences(
    isIdle && "No truck charges in this plan.",
    charges.length && peakInWords(mine, peak),
    charges.length && mine.grid_kw && fullGridInWords(mine, steps),
    swaps.length && `Diamonds mark ${counted(swaps.length, "battery swap")}, outside the grid.`,
    tariffs.length && tariffsInWords(tariffs),
  );
  showTariffs(mine, tariffs);
  if (isIdle) return;
  // A limit far above the peak would flatten the chart.
  const limits = [mine.grid_kw].filter((kw) => kw && kw <= 4 * peak[1]);
  const top = 1.25 * Math.max(peak[1], ...limits, 1);
  chart(byId("power"), powerTraces(mine, steps, swaps), {
    x: shiftAxis(mine),
    y: { title: "Power (kW)", range: [0, top], visible: charges.length > 0 },
    shapes: [...tariffBands(mine), ...limits.map((kw) => level(kw, "grid limit", ALERT))],
  });
}
