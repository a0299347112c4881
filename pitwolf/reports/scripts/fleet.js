// The trucks through the shift: the Gantt chart's controls, and one truck's timetable.

const TRUCKS_A_GROUP = 40;
const NARROW_PIXELS = 600;

class Fleet {
  constructor(mine) {
    this.mine = mine;
    this.canvas = byId("gantt");
    [this.group, this.hours, this.followed] = ["group", "hours", "followed"].map(byId);
    this.offerHours();
    this.hours.onchange = () => this.draw();
    this.group.onchange = () => this.follow(null);
    this.followed.onchange = () => this.follow(this.trucks[this.followed.value]);
    this.canvas.onpointermove = (event) => this.describe(this.gantt.pointedAt(event));
    this.canvas.onclick = (event) => {
      const pointed = this.gantt.pointedAt(event);
      this.describe(pointed);
      this.follow(pointed.truck === this.gantt.followed ? null : pointed.truck);
    };
    new ResizeObserver(() => {
      const isStale = this.canvas.clientWidth !== this.gantt?.width;
      if (isStale) requestAnimationFrame(() => this.drawGantt());
    }).observe(document.body);
    addEventListener("beforeprint", () => this.drawGantt(PRINTED_WIDTH));
    addEventListener("afterprint", () => this.drawGantt());
  }

  show(trucks) {
    this.trucks = trucks;
    this.offerTrucks();
    const done = new Set(trucks.flatMap(({ bars }) => bars.map((bar) => bar.activity)));
    const kinds = Object.entries(ACTIVITIES).filter(([activity]) => done.has(activity));
    fillLegend(
      byId("gantt-legend"),
      kinds.map(([, { label, colour }]) => [label, colour]),
    );
    this.describe({});
    this.draw();
  }

  /** A whole shift is too fine for a phone, which starts on its first part. */
  offerHours() {
    const shift = this.mine.shift_min;
    const span = 60 * Math.ceil(shift / 360);
    this.hours.append(new Option("Whole shift", `0 ${shift}`));
    for (let from = 0; from < shift && span < shift; from += span) {
      const to = Math.min(from + span, shift);
      this.hours.append(new Option(period(from, to), `${from} ${to}`));
    }
    if (innerWidth < NARROW_PIXELS && span < shift) this.hours.selectedIndex = 1;
  }

  offerTrucks() {
    const count = this.trucks.length;
    const groups = [];
    for (let first = 0; first < count && count > TRUCKS_A_GROUP; first += TRUCKS_A_GROUP) {
      const end = Math.min(first + TRUCKS_A_GROUP, count);
      groups.push(new Option(`${first + 1} to ${end} of ${count}`, `${first} ${end}`));
    }
    this.group.replaceChildren(...groups, new Option(`All ${count}`, `0 ${count}`));
    const names = this.trucks.map(({ name }, at) => new Option(name, at));
    this.followed.replaceChildren(new Option("No truck", NONE), ...names);
  }

  follow(truck) {
    const at = this.trucks.indexOf(truck);
    this.followed.value = at;
    if (truck && !this.view().trucks.includes(truck)) {
      this.group.selectedIndex = Math.floor(at / TRUCKS_A_GROUP);
    }
    this.draw();
  }

  view() {
    const ends = (choice) => choice.value.split(" ").map(Number);
    const [from, to] = ends(this.hours);
    const trucks = this.trucks.slice(...ends(this.group));
    return { trucks, followed: this.trucks[this.followed.value], from, to };
  }

  draw() {
    const view = this.view();
    this.drawGantt();
    showTimetable(view.followed);
    showBatteries(this.mine, this.trucks, view);
  }

  drawGantt(width = this.canvas.clientWidth) {
    if (this.trucks && width) this.gantt = new Gantt(this.canvas, width, this.view());
  }

  describe({ truck, bar }) {
    byId("pointed").textContent = bar
      ? `${truck.name}, ${clock(bar.start)}: ${ACTIVITIES[bar.activity].label.toLowerCase()} ` +
        `for ${number(bar.end - bar.start, 1)} min, ${whereabouts(bar)}`
      : "Point at a bar to read it. Choose it to follow that truck.";
  }
}

function showTimetable(truck) {
  byId("timetable").hidden = !truck;
  if (!truck) return;
  const columns = ["Start", "Activity", "Where", figures("Takes", "min")];
  if (truck.battery !== null) columns.push(figures("Battery after", "kWh"));
  const rows = truck.bars.map((bar) => [
    clock(bar.start),
    ACTIVITIES[bar.activity].label,
    whereabouts(bar),
    number(bar.end - bar.start, 1),
    ...(bar.battery === null ? [] : [number(bar.battery)]),
  ]);
  fillTable(byId("timetable").firstChild, columns, rows);
}
