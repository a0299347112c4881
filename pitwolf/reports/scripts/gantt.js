// The Gantt chart, on a canvas because a large mine's has tens of thousands of bars.

const [AXIS_HEIGHT, LABEL_HEIGHT, TICK_WIDTH, RIGHT_MARGIN] = [40, 14, 68, 30];

class Gantt {
  /** `view` holds the `trucks` shown, the one `followed`, and the minutes `from` and `to`. */
  constructor(canvas, width, view) {
    Object.assign(this, { canvas, width, ...view, pen: canvas.getContext("2d") });
    const count = this.trucks.length;
    this.rowHeight = Math.max(Math.min(Math.floor(760 / count), 24), count > 2000 ? 1 : 3);
    this.bottom = count * this.rowHeight;
    this.prepare();
    const widest = greatest(this.trucks.map(({ name }) => this.pen.measureText(name).width));
    this.left = Math.min(widest + 10, this.width / 4);
    this.drawAxis();
    this.trucks.forEach((truck, at) => this.drawTruck(truck, at));
  }

  /** The truck and the activity under the pointer, where there are any. */
  pointedAt({ offsetX, offsetY }) {
    const truck = this.trucks[Math.floor(offsetY / this.rowHeight)];
    const isUnder = (bar) => this.x(bar.start) <= offsetX && offsetX < this.x(bar.end);
    return { truck, bar: truck?.bars.find(isUnder) };
  }

  x(minutes) {
    const share = Math.min(Math.max((minutes - this.from) / (this.to - this.from), 0), 1);
    return this.left + share * (this.width - this.left - RIGHT_MARGIN);
  }

  prepare() {
    const scale = 2; // sharp in print too
    this.canvas.width = this.width * scale;
    this.canvas.height = (this.bottom + AXIS_HEIGHT) * scale;
    this.pen.scale(scale, scale);
    Object.assign(this.pen, { font: `12px ${FONT}`, textBaseline: "middle" });
  }

  drawAxis() {
    const { pen, from, to } = this;
    pen.textAlign = "center";
    for (const tick of ticks(from, to, (this.x(to) - this.left) / TICK_WIDTH)) {
      pen.fillStyle = RULE;
      pen.fillRect(this.x(tick), 0, 1, this.bottom + 4);
      pen.fillStyle = INK;
      pen.fillText(clock(tick), this.x(tick), this.bottom + 14);
    }
    pen.fillText("Time of day", this.x((from + to) / 2), this.bottom + 32);
  }

  drawTruck(truck, at) {
    const { pen, rowHeight } = this;
    const [top, gap] = [at * rowHeight, Math.floor(rowHeight / 8)];
    pen.globalAlpha = !this.followed || truck === this.followed ? 1 : 0.35;
    for (const bar of truck.bars) {
      const [start, end] = [this.x(bar.start), this.x(bar.end)];
      pen.fillStyle = ACTIVITIES[bar.activity].colour;
      pen.fillRect(start, top + gap, end - start, rowHeight - 2 * gap);
    }
    const every = Math.ceil(LABEL_HEIGHT / rowHeight);
    if (at % every === Math.floor(every / 2)) {
      Object.assign(pen, { fillStyle: INK, textAlign: "right", globalAlpha: 1 });
      pen.fillText(this.shortened(truck.name), this.left - 6, top + rowHeight / 2);
    }
  }

  /** Keeps the end of a name, where the truck's number is. */
  shortened(name) {
    const characters = [...name];
    while (
      characters.length > 2 &&
      this.pen.measureText(characters.join("")).width > this.left - 8
    ) {
      characters.splice(0, 2, "…");
    }
    return characters.join("");
  }
}
