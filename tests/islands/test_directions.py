"""Where on the front an island's local search works, and from which candidates."""

from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from islands.directions import OPENING_TASKS, next_direction, starts
from problem.local_search import Direction
from problem.population import Population, solution_column


def members(points, bred=()):
    count = len(points)
    serials = np.arange(count)
    plain = Population(
        np.zeros((count, 1)), np.array(points, float), np.zeros(count), 0 * serials, serials
    )
    solutions = [None if row in bred else b"%d" % row for row in range(count)]
    return replace(plain, solutions=solution_column(solutions))


def directions(population, count=1000):
    rng = np.random.default_rng(1)
    return [next_direction(0, OPENING_TASKS, population, rng) for _ in range(count)]


def opens(island, population):
    rng = np.random.default_rng(1)
    drawn = [next_direction(island, turn % OPENING_TASKS, population, rng) for turn in range(40)]
    return all(weights.argmax() == 0 and np.isinf(limits).all() for weights, limits in drawn)


def test_one_island_in_four_opens_on_the_first_objective():
    population = members([[0, 5], [5, 0]])
    assert [island for island in range(9) if opens(island, population)] == [0, 4, 8]


def test_every_island_does_while_it_has_nothing_feasible():
    population = members([[0, 5], [5, 0]])
    population.violation[:] = 1.0
    assert all(opens(island, population) for island in range(4))


def test_every_objective_gets_its_end_and_every_other_a_limit():
    drawn = directions(members([[0, 4, 4], [4, 0, 4], [4, 4, 0], [2, 2, 2]]))
    ends = Counter(own.weights.argmax() for own in drawn if np.isinf(own.limits).all())
    assert ends[0] > ends[1] + ends[2]
    assert set(ends) == {0, 1, 2}
    assert np.isfinite([own.limits for own in drawn]).any(axis=0).tolist() == [False, True, True]


@pytest.mark.parametrize("bred", [[], [[3, 0.45], [5, 0.42]]])
def test_limits_mostly_reach_past_the_cliff_even_if_bred_members_fill_it(bred):
    stairs = [[0, 1], [0.2, 0.8], [0.4, 0.5], [9.6, 0.4], [9.8, 0.2], [10, 0]]
    drawn = directions(members(stairs + bred, bred=range(6, 8)))
    limits = np.array([own.limits[1] for own in drawn if own.limits[1] < np.inf])
    assert 0 <= limits.min() < limits.max() < 1
    assert np.mean((limits > 0.15) & (limits < 0.47)) > 0.8


def test_a_dear_plan_that_is_a_hair_better_makes_no_cliff():
    drawn = directions(members([[0, 1], [1, 0.5], [2, 0.001], [10, 0]]))
    limits = np.array([own.limits[1] for own in drawn if own.limits[1] < np.inf])
    assert limits.min() > 0.1


def test_a_front_of_one_point_or_one_objective_has_directions_too():
    for points in [[3, 4]], [[1], [2]]:
        for weights, limits in directions(members(points), 50):
            assert ((weights > 0) & (weights < np.inf)).all()
            assert (limits >= points[0]).all()


@pytest.mark.filterwarnings("ignore:invalid value")
def test_there_are_directions_while_every_evaluation_fails():
    population = members(np.full((3, 2), np.inf), bred=range(3))
    population.violation[:] = np.inf
    assert all(np.isinf(own.limits).all() for own in directions(population, 20))


def test_starts_are_the_best_within_the_limits_with_one_bred_and_one_just_beyond():
    points = [[0, 10], [1, 5.5], [8, 5], [9, 4], [9.5, 3], [10, 0], [7, 5], [12, 5]]
    population = members(points, bred=[7])
    population.violation[6] = 1.0
    direction = Direction(np.array([1 / 12, 0]), np.array([np.inf, 5]))
    assert starts(direction, population).tolist() == [2, 3, 7, 1]
