// Reading what packing.py wrote.

const CHOICES = ["type", "truck", "charger", "pile", "maintains", "shovel", "dump", "bay"];
const [ON_ARRIVAL, WRITTEN_OUT, FIRST_STOP] = [0, 1, 2];
const NONE = -1;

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

/** Each truck's `name`, `model` and `steps`: its drives and stops, with their `start`s. */
async function unpackTrucks(mine, packed) {
  const [choices, cues, starts, charges] = await Promise.all([
    unpackArray(Int16Array, packed.choices),
    unpackArray(Int32Array, packed.cues),
    unpackArray(Float64Array, packed.starts),
    unpackArray(Float64Array, packed.charges),
  ]);
  const count = choices.length / CHOICES.length;
  const trips = Array.from({ length: count }, (_, row) =>
    Object.fromEntries(CHOICES.map((name, column) => [name, choices[column * count + row]])),
  );
  const roads = new Map(mine.roads.map((road, row) => [`${road.face}\n${road.dump}`, row]));
  const [trucks, chargeMinutes] = [[], charges.values()];
  trips.forEach((trip, row) => {
    const [before, model] = [trips[row - 1], mine.trucks[trip.type]];
    const isFirst = before?.type !== trip.type || before.truck !== trip.truck;
    if (isFirst) {
      const number = mine.single_trucks.includes(model.name) ? "" : `-${trip.truck}`;
      trucks.push({ name: model.name + number, model, steps: [] });
    }
    trucks.at(-1).steps.push(...stepsOf(mine, roads, trip, !isFirst && before, chargeMinutes));
  });
  setStarts(trucks, cues, starts.values());
  return trucks;
}

/** A stop has a `slot`, and may have to wait for it. */
function* stepsOf(mine, roads, trip, before, chargeMinutes) {
  const [shovel, dump] = [mine.shovels[trip.shovel], mine.dumps[trip.dump]];
  const roadTo = (row) => roads.get(`${shovel.face}\n${mine.dumps[row].name}`);
  const drive = (to, legs, way) => {
    const [km, minutes, kwh] = mine.drives[legs][trip.type][way];
    return { activity: "empty", to, km, minutes, kwh };
  };
  const stop = (activity, to, minutes, slot = "") => ({ activity, to, minutes, slot: `${slot}` });
  if (trip.charger !== NONE) {
    const { name, dump: by, power_kw: kw } = mine.chargers[trip.charger];
    const [minutes, km] = [chargeMinutes.next().value, mine.detour_km[trip.charger]];
    yield { ...drive(name, "detours", trip.charger), km };
    yield { ...stop("charge", name, minutes, trip.pile), kw, kwh: -(minutes * kw) / 60 };
    yield { ...drive(by, "detours", trip.charger), km };
  }
  const approach = before
    ? drive(shovel.face, "returns", roadTo(before.dump))
    : drive(shovel.face, "starts", mine.faces.indexOf(shovel.face));
  if (before || approach.km) yield approach;
  const maintenance = trip.maintains && mine.trucks[trip.type].maintenance_min;
  if (maintenance) yield stop("maintenance", shovel.face, maintenance);
  yield* [
    stop("load", shovel.face, mine.load_min[trip.type][trip.shovel], shovel.name),
    { ...drive(dump.name, "hauls", roadTo(trip.dump)), activity: "haul" },
    stop("unload", dump.name, dump.unload_min, trip.bay),
  ].map((step) => ({ ...step, material: dump.material }));
}

/** Each step starts as another ends, or at a written time. The sums are those of timeline.py. */
function setStarts(trucks, cues, writtenOut) {
  const firstLoad = (steps) => steps.findIndex((step) => step.slot);
  const all = trucks.flatMap(({ steps }) => steps.slice(firstLoad(steps)));
  const stops = all.filter((step) => step.slot);
  all.forEach((step, at) => (step.after = all[at - 1]));
  stops.forEach((stop, at) => {
    if (cues[at] === WRITTEN_OUT) stop.start = writtenOut.next().value;
    else if (cues[at] !== ON_ARRIVAL) stop.after = stops[cues[at] - FIRST_STOP];
  });
  for (let step of all) {
    const chain = []; // too long, in a long shift, for recursion
    for (; step.start === undefined; step = step.after) chain.push(step);
    for (const link of chain.reverse()) link.start = link.after.start + link.after.minutes;
  }
  // A truck sets out just in time for its first load.
  for (const { steps } of trucks) {
    const [early, load] = [steps.slice(0, firstLoad(steps)), steps[firstLoad(steps)]];
    let clock = Math.max(early.reduceRight((time, step) => time - step.minutes, load.start), 0);
    for (const step of early) [step.start, clock] = [clock, clock + step.minutes];
  }
}
