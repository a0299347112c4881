"""The limits on tonnages, loads and blends, as sums over trips that a change keeps up to date."""

from collections.abc import Iterator
from math import inf
from typing import NamedTuple

import numpy as np

from problem.compiled import compiled
from problem.mine.evaluation.tables import Mine
from problem.mine.records import INDEX, Row, Table, record

SUM = record(
    amount=float,
    least=float,
    most=float,
    per_load=float,  # so that an excess is counted in typical loads
    is_deviation=bool,  # then its excess is no violation, but adds to grade_dev
)
TERM = record(sum=INDEX, coefficient=float)
LANE_TERMS = record(first=INDEX, end=INDEX, blended_t=float)
TOTALS = record(
    broken=int,  # sums that are out of their limits
    excess=float,  # by how many loads
    deviation_t=float,
    blended_t=float,
    active_faces=int,
)
_ROUNDING = 1e-7
# Its lanes, what a trip on each adds, its limits, and whether it is a deviation.
_Sum = tuple[Table, Table, float, float, bool]


class Limits(NamedTuple):
    """The sums start with the faces' loads, the dumps' tonnes, and their deviations by element."""

    sums: Table
    terms: Table
    lanes: Table
    totals: Table  # one row


def new_limits(mine: Mine) -> Limits:
    """Those of a shift with no trips yet."""
    sums, terms = [], []
    for row, (lanes, coefficients, least, most, is_deviation) in enumerate(_sums(mine)):
        typical = np.abs(coefficients).mean() if coefficients.any() else 1
        per_load, room = (1, 0) if is_deviation else (1 / typical, _ROUNDING)
        sums.append((0, least - room, most + room, per_load, is_deviation))
        terms.append(np.c_[lanes, np.full(len(lanes), row), coefficients])
    listed = np.vstack(terms)
    listed = listed[listed[:, 0].argsort(kind="stable")]
    limits = Limits(
        np.array(sums, SUM),
        np.zeros(len(listed), TERM),
        np.zeros(len(mine.lanes), LANE_TERMS),
        np.zeros(1, TOTALS),
    )
    limits.terms["sum"], limits.terms["coefficient"] = listed[:, 1], listed[:, 2]
    ends = listed[:, 0].searchsorted(np.arange(len(mine.lanes) + 1))
    limits.lanes["first"], limits.lanes["end"] = ends[:-1], ends[1:]
    limits.lanes["blended_t"] = (
        mine.lanes["payload_t"] * mine.dumps["is_blended"][mine.lanes["dump"]]
    )
    return limits


def _sums(mine: Mine) -> Iterator[_Sum]:
    payload_t, faces = mine.lanes["payload_t"], mine.lanes["face"]
    for face, most in enumerate(mine.max_loads):  # eq. 9
        lanes = np.flatnonzero((faces == face) & (payload_t > 0))
        yield lanes, np.ones(len(lanes)), -inf, most, False
    dump_lanes = [np.arange(dump["first_lane"], dump["end_lane"]) for dump in mine.dumps]
    for dump, lanes in zip(mine.dumps, dump_lanes, strict=True):  # eq. 6 and 7
        yield lanes, payload_t[lanes], dump["min_t"], dump["max_t"], False
    yield from _deviations(mine, dump_lanes)
    for stock in np.flatnonzero(mine.stock_t < inf):  # eq. 8
        lanes = np.flatnonzero(mine.lanes["stock"] == stock)
        yield lanes, payload_t[lanes], -inf, mine.stock_t[stock], False
    for row, lanes in enumerate(dump_lanes):
        offs = mine.off_target[faces[lanes], row].T
        for off, blend in zip(offs, mine.blends[row], strict=True):
            for side, most in zip((1, -1), blend["most"], strict=True):
                if (side * off > most).any():  # eq. 10
                    yield lanes, payload_t[lanes] * (side * off - most), -inf, 0, False


def _deviations(mine: Mine, dump_lanes: list[Table]) -> Iterator[_Sum]:
    for row, lanes in enumerate(dump_lanes):
        offs = mine.off_target[mine.lanes["face"][lanes], row].T * mine.lanes["payload_t"][lanes]
        for off, blend in zip(offs, mine.blends[row], strict=True):
            if blend["is_targeted"] and off.any():
                yield lanes, off, 0, 0, True
            else:  # it keeps its place, and is summed only for the hourly blend
                summed = len(lanes) * mine.dumps["hourly_blend"][row]
                yield lanes[:summed], off[:summed], -inf, inf, False


@compiled
def clear(limits: Limits) -> None:
    totals = limits.totals[0]
    totals.broken = totals.active_faces = 0
    totals.excess = totals.deviation_t = totals.blended_t = 0.0
    for row in range(len(limits.sums)):
        limits.sums[row].amount = 0.0
        _count(totals, limits.sums[row], 1)


@compiled
def add_trips(mine: Mine, limits: Limits, lane: int, trips: int) -> None:
    """So many on that lane, or fewer if the number is negative."""
    totals, loads = limits.totals[0], limits.sums[mine.lanes[lane].face]
    totals.active_faces -= loads.amount > 0
    totals.blended_t += trips * limits.lanes[lane].blended_t
    for row in range(limits.lanes[lane].first, limits.lanes[lane].end):
        own = limits.sums[limits.terms[row].sum]
        _count(totals, own, -1)
        own.amount += trips * limits.terms[row].coefficient
        _count(totals, own, 1)
    totals.active_faces += loads.amount > 0


@compiled
def tonnes_sum(mine: Mine, limits: Limits, dump: int) -> Row:
    return limits.sums[len(mine.max_loads) + dump]


@compiled
def deviation_sum(mine: Mine, limits: Limits, dump: int, element: int) -> Row:
    first = len(mine.max_loads) + len(mine.dumps)
    return limits.sums[first + dump * mine.blends.shape[1] + element]


@compiled
def violation(mine: Mine, totals: Row) -> float:
    """Roughly in loads, and at least a half. It is 0 only if every limit is kept."""
    faces = max(totals.active_faces - mine.max_active_faces, 0) + (totals.active_faces == 0)
    return float((totals.broken / 2 + totals.excess if totals.broken else 0.0) + 10 * faces)


@compiled
def _count(totals: Row, own: Row, times: int) -> None:
    excess = max(own.least - own.amount, own.amount - own.most)
    if own.is_deviation:
        totals.deviation_t += times * excess
    elif excess > 0:
        totals.broken += times
        totals.excess += times * excess * own.per_load
