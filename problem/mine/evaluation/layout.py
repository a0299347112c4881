"""Lays a scenario out as the simulator's tables."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import accumulate
from math import inf
from typing import Any

import numpy as np

from problem.arrays import Floats
from problem.mine.construction.simd import ROUNDING
from problem.mine.evaluation import tables as schema
from problem.mine.evaluation.rule_layout import (
    grades_off_target,
    lay_out_blends,
    lay_out_breaks,
    lay_out_tariffs,
    lay_out_units,
)
from problem.mine.evaluation.tables import Mine
from problem.mine.evaluation.variants import with_timed_rules
from problem.mine.legs import (
    ending_kwh,
    escape_kwh,
    haul_leg,
    level_leg,
    load_minutes,
    return_leg,
    starting_kwh,
    usable_kwh,
)
from problem.mine.payloads import round_up
from problem.mine.rates import priced, rate_table
from problem.mine.records import NONE, Row, Table, table
from problem.mine.roads import haul_roads
from problem.mine.rules import (
    can_load,
    fixed_minutes,
    grid_draw_kw,
    has_timed_rules,
    hours,
    is_hourly,
    usable_chargers,
)
from problem.mine.scenario import Charger, Dump, Scenario, TruckType
from problem.mine.shovels import shovel_groups

Fields = dict[str, Any]

_UNLIMITED_LOADS = 2**40


def lay_out(scenario: Scenario) -> Mine:
    faces, trucks = scenario.faces, scenario.trucks
    dump_row = {dump.name: row for row, dump in enumerate(scenario.dumps)}
    chargers = sorted(usable_chargers(scenario), key=lambda charger: dump_row[charger.dump])
    servers = _Servers(scenario)
    face_row = {face.name: row for row, face in enumerate(faces)}
    groups = [
        servers.station([{shovel.name, shovel.face} for shovel in group])
        | {"face": face_row[group[0].face]}
        for group in shovel_groups(scenario).values()
    ]
    stock_t = np.array([face.ore_t for face in faces] + [face.waste_t for face in faces], float)
    lanes = table(schema.LANE, _lanes(scenario, stock_t))
    dumps = [
        servers.station([{dump.name}] * dump.bays) | _dump(scenario, row, lanes, stock_t)
        for row, dump in enumerate(scenario.dumps)
    ]
    charging_stations = [
        servers.station([{charger.name}] * charger.piles) | _charger(charger, trucks)
        for charger in chargers
    ]
    units = lay_out_units(scenario, servers.windows)
    first_units = accumulate((truck.count for truck in trucks), initial=0)
    off_target = grades_off_target(scenario)
    lane_of = np.full((len(scenario.trucks), len(groups), len(dumps)), NONE)
    lane_of[lanes["type"], lanes["group"], lanes["dump"]] = np.arange(len(lanes))
    rates, returns = rate_table(scenario), _returns(scenario)
    shovel_row = {shovel.name: row for row, shovel in enumerate(scenario.shovels)}
    shovels = [shovel for group in shovel_groups(scenario).values() for shovel in group]
    mine = Mine(
        shift_min=float(scenario.shift_min),
        deadline=scenario.shift_min * (1 + ROUNDING),
        max_active_faces=scenario.max_active_faces or len(faces),
        has_timed_rules=False,
        grid_kw=float(scenario.grid_kw),
        whole_hours=hours(scenario)[0],
        hours=hours(scenario)[1] * any(map(is_hourly, scenario.dumps)),
        rates=rates,
        prices=table(schema.PRICES, [_prices(scenario, rates[0])]),
        truck_types=table(schema.TRUCK_TYPE, map(_truck_type, trucks, rates["cost"], first_units)),
        shovel_groups=table(schema.SHOVEL_GROUP, groups),
        dumps=table(schema.DUMP, dumps),
        chargers=table(schema.CHARGER, charging_stations),
        stations=table(schema.STATION, groups + dumps + charging_stations),
        servers=table(schema.SERVER, servers.rows),
        units=units,
        downtime=np.array(servers.windows, schema.WINDOW),
        breaks=lay_out_breaks(scenario),
        tariffs=lay_out_tariffs(scenario),
        lanes=lanes,
        lane_of=lane_of,
        returns=returns,
        return_cost_min=_cost_min(returns, rates),
        detours=np.array([[level_leg(t, c.km) for c in chargers] for t in trucks], schema.LEG),
        escape_kwh=np.array([escape_kwh(scenario, truck) for truck in trucks], float),
        stock_t=stock_t,
        max_loads=np.array(
            [_UNLIMITED_LOADS if face.max_loads is None else face.max_loads for face in faces]
        ),
        off_target=off_target,
        blends=lay_out_blends(scenario, lanes, off_target),
        shovel_rows=np.array([shovel_row[shovel.name] for shovel in shovels]),
        charger_rows=np.array([scenario.chargers.index(own) for own in chargers], np.int64),
    )
    return with_timed_rules(mine, has_timed_rules(scenario))


class _Servers:
    """Numbers shovels, bays and piles as their stations are added, and gathers their downtime."""

    def __init__(self, scenario: Scenario) -> None:
        self.rows: list[Fields] = []
        self.windows: list[tuple[float, float]] = []
        self._downtime = defaultdict(list)
        for stop in scenario.downtime:
            self._downtime[stop.where].append((stop.start_min, stop.end_min))

    def station(self, stopped_by: list[set[str]]) -> Fields:
        """Adds a server for each set of names whose downtime stops it."""
        first_server, windows_before = len(self.rows), len(self.windows)
        for names in stopped_by:
            first_window = len(self.windows)
            self.windows += sorted(window for name in names for window in self._downtime[name])
            self.rows.append({"first_window": first_window, "end_window": len(self.windows)})
        return {
            "first_server": first_server,
            "end_server": len(self.rows),
            "has_downtime": len(self.windows) > windows_before,
        }


def _returns(scenario: Scenario) -> Table:
    face_row = {face.name: row for row, face in enumerate(scenario.faces)}
    dump_row = {dump.name: row for row, dump in enumerate(scenario.dumps)}
    legs = np.zeros((len(scenario.trucks), len(dump_row) + 1, len(face_row)), schema.LEG)
    legs["minutes"] = inf
    for truck_type, truck in enumerate(scenario.trucks):
        for road in scenario.roads:
            legs[truck_type, dump_row[road.dump], face_row[road.face]] = return_leg(truck, road)
        legs[truck_type, -1] = [level_leg(truck, face.start_km) for face in scenario.faces]
    return legs


def _prices(scenario: Scenario, rates: Row) -> Fields:
    return {
        "per_kwh": rates["energy_cost"]["kwh"],
        "per_litre": rates["energy_cost"]["litre"],
        "kg_per_kwh": rates["co2_kg"]["kwh"],
        "kg_per_litre": rates["co2_kg"]["litre"],
        "per_kg": scenario.prices.carbon_per_kg,
    }


def _cost_min(returns: Table, rates: Table) -> Floats:
    """Where driving costs nothing, its minutes stand in."""
    rate = rates["cost"][:, None, None]
    cost = priced(rate, kwh=returns["kwh"], litre=returns["litres"], km=returns["km"]).clip(min=0)
    minutes = np.nan_to_num(returns["minutes"], posinf=0)
    return np.array(
        [
            own * own_min.sum() / own.sum() if own.any() else own_min
            for own, own_min in zip(cost, minutes, strict=True)
        ]
    )


def _truck_type(truck: TruckType, cost: Row, first_unit: int) -> Fields:
    has_battery = usable_kwh(truck) < inf
    return {
        "available": truck.count,
        "full_kwh": usable_kwh(truck) if has_battery else 0.0,
        "start_kwh": starting_kwh(truck) if has_battery else 0.0,
        "end_kwh": ending_kwh(truck),
        "first_unit": first_unit,
        "maintenance_min": truck.maintenance_min,
        "labour_per_min": cost["minute"],
        "cost_per_shift": cost["truck"],
        "maintenance_per_km": cost["km"],
    }


def _charger(charger: Charger, trucks: Sequence[TruckType]) -> Fields:
    largest_kwh = max((kwh for truck in trucks if (kwh := usable_kwh(truck)) < inf), default=1)
    swap_min, draw_kw = charger.swap_min, grid_draw_kw(charger)
    return {
        "kwh_per_min": largest_kwh / swap_min if swap_min else draw_kw / 60,
        "fixed_min": fixed_minutes(charger),
        "is_swap": bool(swap_min),
        "draw_kw": draw_kw,
    }


def _lanes(scenario: Scenario, stock_t: Floats) -> Iterator[Fields]:
    roads = {(road.face, road.dump): road for road in haul_roads(scenario)}
    face_row = {face.name: row for row, face in enumerate(scenario.faces)}
    shovels = [group[0] for group in shovel_groups(scenario).values()]
    for dump_row, dump in enumerate(scenario.dumps):
        for group, shovel in enumerate(shovels):
            face, road = face_row[shovel.face], roads.get((shovel.face, dump.name))
            stock = face if dump.material == "ore" else len(face_row) + face
            for truck_type, truck in enumerate(scenario.trucks):
                fits = truck.payload_t <= min(stock_t[stock], _max_t(scenario, dump))
                if road and truck.count and fits and can_load(shovel, truck):
                    yield {
                        "type": truck_type,
                        "group": group,
                        "face": face,
                        "dump": dump_row,
                        "stock": stock,
                        "payload_t": truck.payload_t,
                        "load_min": load_minutes(shovel, truck),
                        "unload_min": dump.unload_min,
                        "haul": haul_leg(truck, road),
                    }


def _dump(scenario: Scenario, row: int, lanes: Table, stock_t: Floats) -> Fields:
    dump = scenario.dumps[row]
    first_lane, end_lane = np.searchsorted(lanes["dump"], [row, row + 1])
    earlier_dumps = {earlier.name for earlier in scenario.dumps[:row]}
    chargers = usable_chargers(scenario)
    first_charger = sum(charger.dump in earlier_dumps for charger in chargers)
    deliverable_t = _deliverable_t(scenario, dump, lanes[first_lane:end_lane], stock_t)
    payloads = set(lanes["payload_t"][first_lane:end_lane].tolist())
    hourly_min_t = dump.hourly_min_t and round_up(dump.hourly_min_t, payloads)
    min_t, max_t = max(dump.min_t, hours(scenario)[0] * hourly_min_t), _max_t(scenario, dump)
    return {
        "asked_t": dump.min_t,
        "min_t": min_t,
        "max_t": max_t,
        "most_t": max(min_t, min(max_t, deliverable_t)),
        "hourly_min_t": hourly_min_t,
        "hourly_max_t": dump.hourly_max_t,
        "is_hourly": is_hourly(dump),
        "hourly_blend": dump.hourly_blend,
        "is_ore": dump.material == "ore",
        "is_blended": bool(dump.grade_target),
        "first_lane": first_lane,
        "end_lane": end_lane,
        "first_charger": first_charger,
        "end_charger": first_charger + sum(c.dump == dump.name for c in chargers),
    }


def _max_t(scenario: Scenario, dump: Dump) -> float:
    whole, begun = hours(scenario)
    return min(dump.max_t, whole * dump.hourly_max_t if whole == begun else inf)


def _deliverable_t(scenario: Scenario, dump: Dump, lanes: Table, stock_t: Floats) -> float:
    """What the stock, shovels, fleet and bays could bring to this dump if they served no other."""
    if not len(lanes):
        return 0.0
    shovels = [len(group) for group in shovel_groups(scenario).values()]
    trucks = [truck.count for truck in scenario.trucks]
    loaded_min = lanes["load_min"] + lanes["haul"]["minutes"] + lanes["unload_min"]

    def rate(owner: str, owned: list[int], minutes: Floats) -> float:
        fastest = np.zeros(len(owned))
        np.maximum.at(fastest, lanes[owner], lanes["payload_t"] / minutes)
        return float((fastest * owned).sum())

    t_per_min = min(
        rate("group", shovels, lanes["load_min"]),
        rate("type", trucks, loaded_min),
        dump.bays * lanes["payload_t"].max() / dump.unload_min if dump.unload_min else inf,
    )
    return min(t_per_min * scenario.shift_min, float(stock_t[np.unique(lanes["stock"])].sum()))
