"""A plan's trips in about five bytes each, without loss. scripts/unpacking.js reads them.

Times would be most of the bytes, but nearly every stop starts either when its truck arrives or
when another stop ends. So a stop records which, and only the few other times are written out.
"""

import base64
import json
import zlib
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from problem.arrays import Bools, Floats, Ints
from problem.mine.evaluation.timeline import Ends, Timeline

_CHOICES = ("type", "truck", "charger", "pile", "maintains", "shovel", "dump", "bay", "turns_back")
_DUTIES = ("charger", "pile", "charge_start", "charge_min", "breaks")
_ON_ARRIVAL, _WRITTEN_OUT, _FIRST_STOP = 0, 1, 2
_QUICK = 4  # zlib's slower levels save little here


def pack_trips(times: Timeline) -> dict[str, str]:
    """The stops are numbered trip by trip: the charge if there is one, the load, the unload."""
    never = np.zeros_like(times.charges)
    is_made = np.c_[times.charges, ~never, ~never]
    opens_shift = np.c_[never, times.is_first, never][is_made]
    arrival, start, minutes = np.stack((times.pile, times.shovel, times.bay), axis=-1)[:, is_made]
    cues = _cues(start, start + minutes, on_arrival=(start == arrival) & ~opens_shift)
    held = times.trips["held_until"]
    return (
        _pack_duties(times.ends)
        | ({"held": _pack_array(held, "<f8")} if held.any() else {})
        | {
            "choices": _pack_array([times.trips[name] for name in _CHOICES], "<i2"),
            "cues": _pack_array(cues, "<i4"),
            "starts": _pack_array(start[cues == _WRITTEN_OUT], "<f8"),
            "charges": _pack_array(times.trips["charge_min"][times.charges], "<f8"),
        }
    )


def pack_json(value: Any) -> str:
    return _pack(json.dumps(value, separators=(",", ":"), allow_nan=False).encode())


def _pack_duties(ends: Ends) -> dict[str, str]:
    """A row a truck, unless none has a final charge or a break. They are too few to need cues."""
    if not ends.charges.any() and np.isnan(ends.duties["breaks"]).all():
        return {}
    return {"duties": _pack_array(np.column_stack([ends.duties[name] for name in _DUTIES]), "<f8")}


def _cues(start: Floats, end: Floats, on_arrival: Bools) -> Ints:
    by_end = np.argsort(end, kind="stable")
    late = np.flatnonzero(~on_arrival)
    ahead = by_end[np.searchsorted(end[by_end], start[late]).clip(max=len(end) - 1)]
    # A stop of no length could otherwise be its own cue.
    follows = (end[ahead] == start[late]) & (start[ahead] < start[late])
    cues = np.full(len(start), _ON_ARRIVAL)
    cues[late] = np.where(follows, _FIRST_STOP + ahead, _WRITTEN_OUT)
    return cues


def _pack_array(values: ArrayLike, stored_as: str) -> str:
    """Every value's first byte, then every second one, and so on: like bytes compress better."""
    array = np.array(values, stored_as)
    return _pack(array.view(np.uint8).reshape(-1, array.itemsize).T.tobytes())


def _pack(data: bytes) -> str:
    """Where the only repeats are runs of one byte, looking for others costs more than it saves."""
    by_runs = zlib.compressobj(strategy=zlib.Z_RLE)
    ways = zlib.compress(data, _QUICK), by_runs.compress(data) + by_runs.flush()
    return base64.b64encode(min(ways, key=len)).decode("ascii")
