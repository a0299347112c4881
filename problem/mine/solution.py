"""A solution: each truck's trips, with their times."""

import zlib
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self, get_type_hints

import msgpack
import numpy as np

from problem.arrays import Bools, Floats
from problem.mine.evaluation.tables import TRIP, Mine
from problem.mine.records import NONE, Table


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


_STORED_AS = {int: "<i4", float: "<f8", bool: "?"}
FIELDS = [(name, np.dtype(_STORED_AS[hint]).str) for name, hint in get_type_hints(Trip).items()]
_AS_LOGGED = ("charge_start", "charge_min", "maintains", "load_start", "unload_start")


@dataclass(frozen=True, eq=False)
class Solution:
    """`trips` has the fields of `Trip`. Each truck's rows stand together and in order."""

    trips: Table

    def __len__(self) -> int:
        return len(self.trips)

    @property
    def is_first(self) -> Bools:
        """Whether each trip is its truck's first."""
        types, trucks = (np.diff(self.trips[name], prepend=NONE) for name in ("type", "truck"))
        return np.asarray((types != 0) | (trucks != 0))

    def to_bytes(self) -> bytes:
        """Msgpack: a list with a zlib-compressed little-endian array for each of `FIELDS`."""
        columns = [zlib.compress(self.trips[name].tobytes()) for name, _ in FIELDS]
        return bytes(msgpack.packb(columns))

    @classmethod
    def from_bytes(cls, packed: bytes, fields: Sequence[tuple[str, str]] = FIELDS) -> Self:
        """The inverse of `to_bytes`. `fields` are the names and types that it was packed with."""
        columns = {
            name: np.frombuffer(zlib.decompress(data), dtype)
            for (name, dtype), data in zip(fields, msgpack.unpackb(packed), strict=True)
        }
        trips = np.empty(len(columns["truck"]), FIELDS)
        for name, _ in FIELDS:
            trips[name] = columns[name]
        return cls(trips)

    @classmethod
    def from_log(cls, mine: Mine, log: Table) -> Self:
        """From compiled code's delivered trips, in which each truck's are in order."""
        log = log[np.argsort(log["truck"], kind="stable")]
        lanes, charges = mine.lanes[log["lane"]], log["charger"] != NONE
        charger = log["charger"][charges]
        trips = np.zeros(len(log), FIELDS)
        for field in _AS_LOGGED:
            trips[field] = log[field]
        trips["type"], trips["dump"], trips["charger"] = lanes["type"], lanes["dump"], NONE
        for truck_type in np.unique(lanes["type"]):
            own = lanes["type"] == truck_type
            trips["truck"][own] = 1 + np.unique(log["truck"][own], return_inverse=True)[1]
        trips["shovel"] = mine.shovel_rows[log["shovel"]]
        trips["bay"] = 1 + log["bay"] - mine.dumps["first_server"][lanes["dump"]]
        trips["charger"][charges] = mine.charger_rows[charger]
        trips["pile"][charges] = 1 + log["pile"][charges] - mine.chargers["first_server"][charger]
        return cls(trips)

    def to_log(self, mine: Mine) -> Table:
        """The inverse of `from_log`: the trips truck by truck, with trucks numbered from 0."""
        trips, is_first, charges = self.trips, self.is_first, self.trips["charger"] != NONE
        charger = np.argsort(mine.charger_rows)[trips["charger"][charges]]
        log = np.zeros(len(trips), TRIP)
        for field in _AS_LOGGED:
            log[field] = trips[field]
        log["truck"], log["is_delivered"] = is_first.cumsum() - 1, True
        log["origin"] = np.where(is_first, len(mine.dumps), np.roll(trips["dump"], 1))
        log["shovel"] = np.argsort(mine.shovel_rows)[trips["shovel"]]
        group = np.searchsorted(mine.shovel_groups["end_server"], log["shovel"], side="right")
        log["lane"] = mine.lane_of[trips["type"], group, trips["dump"]]
        log["bay"] = mine.dumps["first_server"][trips["dump"]] + trips["bay"] - 1
        log["charger"] = log["pile"] = NONE
        log["charger"][charges] = charger
        log["pile"][charges] = mine.chargers["first_server"][charger] + trips["pile"][charges] - 1
        log["kwh"] = _drawn_kwh(mine, log)
        return log


def _drawn_kwh(mine: Mine, log: Table) -> Floats:
    """What each trip's drives draw. Regeneration stops when a battery is full."""
    lanes, charges = mine.lanes[log["lane"]], log["charger"] != NONE
    charger = log["charger"][charges]
    kwh = np.zeros((len(log), 5))  # to the charger, at it, back, to the face, to the dump
    kwh[charges, 0] = kwh[charges, 2] = mine.detours["kwh"][lanes["type"][charges], charger]
    kwh[charges, 1] = -log["charge_min"][charges] * mine.chargers["kwh_per_min"][charger]
    kwh[:, 3] = mine.returns["kwh"][lanes["type"], log["origin"], lanes["face"]]
    kwh[:, 4] = lanes["haul"]["kwh"]
    drawn = kwh.sum(axis=1) - kwh[:, 1]
    for truck in np.unique(log["truck"]):
        own = log["truck"] == truck
        model = mine.truck_types[lanes["type"][own][0]]
        over_full = model["start_kwh"] - model["full_kwh"] - kwh[own].cumsum()
        spilled = np.diff(np.maximum.accumulate(over_full.clip(min=0)), prepend=0)
        drawn[own] += spilled.reshape(-1, kwh.shape[1]).sum(axis=1)
    return np.asarray(drawn)
