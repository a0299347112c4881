// Reading what packing.py wrote.

const CHOICES = "type truck charger pile maintains shovel dump bay turnsBack".split(" ");
const [ON_ARRIVAL, WRITTEN_OUT, FIRST_STOP] = [0, 1, 2];
const NONE = -1;
const INSTANT_MIN = 1e-7;
const NOISE = 1e-6; // what the verifier allows on a limit, a load's hour and a swap's tariff

function inflated(base64) {
  const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  return new Response(new Response(bytes).body.pipeThrough(new DecompressionStream("deflate")));
}

const unpackJson = (base64) => inflated(base64).json();

async function unpackArray(Kind, base64) {
  const planes = new Uint8Array(await inflated(base64).arrayBuffer());
  const [size, count] = [Kind.BYTES_PER_ELEMENT, planes.length / Kind.BYTES_PER_ELEMENT];
  return new Kind(
    planes.map((_, at) => planes[(at % size) * count + Math.floor(at / size)]).buffer,
  );
}

/** Each truck's `name`, `model`, `breaks`, `downtime` and `steps`: its drives and stops, timed. */
async function unpackTrucks(mine, packed) {
  const [choices, cues, starts, charges, duties, held] = await Promise.all([
    unpackArray(Int16Array, packed.choices),
    unpackArray(Int32Array, packed.cues),
    unpackArray(Float64Array, packed.starts),
    unpackArray(Float64Array, packed.charges),
    packed.duties ? unpackArray(Float64Array, packed.duties) : [],
    packed.held ? unpackArray(Float64Array, packed.held) : [],
  ]);
  const count = choices.length / CHOICES.length;
  const trips = Array.from({ length: count }, (_, row) =>
    Object.fromEntries(CHOICES.map((name, column) => [name, choices[column * count + row]])),
  );
  const roads = new Map(mine.roads.map((road, row) => [`${road.face}\n${road.dump}`, row]));
  const [trucks, chargeMinutes] = [[], charges.values()];
  trips.forEach((trip, row) => {
    const [before, { type, truck }] = [trips[row - 1], trip];
    const isFirst = before?.type !== type || before.truck !== truck;
    if (isFirst) {
      const [name, downtime] = [mine.names[type][truck - 1], mine.downtime[type][truck - 1]];
      trucks.push({ name, type, model: mine.trucks[type], downtime, steps: [] });
    }
    const steps = [...stepsOf(mine, roads, trip, !isFirst && before, chargeMinutes)];
    steps[0].heldUntil = held[row];
    trucks.at(-1).steps.push(...steps);
  });
  const width = duties.length / trucks.length;
  trucks.forEach((truck, at) => addDuties(mine, truck, duties.slice(at * width, (at + 1) * width)));
  setStarts(trucks, cues, starts.values());
  return trucks;
}

function driveStep(mine, type, to, legs, way) {
  const [km, minutes, kwh] = mine.drives[legs][type][way];
  return { activity: "empty", to, km: legs === "detours" ? mine.detour_km[way] : km, minutes, kwh };
}

/** A stop has a `slot`, and may have to wait for it. */
const stopStep = (activity, to, minutes, slot = "") => ({ activity, to, minutes, slot: `${slot}` });

/** From a dump to the end of a charge. A swap adds all that fits. */
function chargeSteps(mine, type, row, pile, minutes) {
  const charger = mine.chargers[row];
  const drive = driveStep(mine, type, charger.name, "detours", row);
  const kwh = charger.swap_min
    ? Infinity
    : ((minutes - charger.connect_min) * charger.power_kw) / 60;
  return [
    { ...drive, unbroken: drive.minutes },
    { ...stopStep("charge", charger.name, minutes, pile), charger, kwh: -kwh },
  ];
}

/** A step that sets out for a stop has the minutes that it needs `unbroken` to get there. */
function* stepsOf(mine, roads, trip, before, chargeMinutes) {
  const [shovel, dump] = [mine.shovels[trip.shovel], mine.dumps[trip.dump]];
  const roadTo = (row) => roads.get(`${shovel.face}\n${mine.dumps[row].name}`);
  const drive = (...way) => driveStep(mine, trip.type, ...way);
  const toFace = [];
  if (trip.charger !== NONE) {
    yield* chargeSteps(mine, trip.type, trip.charger, trip.pile, chargeMinutes.next().value);
    toFace.push(drive(mine.chargers[trip.charger].dump, "detours", trip.charger));
  }
  const approach = before
    ? drive(shovel.face, "returns", roadTo(before.dump))
    : drive(shovel.face, "starts", mine.faces.indexOf(shovel.face));
  if (before || approach.km) toFace.push(approach);
  const maintenance = trip.maintains && mine.trucks[trip.type].maintenance_min;
  if (maintenance) toFace.push(stopStep("maintenance", shovel.face, maintenance));
  if (before) toFace[0].unbroken = sum(toFace.map((step) => step.minutes));
  yield* toFace;
  if (trip.turnsBack) {
    yield stopStep("wait", shovel.face, 0, shovel.name);
    yield drive(dump.name, "returns", roadTo(trip.dump));
    yield stopStep("wait", dump.name, 0, trip.bay);
    return;
  }
  yield* [
    stopStep("load", shovel.face, mine.load_min[trip.type][trip.shovel], shovel.name),
    { ...drive(dump.name, "hauls", roadTo(trip.dump)), activity: "haul" },
    stopStep("unload", dump.name, dump.unload_min, trip.bay),
  ].map((step) => ({ ...step, material: dump.material }));
}

/** Its breaks, its final charge, and its `calendar`: the spans in which it cannot drive. */
function addDuties(mine, truck, [charger = NONE, pile, start, minutes, ...breakStarts]) {
  truck.breaks = mine.breaks
    .map(({ name, minutes }, at) => ({
      name,
      start: breakStarts[at],
      end: breakStarts[at] + minutes,
    }))
    .filter((taken) => taken.start >= 0)
    .sort((a, b) => a.start - b.start);
  const calendar = [...truck.downtime, ...truck.breaks.map((taken) => [taken.start, taken.end])];
  truck.calendar = calendar.sort((a, b) => a[0] - b[0] || a[1] - b[1]);
  if (charger === NONE) return;
  const [drive, charge] = chargeSteps(mine, truck.type, charger, pile, minutes);
  truck.steps.push(drive, { ...charge, start });
}

/** The soonest that a step can start, for a truck that is free from then. */
function whenClear(free, { unbroken, calendar, heldUntil = 0 }) {
  if (unbroken === undefined) return free;
  const after = (time, [start, end]) =>
    time < end && time + unbroken > start + INSTANT_MIN ? end : time;
  return calendar.reduce(after, Math.max(free, heldUntil));
}

/** Each step starts as another ends, or at a written time. The sums are those of timeline.py. */
function setStarts(trucks, cues, writtenOut) {
  const firstLoad = (steps) => steps.findIndex((step) => step.slot);
  const all = trucks.flatMap(({ steps }) => steps.slice(firstLoad(steps)));
  const stops = all.filter((step) => step.slot && step.start === undefined);
  for (const { steps, calendar } of trucks) for (const step of steps) step.calendar = calendar;
  all.forEach((step, at) => (step.after = all[at - 1]));
  stops.forEach((stop, at) => {
    if (cues[at] === WRITTEN_OUT) stop.start = writtenOut.next().value;
    else if (cues[at] !== ON_ARRIVAL) stop.after = stops[cues[at] - FIRST_STOP];
  });
  for (let step of all) {
    const chain = []; // too long, in a long shift, for recursion
    for (; step.start === undefined; step = step.after) chain.push(step);
    for (const link of chain.reverse()) {
      link.start = whenClear(link.after.start + link.after.minutes, link);
    }
  }
  // A truck sets out just in time for its first load.
  for (const { steps } of trucks) {
    const [early, load] = [steps.slice(0, firstLoad(steps)), steps[firstLoad(steps)]];
    let clock = Math.max(
      early.reduceRight((time, step) => time - step.minutes, load.start),
      0,
    );
    for (const step of early) [step.start, clock] = [clock, clock + step.minutes];
  }
}
