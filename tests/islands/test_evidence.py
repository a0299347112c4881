from collections import Counter

import moocore
import numpy as np
import pytest

from islands.result import result_of
from islands.scale import Scale, diversity
from problem.evaluation import Evaluator
from problem.population import Population, names
from tests.islands.problems import Slope
from tests.islands.runs import beginning, run_from
from tests.migration.points import points


def test_a_migrant_survives_for_as_many_generations_as_it_is_seen():
    states, migrants = run_from(beginning(interval=1, generations=20, replacement="random"))
    accepted = [arrival for arrival in migrants if arrival.fate == "accepted"]
    came = {(arrival.epoch, *arrival[2:5]) for arrival in accepted}
    for epoch, _, destination, origin, serial, _, survived in accepted:
        seen = 0
        for state in states[epoch - 1 :]:
            has_returned = seen and (state.epoch, destination, origin, serial) in came
            if has_returned or (origin, serial) not in names(state.islands[destination].population):
                break
            seen += 1
        assert survived == seen
    assert len({arrival.survived_generations for arrival in accepted}) > 3


def test_the_flows_count_every_migrant_once():
    states, migrants = run_from(beginning(topology="star"))
    flows = result_of(states[-1], Evaluator(Slope())).flows
    edges = [(arrival.source, arrival.destination) for arrival in migrants]
    let_in = [edge for edge, one in zip(edges, migrants, strict=True) if one.fate == "accepted"]
    assert {flow[:2]: flow.sent for flow in flows} == Counter(edges)
    assert {flow[:2]: flow.accepted for flow in flows if flow.accepted} == Counter(let_in)


def test_a_front_member_names_the_algorithm_that_its_island_ran_when_it_was_made():
    start = beginning(adaptive=True, generations=30)
    states, _ = run_from(start)
    result, archive = result_of(states[-1], Evaluator(Slope())), states[-1].coordinator.archive
    archive = archive[archive.objectives[:, 0].argsort()]
    histories = list(zip(*(state.islands for state in states), strict=True))
    makers = [
        next(then.algorithm for then in histories[island] if then.evaluations > serial)
        for island, serial in names(archive)
    ]
    assert (result.islands.tolist(), result.algorithms) == (archive.island.tolist(), makers)
    assert makers != [start.islands[island].algorithm for island in result.islands]


def test_the_scale_is_fixed_by_the_first_feasible_members():
    assert Scale.of([points([[1, 1]], violation=1.0)]) is None
    scale = Scale.of([points([[0, 5], [10, 5]]), points([[99, 99]], violation=1.0)])
    assert (scale.best.tolist(), scale.reference.tolist()) == ([0, 5], [11, 10])
    members = points([[5.5, 7.5], [12, 0]]) + points([[0, 0]], violation=1.0)
    assert scale.hypervolume(members) == pytest.approx(0.25)
    states, _ = run_from(beginning())
    assert all(state.scale is states[0].scale for state in states)


@pytest.mark.parametrize("penalties", [[1e12] * 3, [1e12] * 80, [1e6 + 1, 1e6 + 2, 1e300]])
def test_the_scale_leaves_penalties_out(penalties):
    sound = np.random.default_rng(1).random((20, 2))
    penalised = points([[penalty, penalty] for penalty in penalties])
    np.testing.assert_array_equal(Scale.of([points(sound), penalised]), Scale.of([points(sound)]))


@pytest.mark.parametrize("objectives", [1, 3, 4, 8])
def test_hypervolume_is_near_the_exact_figure_with_any_number_of_objectives(objectives):
    table = np.random.default_rng(1).dirichlet(np.ones(objectives + 1), 20)[:, 1:]
    members = Population(table, table, *np.zeros((3, 20)))
    measured = Scale(np.zeros(objectives), np.ones(objectives)).hypervolume(members)
    assert measured == pytest.approx(moocore.hypervolume(table, ref=1), rel=0.05)


def test_diversity_is_the_spread_of_the_genes():
    assert diversity(points([[0.3, 0.3]] * 2)) == 0
    assert diversity(points([[0, 0], [1, 1]])) == 0.5
