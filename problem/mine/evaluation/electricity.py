"""Charging and the grid: what tariffs add to a charge, when there is room for it, and the peak."""

from math import inf

from problem.arrays import Floats, Ints
from problem.compiled import compiled
from problem.mine.evaluation.tables import ROUNDING_MIN, Mine
from problem.mine.records import Row

_EDGE_MIN = 1e-6  # a swap that starts this much before a tariff's edge is taken to start on it
# A switch packs its time above whether a pile starts or stops drawing, and above its charger.
_CHARGER_BITS, _TICKS_PER_MIN = 10, 2**20


@compiled
def surcharge(mine: Mine, charger: Row, start: float, minutes: float, kwh: float) -> float:
    """Over the base price. A swap's energy counts at its start, and a pile's as it flows."""
    money = 0.0
    for tariff in mine.tariffs:
        if charger.is_swap:
            within_kwh = kwh * (tariff.start <= start + _EDGE_MIN < tariff.end)
        else:
            first, last = (
                max(start + charger.fixed_min, tariff.start),
                min(start + minutes, tariff.end),
            )
            within_kwh = max(last - first, 0.0) * charger.kwh_per_min
        money += within_kwh * tariff.surcharge_per_kwh
    return money


@compiled
def after_grid_frees(mine: Mine, charger: Row, free_at: Floats, start: float) -> float:
    """The start itself if the grid has room then, and otherwise the next time worth trying.

    A pile counts as drawing until its last booking ends, so room that is found never shrinks.
    """
    drawn_kw, soonest, drawing = charger.draw_kw, inf, start + charger.fixed_min
    for other in mine.chargers:
        for pile in range(other.first_server, other.end_server):
            if free_at[pile] > drawing + ROUNDING_MIN and other.draw_kw:
                drawn_kw, soonest = drawn_kw + other.draw_kw, min(soonest, free_at[pile])
    is_full = drawn_kw > mine.grid_kw * (1 + 1e-12) and not charger.is_swap
    return float(soonest - charger.fixed_min) if is_full else start


@compiled
def note_draw(mine: Mine, charge: Row, switches: Ints, noted: int) -> int:
    """Adds a charge's two switches, and returns how many there are then."""
    on = int((charge.charge_start + mine.chargers[charge.charger].fixed_min) * _TICKS_PER_MIN)
    # It stops a tick early, so that rounding cannot make it overlap the next.
    off = int((charge.charge_start + charge.charge_min) * _TICKS_PER_MIN) - 1
    switches[noted] = (2 * on + 1) << _CHARGER_BITS | charge.charger
    switches[noted + 1] = 2 * off << _CHARGER_BITS | charge.charger
    return noted + 2


@compiled
def peak_kw(mine: Mine, switches: Ints) -> float:
    _shell_sort(switches)
    drawn_kw = most_kw = 0.0
    for switch in switches:
        kw = mine.chargers[switch % 2**_CHARGER_BITS].draw_kw
        drawn_kw += kw if switch >> _CHARGER_BITS & 1 else -kw
        most_kw = max(most_kw, drawn_kw)
    return most_kw


@compiled
def _shell_sort(keys: Ints) -> None:
    """numba's own sort allocates."""
    gap = len(keys)
    while gap > 1:
        gap = gap // 5 if gap > 64 else 1
        for first in range(gap, len(keys)):
            key, place = keys[first], first
            while place >= gap and keys[place - gap] > key:
                keys[place] = keys[place - gap]
                place -= gap
            keys[place] = key
