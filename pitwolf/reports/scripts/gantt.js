// The Gantt chart, on a canvas because a large mine's has tens of thousands of bars.

const ACTIVITIES = {
  empty: { label: "Driving empty", colour: "#c3d6e8" },
  load: { label: "Loading", colour: "#e6b04a" },
  haul: { label: "Hauling", colour: "#4a7fb0" },
  unload: { label: "Unloading", colour: "#1d2f44" },
  wait: { label: "Queueing", colour: "#d6402b" },
  charge: { label: "Charging", colour: "#2fa878" },
  maintenance: { label: "Maintenance", colour: "#a583c4" },
};
const TICK_MINUTES = [5, 10, 15, 30, 60, 120, 180, 240, 360, 720, 1440, 2880, 10080];
const [AXIS_HEIGHT, LABEL_HEIGHT, TICK_WIDTH, RIGHT_MARGIN] = [40, 14, 55, 18];

function clock(minutes) {
  const whole = Math.round(minutes);
  return `${Math.floor(whole / 60)}:${String(whole % 60).padStart(2, "0")}`;
}

const whereabouts = (row) => (row.from === row.to ? row.to : `${row.from} → ${row.to}`);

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
    const isUnder = (row) => this.x(row.start) <= offsetX && offsetX < this.x(row.end);
    return { truck, row: truck?.rows.find(isUnder) };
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
    const fits = (step) => this.x(from + step) - this.left >= TICK_WIDTH;
    const step = TICK_MINUTES.find(fits) ?? to - from;
    pen.textAlign = "center";
    for (let tick = Math.ceil(from / step) * step; tick <= to; tick += step) {
      pen.fillStyle = RULE;
      pen.fillRect(this.x(tick), 0, 1, this.bottom + 4);
      pen.fillStyle = INK;
      pen.fillText(clock(tick), this.x(tick), this.bottom + 14);
    }
    pen.fillText("Time into the shift (h:mm)", this.x((from + to) / 2), this.bottom + 32);
  }

  drawTruck(truck, at) {
    const { pen, rowHeight } = this;
    const [top, gap] = [at * rowHeight, Math.floor(rowHeight / 8)];
    pen.globalAlpha = !this.followed || truck === this.followed ? 1 : 0.35;
    for (const row of truck.rows) {
      const [start, end] = [this.x(row.start), this.x(row.end)];
      pen.fillStyle = ACTIVITIES[row.activity].colour;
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
