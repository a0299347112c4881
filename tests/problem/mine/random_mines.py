"""Small, wild mines for property tests: every feature of the schema, with awkward values."""

from itertools import pairwise
from math import inf
from random import Random

from problem.mine.scenario import Scenario


def random_mine(seed: int, faces=(1, 5), dumps=(1, 3)) -> Scenario:
    """A valid scenario, the same for the same seed. Some, on purpose, have no feasible plan."""
    rng = Random(seed)
    shift_min = rng.choice([30, 60, 90.5, 120, 120, 180, 240])
    elements = rng.choice([[], ["fe"], ["fe"], ["fe", "sio2"], ["fe", "sio2", "p"]])
    faces = [random_face(rng, f"F{number}", elements) for number in numbers(rng, *faces)]
    dumps = [random_dump(rng, f"D{number}", faces, shift_min) for number in numbers(rng, *dumps)]
    shovels = random_shovels(rng, faces)
    chargers = random_chargers(rng, dumps)
    return Scenario(
        name=f"random-{seed}",
        shift_min=shift_min,
        max_active_faces=sometimes(rng, 0.25, rng.randint(1, len(faces))),
        prices=random_prices(rng),
        faces=faces,
        shovels=shovels,
        dumps=dumps,
        roads=random_roads(rng, faces, dumps),
        trucks=[random_truck(rng, f"T{number}", number > 1) for number in numbers(rng, 1, 3)],
        chargers=chargers,
        downtime=random_downtime(rng, faces + shovels + dumps + chargers, shift_min),
    )


def numbers(rng, fewest, most):
    return range(1, rng.randint(fewest, most) + 1)


def amount(rng, low, high):
    """Often whole, so that events coincide and limits are met exactly."""
    return min(max(round(rng.uniform(low, high), rng.choice([0, 0, 1, 3])), low), high)


def sometimes(rng, chance, value, otherwise=None):
    return value if rng.random() < chance else otherwise


def random_prices(rng):
    highest = {
        "electricity_per_kwh": 1.5,
        "diesel_per_l": 9,
        "carbon_per_kg": 0.5,
        "thermal_share": 1,
        "thermal_kg_per_kwh": 1.2,
        "diesel_kg_per_l": 3,
    }
    return {key: sometimes(rng, 0.9, amount(rng, 0.05, high), 0) for key, high in highest.items()}


def random_face(rng, name, elements):
    return {
        "name": name,
        "ore_t": rng.choice([inf, inf, inf, amount(rng, 100, 2000), amount(rng, 0, 600)]),
        "waste_t": rng.choice([0, inf, inf, amount(rng, 100, 2000)]),
        "grade": {element: amount(rng, 25, 35) for element in elements},
        "max_loads": sometimes(rng, 0.2, rng.randint(0, 15)),
        "start_km": sometimes(rng, 0.5, amount(rng, 0, 3), 0),
    }


def random_shovels(rng, faces):
    shovels = []
    for face in faces:
        for _ in range(rng.choice([0, 1, 1, 1, 1, 2, 2, 3] if shovels else [1, 1, 2])):
            timed = {"load_min": amount(rng, 1, 7)}
            pace = rng.choice([timed, {"rate_t_per_min": amount(rng, 8, 50)}])
            shovels.append({"name": f"S{len(shovels) + 1}", "face": face["name"], **pace})
    return shovels


def random_dump(rng, name, faces, shift_min):
    material = sometimes(rng, 0.3, "waste", "ore")
    min_t = sometimes(rng, 0.75, amount(rng, 10, 3 * shift_min), 0)
    # A target between two faces' grades can often, but not always, be blended.
    first, second = rng.choice(faces)["grade"], rng.choice(faces)["grade"]
    targets = {
        element: round((first[element] + second[element]) / 2, 2)
        for element in first
        if material == "ore" and rng.random() < 0.75
    }
    return {
        "name": name,
        "material": material,
        "min_t": min_t,
        "max_t": sometimes(rng, 0.35, min_t + amount(rng, 0, 600), inf),
        "unload_min": sometimes(rng, 0.8, amount(rng, 0.5, 4), 0),
        "bays": rng.choice([1, 1, 2, 3]),
        "grade_target": targets,
        "grade_tolerance": {
            element: amount(rng, 0, 5) for element in targets if rng.random() < 0.6
        },
    }


def random_roads(rng, faces, dumps):
    pairs = [(face["name"], dump["name"]) for face in faces for dump in dumps]
    kept = [pair for pair in pairs if rng.random() < 0.85] or pairs[:1]
    return [
        {
            "face": face,
            "dump": dump,
            "km": sometimes(rng, 0.92, amount(rng, 0.3, 4), 0),
            "return_km": sometimes(rng, 0.3, amount(rng, 0, 4)),
            "haul_min": sometimes(rng, 0.2, amount(rng, 0, 12)),
            "return_min": sometimes(rng, 0.2, amount(rng, 0, 9)),
            "loaded_energy_factor": sometimes(rng, 0.4, amount(rng, -1, 2), 1),
            "empty_energy_factor": sometimes(rng, 0.4, amount(rng, -1, 2), 1),
        }
        for face, dump in kept
    ]


def random_truck(rng, name, may_be_absent):
    truck = {
        "name": name,
        "count": rng.randint(0, 3) if may_be_absent else rng.randint(1, 6),
        "payload_t": amount(rng, 30, 120),
        "loaded_kmh": amount(rng, 15, 35),
        "empty_kmh": amount(rng, 20, 45),
        "labour_per_h": sometimes(rng, 0.75, amount(rng, 10, 80), 0),
        "cost_per_shift": sometimes(rng, 0.6, amount(rng, 10, 300), 0),
        "maintenance_per_km": sometimes(rng, 0.5, amount(rng, 0.1, 2), 0),
        "maintenance_min": sometimes(rng, 0.3, amount(rng, 1, 15), 0),
    }
    use = {"loaded_per_km": amount(rng, 1, 5), "empty_per_km": amount(rng, 0, 3)}
    electric = use | random_battery(rng)
    unmetered = {}
    return truck | rng.choices([electric, use | {"power": "diesel"}, unmetered], [13, 6, 1])[0]


def random_battery(rng):
    battery_kwh = rng.choice([amount(rng, 5, 30), amount(rng, 30, 80), amount(rng, 60, 300)])
    reserve_kwh = sometimes(rng, 0.7, amount(rng, 0, 0.25 * battery_kwh), 0)
    return {
        "battery_kwh": battery_kwh,
        "reserve_kwh": reserve_kwh,
        "start_kwh": sometimes(rng, 0.4, amount(rng, reserve_kwh, battery_kwh)),
    }


def random_chargers(rng, dumps):
    beside = [dump["name"] for dump in dumps for _ in range(rng.choice([0, 1, 1, 1, 2]))]
    return [
        {
            "name": f"C{number}",
            "dump": dump,
            "km": sometimes(rng, 0.6, amount(rng, 0.1, 1), 0),
            "piles": rng.choice([1, 1, 2, 3]),
            "power_kw": amount(rng, 60, 900),
        }
        for number, dump in enumerate(beside, start=1)
    ]


def random_downtime(rng, equipment, shift_min):
    stops = []
    for _ in range(rng.choice([0, 0, 1, 2, 4])):
        where = rng.choice(equipment)["name"]
        start_min = sometimes(rng, 0.8, amount(rng, 0, 0.9 * shift_min), 0)
        for _ in range(rng.choice([1, 1, 2])):
            end_min = start_min + amount(rng, 1, shift_min / 4)
            stops.append({"where": where, "start_min": start_min, "end_min": end_min})
            # A second stop touches the first, or overlaps it.
            start_min = rng.choice([end_min, (start_min + end_min) / 2])
    return stops


def working_mine(seed: int, chance=0.5) -> Scenario:
    """`random_mine`, in which each rule of a working mine has that chance of applying."""
    rng, mine = Random(f"rules {seed}"), random_mine(seed).model_dump()
    for add_rule in WORKING_RULES:
        if rng.random() < chance:
            add_rule(rng, mine)
    return Scenario.model_validate(mine)


def some(rng, entries):
    return [entry for entry in entries if rng.random() < 0.7]


def add_end_charge(rng, mine):
    for truck in some(rng, [truck for truck in mine["trucks"] if truck["battery_kwh"]]):
        truck["end_kwh"] = rng.choice(
            [truck["battery_kwh"], *3 * [amount(rng, 0, truck["battery_kwh"])]]
        )


def add_tariffs(rng, mine):
    edges = sorted({0, *(amount(rng, 1, 1.1 * mine["shift_min"]) for _ in numbers(rng, 1, 4))})
    mine["tariffs"] = [
        {"start_min": start, "end_min": end, "electricity_per_kwh": amount(rng, 0, 3)}
        for start, end in some(rng, pairwise(edges))
    ]


def add_swaps(rng, mine):
    for charger in some(rng, some(rng, mine["chargers"])):
        charger |= {"power_kw": None, "swap_min": amount(rng, 1, 8)}


def add_connection_times(rng, mine):
    for charger in some(rng, [own for own in mine["chargers"] if own["power_kw"]]):
        charger["connect_min"] = amount(rng, 0.5, 4)


def add_grid(rng, mine):
    powers = [charger["power_kw"] or 0 for charger in mine["chargers"]] or [100]
    mine["grid_kw"] = rng.choice([max(powers), sum(powers), amount(rng, 50, 1200)])


def add_breaks(rng, mine):
    shift_min, mine["breaks"] = mine["shift_min"], []
    for number in numbers(rng, 1, 3):
        earliest = sometimes(rng, 0.9, amount(rng, 0, shift_min), 0)
        latest = earliest + sometimes(rng, 0.8, amount(rng, 0, shift_min / 3), 0)
        window = {"earliest_min": earliest, "latest_min": latest}
        mine["breaks"].append({"name": f"B{number}", "minutes": amount(rng, 1, 15), **window})


def add_grade_limits(rng, mine):
    for dump in [dump for dump in mine["dumps"] if dump["material"] == "ore"]:
        for element in some(rng, mine["faces"][0]["grade"]):
            key, low, high = rng.choice([("grade_min", 24, 30), ("grade_max", 30, 36)])
            dump[key] = dump[key] | {element: amount(rng, low, high)}


def add_hourly_limits(rng, mine):
    for dump in some(rng, mine["dumps"]):
        dump["hourly_min_t"] = sometimes(rng, 0.5, amount(rng, 10, 120), 0)
        dump["hourly_max_t"] = sometimes(rng, 0.5, amount(rng, 120, 400), inf)
        dump["hourly_blend"] = rng.random() < 0.5


def add_shovel_sizes(rng, mine):
    for shovel in some(rng, mine["shovels"]):
        shovel["trucks"] = [truck["name"] for truck in some(rng, mine["trucks"])]


def add_named_trucks(rng, mine):
    for truck in some(rng, [truck for truck in mine["trucks"] if truck["count"]]):
        truck["units"] = [f"{truck['name']} no. {number}" for number in range(truck["count"])]
        units = [{"name": name} for name in truck["units"]]
        mine["downtime"] = [*mine["downtime"], *random_downtime(rng, units, mine["shift_min"])]


WORKING_RULES = (
    *(add_end_charge, add_tariffs, add_swaps, add_connection_times, add_grid, add_breaks),
    *(add_grade_limits, add_hourly_limits, add_shovel_sizes, add_named_trucks),
)
