"""A trip as plans hold it and run folders store it."""

from typing import NamedTuple, get_type_hints

import numpy as np


class Trip(NamedTuple):
    """A load, with the stops before it.

    Run folders store this, so it refers only to the scenario: `type`, `charger`, `shovel` and
    `dump` are rows of its tables. Trucks count from 1 within their type, bays and piles within
    their station. In a plan, each truck's trips stand together and in order.
    """

    type: int
    truck: int
    charger: int  # by the previous dump; -1 for no charge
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
PLAN_TRIP = np.dtype([(name, _STORED_AS[kind]) for name, kind in get_type_hints(Trip).items()])
