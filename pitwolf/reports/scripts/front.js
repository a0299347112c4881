// The trade-offs as a plot and a table, and which of them is selected.

function whoMade(island, algorithm, move) {
  if (!island) return move ? `Made by the ${move}.` : "";
  if (move === "bred") return `Bred by ${algorithm} on island ${island}.`;
  return `Made by local search on island ${island} (${algorithm}). Move: ${move}.`;
}

class Front {
  /** `onSelect` is given an id, first that of the recommended plan. */
  constructor(onSelect) {
    this.onSelect = onSelect;
    this.selected = data.chosen ?? 0;
    [this.plot, this.table] = [byId("front-plot"), byId("front-table")];
    if (this.table) {
      this.buildTable();
      this.buildPlot();
    }
    this.select(this.selected);
  }

  select(id) {
    this.selected = id;
    if (this.table) {
      this.markRow();
      this.drawPlot();
    }
    byId("maker").textContent = whoMade(...(data.search.origins[id] ?? []));
    this.onSelect(id);
  }

  buildPlot() {
    const keys = Object.keys(data.measures);
    const shown = [...data.objectives, ...keys.filter((key) => !data.objectives.includes(key))];
    this.axes = ["across", "up", "colour"].map(byId);
    this.axes.forEach((choice, at) => {
      choice.append(...keys.map((key) => new Option(data.measures[key].label, key)));
      choice.value = at < 2 ? (shown[at] ?? shown[0]) : (data.objectives[at] ?? "");
      choice.onchange = () => this.drawPlot();
    });
    this.hints = data.front.map((row, id) => {
      const lines = data.listed.map(
        (key) => `${data.measures[key].label} ${amount(key, row[key])}`,
      );
      return [`${this.table.dataset.noun} ${id}`, ...lines].map(plain).join("<br>");
    });
    this.drawPlot();
    this.plot.on("plotly_click", ({ points }) => this.select(points[0].pointIndex));
  }

  drawPlot() {
    const [across, up, colour] = this.axes.map((choice) => choice.value);
    const values = (key) => data.front.map((row) => row[key]);
    const shading = colour && {
      color: values(colour),
      colorscale: [
        [0, "#16324f"],
        [0.5, "#3d94a8"],
        [1, "#c9dd8a"],
      ],
      colorbar: {
        title: { text: plain(axisTitle(colour)), side: "right" },
        thickness: 10,
        outlinewidth: 0,
        xpad: 2,
      },
    };
    const dots = {
      x: values(across),
      y: values(up),
      mode: "markers",
      text: this.hints,
      hoverinfo: "text",
      marker: { size: data.front.length > 50 ? 7 : 11, color: ACCENT, ...shading },
    };
    const at = data.front[this.selected];
    const selected = {
      x: [at[across]],
      y: [at[up]],
      mode: "markers",
      hoverinfo: "skip",
      cliponaxis: false,
      marker: { size: 16, color: ALERT, line: { color: "white", width: 2.5 } },
    };
    const axis = (key) => {
      const isCount = key === "trucks" || key === "shovel_changes";
      const wouldSplit = isCount && greatest(values(key)) - least(values(key)) < 8;
      return { title: axisTitle(key), ...(wouldSplit && { dtick: 1 }) };
    };
    chart(this.plot, [dots, selected], {
      x: axis(across),
      y: axis(up),
      zoomable: true,
      uirevision: `${across} ${up}`,
    });
  }

  /** The rows are radio buttons, so the table is one tab stop and the arrow keys walk it. */
  buildTable() {
    const noun = this.table.dataset.noun;
    const rows = data.front.map((row, id) => {
      const radio = element("input", { type: "radio", name: "id", ariaLabel: `${noun} ${id}` });
      const name = element("label", {}, radio, id === data.chosen ? `${id} ★` : id);
      return [name, ...data.listed.map((key) => figure(key, row[key]))];
    });
    this.rows = [...fillTable(this.table, [noun, ...data.listed.map((key) => figures(key))], rows)];
    this.rows.forEach((row, id) => {
      row.onclick = () => id !== this.selected && this.select(id);
    });
    const [idHead, ...heads] = this.table.tHead.rows[0].cells;
    this.makeSortable(idHead, { label: noun, unit: "" }, (id) => id);
    data.listed.forEach((key, at) =>
      this.makeSortable(heads[at], data.measures[key], (id) => data.front[id][key]),
    );
  }

  makeSortable(head, measure, valueOf) {
    const sort = () => {
      const sign = head.ariaSort === "ascending" ? -1 : 1;
      for (const other of head.parentElement.cells) other.removeAttribute("aria-sort");
      head.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
      const ids = [...this.rows.keys()].sort((a, b) => sign * (valueOf(a) - valueOf(b)));
      for (const id of ids) this.table.tBodies[0].append(this.rows[id]);
      this.table.parentElement.scrollTop = 0;
    };
    const label = element("span", { className: "label" }, measure.label);
    head.replaceChildren(element("button", { onclick: sort }, label, unit(measure.unit)));
  }

  markRow() {
    const [row, box] = [this.rows[this.selected], this.table.parentElement];
    this.table.querySelector(".selected")?.classList.remove("selected");
    row.classList.add("selected");
    row.querySelector("input").checked = true;
    // scrollIntoView would move the whole page too.
    const top = row.offsetTop - box.scrollTop;
    if (top < this.table.tHead.offsetHeight || top + row.offsetHeight > box.clientHeight) {
      box.scrollTop = row.offsetTop - box.clientHeight / 2;
    }
  }
}
