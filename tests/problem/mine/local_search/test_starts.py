"""Which starts an island tries, on a mine that can be worked out on paper."""

import numpy as np
import pytest

from problem.mine.local_search.goals import Goal
from problem.mine.local_search.memory import Memory
from problem.mine.local_search.starts import Brief, Starts
from tests.problem.mine.relaxation.mines import shuttle

MOST_T = 200


def circuits(memory, best_t=0, room=None):
    goal = Goal({"tonnes": -1}, [], {"tonnes": best_t, "fleet_min": 60}, to_beat=-best_t)
    brief = Brief(goal, [], [], memory, np.random.default_rng(1), room)
    return Starts(shuttle()).fixed_circuits(brief).routes


@pytest.mark.parametrize(("best_t", "tries_again"), [(MOST_T - 1, True), (MOST_T + 1, False)])
def test_an_island_gives_circuits_up_once_they_cannot_beat_its_best(best_t, tries_again):
    memory = Memory()
    circuits(memory, best_t)
    assert bool(circuits(Memory.from_bytes(memory.to_bytes()))) == tries_again


def test_circuits_are_not_tried_for_a_plan_that_is_near_its_bound():
    assert circuits(Memory(), room=0.1)
    assert not circuits(Memory(), room=0.001)
