// Spelling trips out as activities. This mirrors `spell_out` in problem/mine/evaluation/schedule_builder.py sum for sum,
// and a test holds the two to the same bytes.

const INSTANT_MIN = 1e-7;

/** Writes one truck's rows, keeping its clock, place, load and battery. */
class Diary {
  constructor(name, model) {
    Object.assign(this, { name, model, rows: [], clock: 0, place: "depot", material: "" });
    this.battery = this.firstBattery = model.start_kwh ?? model.battery_kwh;
  }

  start(face, fromDepot, arrival) {
    this.clock = Math.max(arrival - fromDepot.minutes, 0);
    if (fromDepot.km) this.drive("empty", face, fromDepot);
    this.place = face;
  }

  drive(activity, destination, leg) {
    this.chargeBy(-leg.kwh);
    this.write(activity, leg.minutes, destination, { km: leg.km });
  }

  stay(activity, { start, minutes }, details) {
    this.waitUntil(start);
    this.write(activity, minutes, this.place, details);
  }

  waitUntil(time) {
    if (time > this.clock + INSTANT_MIN) this.write("wait", time - this.clock, this.place);
  }

  chargeBy(kwh) {
    const full = this.model.battery_kwh;
    if (full !== null) this.battery = Math.min(this.battery + kwh, full);
  }

  write(activity, minutes, to, { slot = "", km = 0, kw = 0 } = {}) {
    const { clock: start, place: from, material, battery } = this;
    const [end, tonnes] = [start + minutes, material ? this.model.payload_t : 0];
    this.rows.push({ activity, start, end, from, to, slot, material, tonnes, km, battery, kw });
    [this.clock, this.place] = [end, to];
  }
}

/** A diary for each truck. */
function spellOut(mine, trips) {
  const diaries = [];
  for (const trip of trips) {
    const [model, shovel] = [mine.trucks[trip.type], mine.shovels[trip.shovel]];
    if (trip.isFirst) diaries.push(new Diary(`${model.name}-${trip.truck}`, model));
    const [diary, dump] = [diaries.at(-1), mine.dumps[trip.dump]];
    if (trip.isFirst) {
      diary.start(shovel.face, trip.approach, trip.load.start - trip.maintenance);
    } else {
      if (trip.charge) visitCharger(diary, mine.chargers[trip.charger], trip);
      diary.drive("empty", shovel.face, trip.approach);
    }
    if (trip.maintenance) diary.write("maintenance", trip.maintenance, diary.place);
    diary.waitUntil(trip.load.start);
    diary.material = dump.material;
    diary.stay("load", trip.load, { slot: shovel.name });
    diary.drive("haul", dump.name, trip.haul);
    diary.stay("unload", trip.unload, { slot: String(trip.bay) });
    diary.material = "";
  }
  return diaries;
}

function visitCharger(diary, charger, trip) {
  diary.drive("empty", charger.name, trip.detour);
  diary.waitUntil(trip.charge.start);
  diary.chargeBy((trip.charge.minutes * charger.power_kw) / 60);
  diary.stay("charge", trip.charge, { slot: String(trip.pile), kw: charger.power_kw });
  diary.drive("empty", charger.dump, trip.detour);
}
