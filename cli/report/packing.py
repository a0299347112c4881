"""A plan's trips in about three bytes each, without loss. scripts/unpacking.js reads them.

Times would be most of the bytes, but nearly every stop starts either when its truck arrives or
when another stop ends. So a stop records which, and only the few other times are written out.
"""

import base64
import json
import zlib
from typing import Any

import numpy as np

from problem.arrays import Bools, Floats, Ints
from problem.mine.review import Work

_CHOICES = ("type", "truck", "charger", "pile", "maintains", "shovel", "dump", "bay")
_ON_ARRIVAL, _WRITTEN_OUT, _FIRST_STOP = 0, 1, 2
_QUICK = 1  # zlib's slower levels save little here


def pack_trips(work: Work) -> dict[str, str]:
    """The stops are numbered trip by trip: the charge if there is one, the load, the unload."""
    never = np.zeros_like(work.charges)
    is_made = np.c_[work.charges, ~never, ~never]
    opens_shift = np.c_[never, work.is_first, never][is_made]
    arrival, start, minutes = np.stack((work.pile, work.shovel, work.bay), axis=-1)[:, is_made]
    cues = _cues(start, start + minutes, on_arrival=(start == arrival) & ~opens_shift)
    return {
        "choices": _pack(np.array([work.trips[name] for name in _CHOICES], "<i2").tobytes()),
        "cues": _pack(cues.astype("<i4").tobytes()),
        "starts": _pack(start[cues == _WRITTEN_OUT].astype("<f8").tobytes()),
        "charges": _pack(work.trips["charge_min"][work.charges].tobytes()),
    }


def pack_json(value: Any) -> str:
    return _pack(json.dumps(value, separators=(",", ":"), allow_nan=False).encode())


def _cues(start: Floats, end: Floats, on_arrival: Bools) -> Ints:
    by_end = np.argsort(end, kind="stable")
    late = np.flatnonzero(~on_arrival)
    ahead = by_end[np.searchsorted(end[by_end], start[late]).clip(max=len(end) - 1)]
    # A stop of no length could otherwise be its own cue.
    follows = (end[ahead] == start[late]) & (start[ahead] < start[late])
    cues = np.full(len(start), _ON_ARRIVAL)
    cues[late] = np.where(follows, _FIRST_STOP + ahead, _WRITTEN_OUT)
    return cues


def _pack(data: bytes) -> str:
    return base64.b64encode(zlib.compress(data, _QUICK)).decode("ascii")
