import numpy as np
import pytest

from problem.mine.evaluation.event_queue import NEVER
from problem.mine.evaluation.layout import lay_out
from problem.mine.evaluation.routes import new_route, new_routes, routes_in
from problem.mine.evaluation.timetable import new_timetable
from tests.problem.mine.construction.mines import pit
from tests.problem.mine.evaluation.shifts import (
    broken_rules,
    charged,
    dispatched,
    drive_until,
    driven,
)


def two_trucks(**rest):
    """Each makes two trips: 4 min to load, 6 to haul, 2 to unload and 4 to return."""
    mine = lay_out(pit(truck={"count": 2}, **rest))
    return mine, new_routes(mine, [new_route(0, np.zeros(2))] * 2)


def test_a_shovel_serves_first_come_and_the_first_queue_is_spent_at_the_depot():
    mine, routes = two_trucks()
    log, timetable = driven(mine, routes).trips, new_timetable(mine, routes, 1)
    assert log[["load_start", "unload_start"]].tolist() == [(0, 10), (16, 26), (4, 14), (20, 30)]
    assert drive_until(mine, timetable, NEVER) == 8
    assert timetable.progress[0][["held_min", "queue_min"]].tolist() == [(0, 0), (4, 0)]


def test_a_load_that_would_run_into_downtime_waits_for_its_end():
    mine, routes = two_trucks(downtime=[{"where": "SFace", "start_min": 18, "end_min": 25}])
    assert driven(mine, routes).trips["load_start"].tolist() == [0, 25, 4, 29]


@pytest.mark.parametrize("seed", range(40))
def test_driven_routes_keep_every_rule_of_time_and_place(seed):
    """Least charging shifts the queues, so the shift may overrun. Random genes miss the others."""
    scenario, mine, log = dispatched(seed)
    again = driven(mine, charged(mine, routes_in(mine, log)))
    by_truck = log.trips[log.trips["truck"].argsort(kind="stable")]
    assert again.trips["lane"].tolist() == by_truck["lane"].tolist()
    assert broken_rules(scenario, mine, again) <= {"min_t", "blend", "shift"}


@pytest.mark.parametrize("seed", range(15))
def test_a_drive_in_stages_ends_as_one_in_a_piece(seed):
    _, mine, log = dispatched(seed)
    whole, staged = (new_timetable(mine, charged(mine, routes_in(mine, log)), 1) for _ in range(2))
    stages = [*np.linspace(0, mine.shift_min, 7), NEVER]
    assert sum(drive_until(mine, staged, end) for end in stages) == drive_until(mine, whole, NEVER)
    assert staged.progress.tolist() == whole.progress.tolist()
