"""A solution: each truck's trips, with their times."""

import zlib
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Self, get_type_hints

import msgpack
import numpy as np

from problem.arrays import Bools, Floats, Ints
from problem.mine.evaluation.tables import DUTY, TRIP, Log, Mine
from problem.mine.records import NONE, Table, column
from problem.mine.scenario import Scenario


class Trip(NamedTuple):
    """A load, with the stops before it.

    Run folders store this, so it refers only to the scenario: `type`, `charger`, `shovel` and
    `dump` are rows of its tables. Trucks count from 1 within their type, bays and piles within
    their station.
    """

    type: int
    truck: int
    charger: int  # by the previous dump; NONE for no charge
    pile: int
    charge_start: float
    charge_min: float
    maintains: bool  # on reaching the face
    shovel: int
    load_start: float
    dump: int
    bay: int
    unload_start: float
    # How local search came by those times, for when it takes the plan up again.
    top_up: int = 0
    pause_min: int = 0
    # Only a replan sets these.
    held_until: float = 0.0  # it sets out no sooner, having stood idle
    turns_back: bool = False  # it leaves a face that is down at `load_start`, and drives back empty


Fields = Sequence[tuple[str, str]]

_STORED_AS = {int: "<i4", float: "<f8", bool: "?"}
FIELDS = [(name, np.dtype(_STORED_AS[hint]).str) for name, hint in get_type_hints(Trip).items()]
# A truck's final charge, as a trip's, and when it starts each of the scenario's breaks, or NaN.
_CHARGE = ("charger", "pile", "charge_start", "charge_min", "top_up")
DUTY_FIELDS = [
    *((name, dict(FIELDS)[name]) for name in _CHARGE),
    ("breaks", "(16,)<f8"),
]
_AS_LOGGED = ("maintains", "load_start", "unload_start", "pause_min")


@dataclass(frozen=True, eq=False)
class Solution:
    """`trips` has the fields of `Trip`. Each truck's rows stand together and in order.

    `duties` has `DUTY_FIELDS` for each truck in that order. It is empty if there are none to keep.
    """

    trips: Table
    duties: Table = field(default_factory=lambda: np.zeros(0, DUTY_FIELDS))

    def __len__(self) -> int:
        return len(self.trips)

    @property
    def is_first(self) -> Bools:
        """Whether each trip is its truck's first."""
        types, trucks = (np.diff(self.trips[name], prepend=NONE) for name in ("type", "truck"))
        return np.asarray((types != 0) | (trucks != 0))

    @property
    def shovel_changes(self) -> int:
        loads = Solution(self.trips[~self.trips["turns_back"]])
        return int(np.count_nonzero(np.diff(loads.trips["shovel"])[~loads.is_first[1:]]))

    def tonnes_by_trip(self, scenario: Scenario) -> Floats:
        payloads = column(scenario.trucks, "payload_t")
        return np.asarray(payloads[self.trips["type"]] * ~self.trips["turns_back"])

    def tonnes_by_dump(self, scenario: Scenario) -> Floats:
        tonnes = self.tonnes_by_trip(scenario)
        return np.bincount(self.trips["dump"], tonnes, len(scenario.dumps)).astype(float)

    def with_duties(self) -> Self:
        """With blank ones, if it has none."""
        if len(self.duties):
            return self
        blank = np.zeros(np.count_nonzero(self.is_first), DUTY_FIELDS)
        blank["charger"], blank["breaks"] = NONE, np.nan
        return type(self)(self.trips, blank)

    def renumbered(self, types: Ints, trucks: Ints) -> Self:
        """With these for each trip, and in their order."""
        trips, is_first = self.trips.copy(), self.is_first
        trips["type"], trips["truck"] = types, trucks
        order = np.lexsort((trucks[is_first], types[is_first]))[: len(self.duties)]
        return type(self)(trips[np.lexsort((trucks, types))], self.duties[order])

    def to_bytes(self) -> bytes:
        """Msgpack: a list with a zlib-compressed little-endian array for each field."""
        tables = [self.trips, self.duties] if len(self.duties) else [self.trips]
        columns = (own[name] for own in tables for name in own.dtype.names or ())
        return bytes(msgpack.packb([zlib.compress(values.tobytes()) for values in columns]))

    @classmethod
    def from_bytes(cls, packed: bytes, fields: Fields = FIELDS) -> Self:
        """The inverse of `to_bytes`. `fields` are those of the trips that it was packed with."""
        columns = list(map(zlib.decompress, msgpack.unpackb(packed)))
        if len(columns) > len(fields):  # a checkpoint does not say how many fields its trips have
            fields = fields[: len(columns) - len(DUTY_FIELDS)]
        trips, duties = _table(FIELDS, fields, columns), columns[len(fields) :]
        return cls(trips, _table(DUTY_FIELDS, DUTY_FIELDS, duties)) if duties else cls(trips)

    @classmethod
    def from_log(cls, mine: Mine, log: Log) -> Self:
        logged = log.trips[np.argsort(log.trips["truck"], kind="stable")]
        lanes, trips = mine.lanes[logged["lane"]], _charges_from(mine, logged, FIELDS)
        for name in _AS_LOGGED:
            trips[name] = logged[name]
        trips["type"], trips["dump"] = lanes["type"], lanes["dump"]
        trips["turns_back"] = lanes["payload_t"] == 0
        for truck_type in np.unique(lanes["type"]):
            own = lanes["type"] == truck_type
            trips["truck"][own] = 1 + np.unique(logged["truck"][own], return_inverse=True)[1]
        trips["shovel"] = mine.shovel_rows[logged["shovel"]]
        trips["bay"] = 1 + logged["bay"] - mine.dumps["first_server"][lanes["dump"]]
        if not len(log.duties):
            return cls(trips)
        used = log.duties[np.unique(logged["truck"])]
        duties = _charges_from(mine, used, DUTY_FIELDS)
        duties["breaks"] = np.nan
        duties["breaks"][:, mine.breaks["row"]] = used["break_starts"][:, : len(mine.breaks)]
        numbers = mine.units["number"][log.duties["unit"][logged["truck"]]]
        return cls(trips, duties).renumbered(trips["type"], numbers)

    def to_log(self, mine: Mine) -> Log:
        """The inverse of `from_log`: the trips truck by truck, with trucks numbered from 0."""
        trips, is_first = self.trips, self.is_first
        log = Log(_charges_to(mine, trips, TRIP), _charges_to(mine, self.duties, DUTY))
        logged, duties = log
        for name in _AS_LOGGED:
            logged[name] = trips[name]
        logged["truck"], logged["is_delivered"] = is_first.cumsum() - 1, True
        logged["origin"] = np.where(is_first, len(mine.dumps), np.roll(trips["dump"], 1))
        logged["shovel"] = np.argsort(mine.shovel_rows)[trips["shovel"]]
        group = np.searchsorted(mine.shovel_groups["end_server"], logged["shovel"], side="right")
        logged["lane"] = mine.lane_of[trips["type"], group, trips["dump"]]
        for lane in np.flatnonzero(mine.lanes["payload_t"] == 0):
            loaded = mine.lane_of[mine.lanes[["type", "group", "dump"]][lane].item()]
            logged["lane"][trips["turns_back"] & (logged["lane"] == loaded)] = lane
        logged["bay"] = mine.dumps["first_server"][trips["dump"]] + trips["bay"] - 1
        for duty, first in zip(duties, trips[is_first], strict=False):
            unit = mine.truck_types["first_unit"][first["type"]]
            duty["unit"] = unit + (mine.units["number"][unit:] == first["truck"]).argmax()
        duties["break_starts"] = np.nan
        duties["break_starts"][:, : len(mine.breaks)] = self.duties["breaks"][:, mine.breaks["row"]]
        _follow_batteries(mine, log)
        return log


def _table(wanted: Fields, stored: Fields, columns: list[bytes]) -> Table:
    """An older solution lacks the last fields, which are then 0."""
    values = {
        name: np.frombuffer(data, kind) for (name, kind), data in zip(stored, columns, strict=False)
    }
    table = np.zeros(len(values["charge_min"]), list(wanted))
    for name in values:
        table[name] = values[name]
    return table


def _charges_from(mine: Mine, logged: Table, fields: Fields) -> Table:
    rows, charges = np.zeros(len(logged), list(fields)), logged["charger"] != NONE
    for name in _CHARGE:
        rows[name] = logged[name]
    charger, rows["pile"] = logged["charger"][charges], 0
    rows["charger"][charges] = mine.charger_rows[charger]
    rows["pile"][charges] = 1 + logged["pile"][charges] - mine.chargers["first_server"][charger]
    return rows


def _charges_to(mine: Mine, rows: Table, dtype: np.dtype[Any]) -> Table:
    logged, charges = np.zeros(len(rows), dtype), rows["charger"] != NONE
    for name in _CHARGE:
        logged[name] = rows[name]
    order = np.argsort(mine.charger_rows)
    charger = order[np.searchsorted(mine.charger_rows, rows["charger"][charges], sorter=order)]
    logged["charger"][charges], logged["pile"] = charger, NONE
    logged["pile"][charges] = mine.chargers["first_server"][charger] + rows["pile"][charges] - 1
    return logged


def _follow_batteries(mine: Mine, log: Log) -> None:
    """Fills in what the drives draw and the charges add. A full battery takes no more."""
    for truck in np.unique(log.trips["truck"]):
        rows = np.flatnonzero(log.trips["truck"] == truck)
        trips, duty = log.trips[rows], log.duties[truck : truck + 1]
        lanes = mine.lanes[trips["lane"]]
        truck_type = lanes["type"][0]
        model, trip_count = mine.truck_types[truck_type], len(rows)
        chargers = np.append(trips["charger"], duty["charger"])
        minutes, charges = np.append(trips["charge_min"], duty["charge_min"]), chargers != NONE
        used = mine.chargers[chargers[charges]]
        flowing_kwh = (minutes[charges] - used["fixed_min"]) * used["kwh_per_min"]
        kwh = np.zeros((len(chargers), 5))  # to the charger, at it, back, to the face, to the dump
        kwh[charges, 0] = kwh[charges, 2] = mine.detours["kwh"][truck_type, chargers[charges]]
        kwh[charges, 1] = -np.where(used["is_swap"], model["full_kwh"], flowing_kwh)
        kwh[:trip_count, 3] = mine.returns["kwh"][truck_type, trips["origin"], lanes["face"]]
        kwh[:trip_count, 4], kwh[trip_count:, 2] = lanes["haul"]["kwh"], 0
        over_full = model["start_kwh"] - model["full_kwh"] - kwh.cumsum()
        kwh += np.diff(np.maximum.accumulate(over_full.clip(min=0)), prepend=0).reshape(kwh.shape)
        charged, drawn = -kwh[:, 1], kwh.sum(axis=1) - kwh[:, 1]
        drawn[trip_count - 1] += drawn[trip_count:].sum()
        log.trips["charge_kwh"][rows], duty["charge_kwh"] = (
            charged[:trip_count],
            charged[trip_count:],
        )
        log.trips["kwh"][rows] = drawn[:trip_count]
