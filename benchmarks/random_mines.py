"""Seeded mines that mix all that a scenario can hold, with a demand that they can meet."""

from math import ceil, dist, inf

import numpy as np

from problem.arrays import Floats
from problem.mine.relaxation.limits import tonnes
from problem.mine.relaxation.relaxation import Relaxation
from problem.mine.relaxation.search import choices, prove
from problem.mine.scenario import (
    Charger,
    Downtime,
    Dump,
    Face,
    Prices,
    Road,
    Scenario,
    Shovel,
    TruckType,
)

PRICES = Prices(
    currency="CNY",
    electricity_per_kwh=0.8,
    diesel_per_l=7.5,
    carbon_per_kg=0.1,
    thermal_share=0.65,
    thermal_kg_per_kwh=0.85,
    diesel_kg_per_l=2.68,
)
# The mean and spread of each element's grade over the faces.
GRADES = {"fe": (30.0, 2.2), "sio2": (8.0, 1.0)}
TRIPS = (150, 700)
DEMAND_SHARE = (0.45, 0.75)


def feasible_mine(seed: int, scale: int = 1) -> Scenario:
    """A mine asked for 45 to 75% of the tonnes that its flow relaxation can carry.

    At scale 1 it has 4 to 10 faces, 2 to 5 dumps and 150 to 700 trips. At scale 10 it has 60
    faces, 18 dumps, 300 trucks and about 5,000 trips.
    """
    rng = np.random.default_rng([seed, scale])
    while True:
        mine = _with_demand(rng, _layout(rng, scale, *_sizes(rng, scale)), scale)
        if mine is not None:
            return mine.model_copy(update={"name": f"random-{seed}"})


def sized_mine(faces: int, dumps: int, types: int, trucks: int, trips: int) -> Scenario:
    """A mine that asks for about that many trips, whether or not they can be made."""
    rng = np.random.default_rng([faces, dumps, types])
    layout = _layout(rng, max(faces // 6, 2), faces, dumps, trucks)
    fleet = [_truck(rng, f"T{n + 1}", trucks // types, n % 2 == 0) for n in range(types)]
    min_t = round(trips * float(np.mean([truck.payload_t for truck in fleet])) / dumps, -2)
    asking = tuple(dump.model_copy(update={"min_t": min_t}) for dump in layout.dumps)
    update = {"name": f"faces-{faces}", "trucks": tuple(fleet), "dumps": asking}
    return layout.model_copy(update=update)


def _sizes(rng: np.random.Generator, scale: int) -> list[int]:
    """Faces, dumps and trucks."""
    if scale == 1:
        return [int(n) for n in rng.integers((4, 2, 12), (11, 6, 36))]
    return [6 * scale, ceil(1.8 * scale), 30 * scale]


def _layout(
    rng: np.random.Generator, scale: int, n_faces: int, n_dumps: int, n_trucks: int
) -> Scenario:
    shift_min = float(rng.choice([480, 600, 720])) if scale == 1 else 720
    elements = list(GRADES)[: rng.integers(1, 3)]
    n_waste = int(rng.integers(0, n_dumps // 2 + 1)) if scale == 1 else n_dumps // 3
    has_depot = rng.random() < 0.6

    faces = [_face(rng, f"F{n + 1}", elements, n_waste > 0, has_depot) for n in range(n_faces)]
    shovels = [shovel for face in faces for shovel in _shovels(rng, face.name)]
    dumps = [_dump(rng, f"D{n + 1}", faces, is_waste=n < n_waste) for n in range(n_dumps)]
    if scale > 1:  # each dump serves more trucks
        dumps = [dump.model_copy(update={"bays": dump.bays + 1}) for dump in dumps]
    chargers = _chargers(rng, dumps)
    places = [place.name for place in (*faces, *shovels, *dumps, *chargers)]
    some_idle = rng.random() < 0.4
    return Scenario(
        shift_min=shift_min,
        max_active_faces=ceil(0.7 * n_faces) if some_idle else None,
        prices=PRICES,
        faces=tuple(faces),
        shovels=tuple(shovels),
        dumps=tuple(dumps),
        roads=tuple(_roads(rng, faces, dumps, width_km=4.5 * scale**0.35)),
        trucks=tuple(_fleet(rng, n_trucks)),
        chargers=tuple(chargers),
        downtime=tuple(_stop(rng, places, shift_min) for _ in range(rng.integers(4 * scale))),
    )


def _draw(rng: np.random.Generator, low: float, high: float, digits: int = 1) -> float:
    return round(float(rng.uniform(low, high)), digits)


def _face(
    rng: np.random.Generator, name: str, elements: list[str], has_waste: bool, has_depot: bool
) -> Face:
    return Face(
        name=name,
        ore_t=_draw(rng, 3000, 12000, -2),
        waste_t=_draw(rng, 3000, 12000, -2) if has_waste and rng.random() < 0.7 else 0,
        grade={element: round(float(rng.normal(*GRADES[element])), 1) for element in elements},
        max_loads=int(rng.integers(50, 130)) if rng.random() < 0.2 else None,
        start_km=_draw(rng, 0.5, 4) if has_depot else 0,
    )


def _shovels(rng: np.random.Generator, face: str) -> list[Shovel]:
    return [
        Shovel(name=f"{face}-S{n + 1}", face=face, load_min=_draw(rng, 3, 6))
        if rng.random() < 0.5
        else Shovel(name=f"{face}-S{n + 1}", face=face, rate_t_per_min=_draw(rng, 10, 25))
        for n in range(rng.choice([1, 2, 3], p=[0.65, 0.28, 0.07]))
    ]


def _dump(rng: np.random.Generator, name: str, faces: list[Face], is_waste: bool) -> Dump:
    target, tolerance = {}, {}
    for element in () if is_waste else faces[0].grade:
        spread = GRADES[element][1]
        mean = np.mean([face.grade[element] for face in faces])
        target[element] = _draw(rng, mean - 0.3 * spread, mean + 0.3 * spread)
        tolerance[element] = _draw(rng, 0.3 * spread, 0.7 * spread)
    return Dump(
        name=name,
        material="waste" if is_waste else "ore",
        unload_min=_draw(rng, 1, 3),
        bays=int(rng.integers(1, 3)),
        grade_target=target,
        grade_tolerance=tolerance,
    )


def _roads(
    rng: np.random.Generator, faces: list[Face], dumps: list[Dump], width_km: float
) -> list[Road]:
    """Most pairs are joined, and every face and dump has a road."""
    position = {place.name: rng.uniform(0, width_km, 2) for place in (*faces, *dumps)}
    height = {place.name: rng.uniform(0, 1) for place in (*faces, *dumps)}
    return [
        _road(
            rng,
            face.name,
            dump.name,
            km=round(0.5 + dist(position[face.name], position[dump.name]) * _draw(rng, 1, 1.4), 2),
            climb=height[dump.name] - height[face.name],
        )
        for row, face in enumerate(faces)
        for column, dump in enumerate(dumps)
        if rng.random() < 0.8 or row % len(dumps) == column
    ]


def _road(rng: np.random.Generator, face: str, dump: str, km: float, climb: float) -> Road:
    """`climb` runs from -1 to 1. Hauling down the steepest roads regenerates."""
    measured = rng.random() < 0.2
    return Road(
        face=face,
        dump=dump,
        km=km,
        return_km=round(km * _draw(rng, 0.85, 1.25, 2), 2) if rng.random() < 0.3 else None,
        haul_min=round(km * _draw(rng, 2.4, 3.6), 1) if measured else None,
        return_min=round(km * _draw(rng, 1.6, 2.3), 1) if measured else None,
        loaded_energy_factor=round(1 + climb * (2.2 if climb < 0 else 0.7), 2),
        empty_energy_factor=round(1 - 0.9 * climb, 2),
    )


def _fleet(rng: np.random.Generator, n_trucks: int) -> list[TruckType]:
    powers = [["electric"], ["electric", "diesel"], ["electric", "electric", "diesel"]]
    chosen = powers[rng.choice(3, p=[0.2, 0.5, 0.3])]
    counts = 1 + rng.multinomial(n_trucks - len(chosen), [1 / len(chosen)] * len(chosen))
    return [
        _truck(rng, f"T{n + 1}", int(count), is_electric=power == "electric")
        for n, (power, count) in enumerate(zip(chosen, counts, strict=True))
    ]


def _truck(rng: np.random.Generator, name: str, count: int, is_electric: bool) -> TruckType:
    payload_t = _draw(rng, 40, 110, 0)
    loaded_per_km = payload_t * (_draw(rng, 0.05, 0.07, 3) if is_electric else 0.014)
    battery_kwh = payload_t * _draw(rng, 5, 8, 0)
    return TruckType(
        name=name,
        count=count,
        payload_t=payload_t,
        loaded_kmh=_draw(rng, 17, 26, 0),
        empty_kmh=_draw(rng, 28, 38, 0),
        power="electric" if is_electric else "diesel",
        loaded_per_km=round(loaded_per_km, 2),
        empty_per_km=round(loaded_per_km / 2, 2),
        battery_kwh=battery_kwh if is_electric else None,
        reserve_kwh=round(0.15 * battery_kwh) if is_electric else 0,
        start_kwh=round(0.7 * battery_kwh) if is_electric and rng.random() < 0.3 else None,
        labour_per_h=_draw(rng, 30, 60, 0),
        cost_per_shift=round(payload_t * _draw(rng, 3, 7)),
        maintenance_per_km=_draw(rng, 0.5, 1.5),
        maintenance_min=float(rng.choice([0, 10, 20])),
    )


def _chargers(rng: np.random.Generator, dumps: list[Dump]) -> list[Charger]:
    sure = dumps[rng.integers(len(dumps))]
    return [
        Charger(
            name=f"{dump.name}-C",
            dump=dump.name,
            km=_draw(rng, 0, 0.6),
            piles=int(rng.integers(2, 5)),
            power_kw=float(rng.choice([240, 300, 400, 600])),
        )
        for dump in dumps
        if rng.random() < 0.6 or dump is sure
    ]


def _stop(rng: np.random.Generator, places: list[str], shift_min: float) -> Downtime:
    start_min = _draw(rng, 0, shift_min - 60, -1)
    where = places[rng.integers(len(places))]
    return Downtime(where=where, start_min=start_min, end_min=start_min + _draw(rng, 20, 60, -1))


def _with_demand(rng: np.random.Generator, layout: Scenario, scale: int) -> Scenario | None:
    """Split a demand between the dumps at random. None if it comes to too few or many trips."""
    parts = rng.uniform(0.5, 1.5, len(layout.dumps))
    parts /= parts.sum()
    demand_t = _draw(rng, *DEMAND_SHARE, 2) * _most_tonnes(layout, parts)
    counts = [truck.count for truck in layout.trucks]
    trips = demand_t / np.average([truck.payload_t for truck in layout.trucks], weights=counts)
    fewest, most = TRIPS if scale == 1 else (450 * scale, 550 * scale)
    if not fewest <= trips <= most:
        return None
    dumps = []
    for dump, part in zip(layout.dumps, parts, strict=True):
        min_t = round(float(part * demand_t), -2)
        max_t = round(min_t * _draw(rng, 1.3, 2.5), -2) if rng.random() < 0.5 else inf
        dumps.append(dump.model_copy(update={"min_t": min_t, "max_t": max_t}))
    return layout.model_copy(update={"dumps": tuple(dumps)})


def _most_tonnes(mine: Scenario, parts: Floats) -> float:
    """The most that fractional trips can carry, with each dump getting at least its part."""
    model = Relaxation(mine, for_search=True)
    carried = model.program.variable()
    for dump, part in zip(mine.dumps, parts, strict=True):
        model.program.require(tonnes(model.trips_to[dump.name]) >= float(part) * carried)
    return -prove(model, -1 * carried, choices(model)).bound
