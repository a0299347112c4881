"""How the hourly limits and the breaks stand at the window's end.

Hours that have ended are seen exactly. The hour under way drifts from its limits at a growing
price, and what is left for the later ones must be able to keep theirs.
"""

from problem.compiled import called, compiled
from problem.mine.evaluation.feed import (
    FIRST_ELEMENT,
    ROUNDING_T,
    TONNES,
    lacking_t,
    loads_off,
    off_blend,
)
from problem.mine.evaluation.limits import deviation_sum, tonnes_sum
from problem.mine.local_search.annealing.state import Search
from problem.mine.records import Row
from problem.mine.rules import HOUR_MIN

_ANY_MISS = 0.5  # in loads, or the least of misses would never be worth mending
_LOAD_MIN = 10.0  # of a break's lateness, that count as a load


@called
def note_misses(search: Search, version: int, first_hour: int, end_min: float, misses: Row) -> None:
    """From that hour on, for a version that is driven until `end_min`."""
    mine, feed = search.mine, search.timetable.feed[version]
    misses.seen = misses.foreseen = misses.drift = 0.0
    for hold in search.timetable.holds[version]:
        misses.seen += _ANY_MISS + hold.late_min / _LOAD_MIN if hold.late_min else 0.0
    under_way = min(int(end_min / HOUR_MIN), mine.hours)
    for dump in range(len(mine.dumps) if mine.hours else 0):
        per_t = tonnes_sum(mine, search.limits, dump).per_load
        for hour in range(first_hour, under_way):
            loads = per_t * lacking_t(mine, feed, dump, hour) + off_blend(mine, feed, dump, hour)
            misses.seen += _ANY_MISS + loads if loads else 0.0
        if under_way < mine.hours:
            _look_ahead(search, version, dump, under_way, search.window.hour_shares[dump], misses)


@compiled
def _look_ahead(
    search: Search, version: int, row: int, hour: int, share: float, misses: Row
) -> None:
    """That share of the hour has passed."""
    mine, dump, feed = search.mine, search.mine.dumps[row], search.timetable.feed[version]
    planned, so_far_t = tonnes_sum(mine, search.limits, row), feed[row, hour, TONNES]
    left_t = planned.amount - feed[row, :hour, TONNES].sum()
    if hour < mine.whole_hours:
        later = mine.whole_hours - hour - 1
        lacking = max(so_far_t, dump.hourly_min_t) + later * dump.hourly_min_t - left_t
        excess = left_t - (mine.hours - hour) * dump.hourly_max_t
        misses.foreseen += planned.per_load * max(lacking - ROUNDING_T, excess - ROUNDING_T, 0.0)
    loads_to_come = (1 - share) * planned.amount * planned.per_load * HOUR_MIN / mine.shift_min
    behind = planned.per_load * (left_t - so_far_t) - planned.per_load * planned.amount * (1 - (hour + share) * HOUR_MIN / mine.shift_min)
    misses.foreseen += search.window.tune[11] * behind * behind / (mine.hours - hour)
    drift = off_blend(mine, feed, row, hour)
    if hour < mine.whole_hours:
        drift += planned.per_load * max(share * dump.hourly_min_t - so_far_t, 0.0)
    misses.drift += drift * min(drift / (loads_to_come + 1e-3), 1.0)
    for element in range(mine.blends.shape[1] if dump.hourly_blend else 0):
        off = deviation_sum(mine, search.limits, row, element).amount
        off -= feed[row, :hour, FIRST_ELEMENT + element].sum()
        blend, tune = mine.blends[row, element], search.window.tune
        softness = tune[7] * (mine.hours - hour - share) ** 0.5
        for side in range(2):
            if blend.most[side] < 1e30:
                sign, per_load = 1 if side == 0 else -1, blend.per_load[side]
                slack = max(blend.most[side] * so_far_t - sign * feed[row, hour, FIRST_ELEMENT + element], 0.0) * per_load
                wasted = slack * min(tune[10] * slack / (loads_to_come + 1e-3), 1.0)
                above = (sign * off - blend.most[side] * left_t) * per_load + wasted + softness
                if above > 0:
                    misses.foreseen += above - softness if above > 2 * softness else above * above / (4 * softness)
