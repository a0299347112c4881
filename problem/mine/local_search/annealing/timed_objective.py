"""What timed rules add to the penalised objective. Prices are in minutes of a truck."""

from problem.compiled import compiled
from problem.mine.evaluation.feed import hour_of
from problem.mine.evaluation.timetable import LOAD
from problem.mine.evaluation.variants import if_timed
from problem.mine.local_search.annealing import forecast
from problem.mine.local_search.annealing.hourly import note_misses
from problem.mine.local_search.annealing.state import PLAN, WINDOW_START, Search
from problem.mine.records import Row

_DRIFT_SHARE = 0.3  # of the price of a miss that is seen
_FORESEEN_PRICE = 3.5  # times its square root, as such a miss still has time to be mended
_GAIN_IN_LOADS, _GAIN_IN_UNSEEN = 1.5, 0.1  # the most that one move is likely to mend
_HOURS_PRICE = 4.0  # of crowding the trucks that hourly minimums need
_BACKLOG_PRICE = 3.0  # of a minute of charging that there is no room left for
_FINAL_PRICE, _FINAL_REACH_MIN = 6.0, 60.0
_UNEVEN_PRICE = 3e-4  # of the square of the minutes by which a truck ends before or after the rest


@if_timed
def add_timed_rules(search: Search, version: int, noted_as: int) -> float:
    """Notes what they add to each truck's time and to the fleets' sums. Returns their penalties."""
    state, window = search.state, search.window
    overrun = _BACKLOG_PRICE * forecast.backlog_min(search) if window.beyond_min else 0.0
    for truck_type in range(len(search.mine.truck_types)):
        overrun += _add_fleet(search, version, truck_type, state.fleets[noted_as, truck_type])
    misses, summary = state.misses[noted_as], state.summary[0]
    note_misses(search, version, hour_of(window.start_min), window.end_min, misses)
    missed = window.miss_price * (misses.seen + _DRIFT_SHARE * misses.drift)
    missed += _FORESEEN_PRICE * window.miss_price**0.5 * misses.foreseen
    crowding = summary.crowded_piles + _HOURS_PRICE * summary.crowded_hours
    return float(window.overrun_price * overrun + missed + crowding)


@if_timed
def note_settled_misses(search: Search) -> None:
    """Those before the window, which no move in it can mend."""
    note_misses(search, WINDOW_START, 0, search.window.start_min, search.state.misses[WINDOW_START])


@if_timed
def gain_in_misses(search: Search) -> float:
    misses = search.state.misses[PLAN]
    loads = misses.seen + _GAIN_IN_UNSEEN * (misses.drift + misses.foreseen)
    return float(min(loads, _GAIN_IN_LOADS) * search.window.miss_price)


@compiled
def _add_fleet(search: Search, version: int, truck_type: int, fleet: Row) -> float:
    """Returns a penalty on its overruns, and on uneven ends.

    The time of a truck that ends early is lost to the others once the window has passed.
    """
    state, timetable, window = search.state, search.timetable, search.window
    fleet.break_min = fleet.surcharge = 0.0
    trucks, ends, squares, penalty = 0, 0.0, 0.0, 0.0
    for truck in range(len(timetable.trucks)):
        route = timetable.trucks[truck]
        if route.type != truck_type:
            continue
        state.added_min[truck] = 0.0
        if route.length:
            end_min = _add_truck(search, version, truck, fleet)
            trucks, ends, squares = trucks + 1, ends + end_min, squares + end_min * end_min
            # A long final charge puts a truck's last chance to be mended in an early window.
            nearness = min(1 - (window.beyond_min - route.final_min) / _FINAL_REACH_MIN, 1.0)
            if route.final_min and nearness > 0:
                penalty += _FINAL_PRICE * nearness * max(end_min - window.fleet.at_min, 0.0)
    penalty += _UNEVEN_PRICE * (squares - ends * ends / max(trucks, 1))
    return penalty if window.beyond_min else 0.0


@compiled
def _add_truck(search: Search, version: int, truck: int, fleet: Row) -> float:
    """Returns when it ends."""
    state, timetable, route = search.state, search.timetable, search.timetable.trucks[truck]
    progress, hold = timetable.progress[version, truck], timetable.holds[version, truck]
    delay_min = hold.delay_min if progress.stop > LOAD else 0.0
    end_min = state.route_min[truck] + progress.held_min + progress.queue_min + delay_min
    off_min, down_min, break_min = forecast.coming_stops(search, route, progress, hold, end_min)
    state.added_min[truck] = delay_min + off_min + down_min + break_min
    fleet.queue_min += delay_min + down_min - hold.break_min
    fleet.break_min += hold.break_min + break_min
    fleet.surcharge += hold.surcharge + forecast.coming_surcharge(search, truck, progress)
    return float(end_min + off_min + down_min + break_min)
