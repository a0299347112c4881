import numpy as np
from hypothesis import given

from problem.dominance import best_front
from tests.islands.algorithms.populations import population_of, populations, ranks


def scores(population):
    return list(zip(map(tuple, population.objectives), population.violation, strict=True))


def dominates(one, other):
    (objectives, violation), (other_objectives, other_violation) = one, other
    if violation or other_violation:
        return violation < other_violation
    return objectives != other_objectives and all(np.less_equal(objectives, other_objectives))


def ranks_by_brute_force(population):
    members = scores(population)
    tiers = [
        2 if member[1] == np.inf else int(member in members[:row])
        for row, member in enumerate(members)
    ]

    def beats(one, other):
        if tiers[one] != tiers[other]:
            return tiers[one] < tiers[other]
        if tiers[one] == 0:
            return dominates(members[one], members[other])
        return members[one][1] < members[other][1]

    rank, left = {}, set(range(len(members)))
    for number in range(len(members)):
        front = {row for row in left if not any(beats(other, row) for other in left)}
        rank |= dict.fromkeys(front, number)
        left -= front
    return [rank[row] for row in range(len(members))]


@given(populations())
def test_ranks_match_brute_force(population):
    assert ranks(population).tolist() == ranks_by_brute_force(population)


@given(populations())
def test_best_front_matches_brute_force(population):
    best = [row for row, rank in enumerate(ranks_by_brute_force(population)) if rank == 0]
    best = (
        sorted(best, key=scores(population).__getitem__) if population.feasible.any() else best[:1]
    )
    assert best_front(population).serial.tolist() == best


def test_feasible_then_infeasible_then_repeated_then_failed():
    population = population_of([[0], [1], [9], [9], [2], [8]], [np.inf, 3, 0, 0, 1, 0])
    assert ranks(population).tolist() == [5, 3, 1, 4, 2, 0]


def test_an_empty_population_has_an_empty_front():
    assert len(best_front(population_of(np.empty((0, 2))))) == 0
