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

/** The trips as in trips.py, each with its drives and its stops: `charge`, `load` and `unload`. */
async function unpackTrips(mine, packed) {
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
  addDrives(mine, trips);
  setStarts(addStops(mine, trips, charges.values()), cues, starts.values());
  return trips;
}

function addDrives(mine, trips) {
  const roads = new Map(mine.roads.map((road, row) => [`${road.face}\n${road.dump}`, row]));
  trips.forEach((trip, row) => {
    const before = trips[row - 1];
    const face = mine.shovels[trip.shovel].face;
    const roadTo = (dump) => roads.get(`${face}\n${mine.dumps[dump].name}`);
    const leg = (kind, way) => {
      const [km, minutes, kwh] = mine.drives[kind].map((field) => field[trip.type][way]);
      return { km, minutes, kwh };
    };
    trip.isFirst = before?.type !== trip.type || before.truck !== trip.truck;
    trip.haul = leg("hauls", roadTo(trip.dump));
    trip.approach = trip.isFirst
      ? leg("starts", mine.faces.indexOf(face))
      : leg("returns", roadTo(before.dump));
    trip.maintenance = trip.maintains ? mine.trucks[trip.type].maintenance_min : 0;
    if (trip.charger !== NONE) {
      trip.detour = { ...leg("detours", trip.charger), km: mine.detour_km[trip.charger] };
    }
  });
}

/** A stop's `lead` is what its truck spends after its previous stop, added in work.py's order. */
function addStops(mine, trips, charges) {
  return trips.flatMap((trip) => {
    const detour = trip.detour ? [trip.detour.minutes] : [];
    trip.charge = trip.detour && { lead: detour, minutes: charges.next().value };
    trip.load = {
      lead: [...detour, trip.approach.minutes, trip.maintenance],
      minutes: mine.load_min[trip.type][trip.shovel],
    };
    trip.unload = { lead: [trip.haul.minutes], minutes: mine.dumps[trip.dump].unload_min };
    return [trip.charge, trip.load, trip.unload].filter(Boolean);
  });
}

function setStarts(stops, cues, writtenOut) {
  stops.forEach((stop, at) => {
    if (cues[at] === WRITTEN_OUT) stop.start = writtenOut.next().value;
    else if (cues[at] === ON_ARRIVAL) stop.after = stops[at - 1];
    else Object.assign(stop, { after: stops[cues[at] - FIRST_STOP], lead: [] });
  });
  for (let stop of stops) {
    const chain = []; // too long, in a long shift, for recursion
    for (; stop.start === undefined; stop = stop.after) chain.push(stop);
    for (const link of chain.reverse()) {
      const end = link.after.start + link.after.minutes;
      link.start = link.lead.reduce((clock, minutes) => clock + minutes, end);
    }
  }
}
