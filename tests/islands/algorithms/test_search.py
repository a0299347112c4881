"""How well our algorithms search, and what sets them apart from the paper's."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.random import default_rng

from islands.algorithms import ALGORITHMS
from problem.errors import InputError
from problem.functions import TEST_FUNCTIONS
from problem.indicators import delta, igd
from tests.islands.algorithms.populations import population_of, search

ours = pytest.mark.parametrize("name", ["nsga2", "gwo", "hybrid"])


class Bowl:
    """One objective, least at 0.7 in each of 100 variables."""

    n_objectives = 1
    lower, upper = np.zeros(100), np.ones(100)

    def evaluate(self, X):
        return ((X - 0.7) ** 2).sum(axis=1, keepdims=True)


def scores(name, function, generations=150):
    problem = TEST_FUNCTIONS[function]
    front = search(ALGORITHMS[name], problem, 100, generations).objectives
    return front, problem.true_front(1000)


@ours
@pytest.mark.parametrize("function", ["zdt1", "zdt1-shifted", "zdt2-shifted"])
def test_ours_reach_an_even_front_wherever_the_optimum_is(name, function):
    found = scores(name, function, generations=250)
    assert igd(*found) < 0.0046  # 100 evenly spaced points on the front score 0.0037.
    assert delta(*found) < 0.2


@ours
def test_ours_pass_zdt4s_local_fronts_with_a_population_of_300(name):
    problem = TEST_FUNCTIONS["zdt4-shifted"]
    front = search(ALGORITHMS[name], problem, 300, 200).objectives
    assert igd(front, problem.true_front(1000)) < 0.003  # The nearest local front scores 0.12.


@ours
def test_ours_cover_three_objectives_better_than_crowding_distance(name):
    assert igd(*scores(name, "dtlz2")) < 0.9 * igd(*scores("nsga2-paper", "dtlz2"))


@ours
def test_ours_refine_one_good_starter_among_random_ones(name):
    starter = 0.7 + default_rng(0).normal(0, 0.05, (1, 100))
    best = search(ALGORITHMS[name], Bowl(), 50, 150, starter).objectives.item()
    assert best < 0.3 * Bowl().evaluate(starter).item()


def test_the_textbook_step_is_drawn_to_the_origin():
    assert igd(*scores("gwo-paper", "zdt1-shifted")) > 3 * igd(*scores("gwo-paper", "zdt1"))


def test_the_papers_pack_ends_at_the_mean_of_alpha_beta_and_delta():
    pack = population_of(np.arange(10)[:, np.newaxis])
    wolves = ALGORITHMS["gwo-paper"].ask(pack, 10, 1.0, default_rng(0))
    np.testing.assert_allclose(wolves, np.tile(pack.genes[:3].mean(axis=0), (10, 1)))


def test_the_papers_hybrid_is_nsga2_for_the_first_third():
    population = population_of(np.arange(10)[:, np.newaxis])

    def agree(progress):
        names = ("nsga2-paper", "hybrid-paper")
        children = (
            ALGORITHMS[name].ask(population, 10, progress, default_rng(0)) for name in names
        )
        return np.array_equal(*children)

    assert agree(0.33)
    assert not agree(0.34)


def test_the_papers_mine_case_rates_are_settings():
    algorithm = replace(
        ALGORITHMS["nsga2-paper"], crossover_rate=0.1, mutation_rate=0.5, mutate_copies=False
    )
    population = population_of(np.zeros((200, 1)), genes=default_rng(0).random((200, 50)))
    children = algorithm.ask(population, 5000, 0.0, default_rng(1))
    changed = (~np.isin(children, population.genes)).sum(axis=1)
    assert np.mean(changed > 8) == pytest.approx(0.1, abs=0.02)
    assert np.mean(changed == 0) == pytest.approx(0.9 * (0.5 + 0.5 * 0.98**50), abs=0.02)


def test_one_objective_gives_three_leading_wolves_but_one_non_dominated_member():
    population = population_of(np.arange(10)[:, np.newaxis])
    assert ALGORITHMS["gwo"].elites(population, 5, default_rng(0)).tolist() == [0, 1, 2]
    assert ALGORITHMS["nsga2"].elites(population, 5, default_rng(0)).tolist() == [0]


@pytest.mark.parametrize(
    ("setting", "value"),
    [("mutation_rate", 1.5), ("crossover_index", -1), ("leader_choices", 0), ("hunt_rate", np.nan)],
)
def test_a_setting_out_of_range_is_refused_by_name(setting, value):
    with pytest.raises(InputError, match=f"{setting} is {value}"):
        replace(ALGORITHMS["hybrid"], **{setting: value})
