"""The compiled operators draw from the distributions that define them."""

import numpy as np
import pytest
from numpy.random import default_rng
from scipy import stats

from islands.algorithms.gwo import hunt, leaders
from islands.algorithms.mutation import mutate
from islands.algorithms.nsga2 import cross, crossover_steps
from islands.algorithms.selection import choose_parents
from problem.rng import fast_rng
from tests.islands.algorithms.populations import population_of


@pytest.fixture
def rng():
    return fast_rng(default_rng(0))


def alike(sample, expected):
    return stats.ks_2samp(sample.ravel(), expected.ravel()).pvalue > 0.01


@pytest.mark.parametrize("index", [2.0, 20.0])
def test_crossover_spreads_half_the_genes_as_sbx_does(index, rng):
    children = np.full((500, 40), 0.49)
    cross(children, np.full((1, 40), 0.51), 1.0, 2, crossover_steps(index), rng)
    crossed = children[children != 0.49]
    assert len(crossed) / children.size == pytest.approx(0.5, abs=0.01)
    assert np.mean(crossed > 0.5) == pytest.approx(0.5, abs=0.015)
    draws = default_rng(1).random(20_000)
    spread = np.where(draws <= 0.5, 2 * draws, 1 / (2 - 2 * draws)) ** (1 / (index + 1))
    assert alike(np.abs(crossed - 0.5) / 0.01, spread)


@pytest.mark.parametrize("genes", [1, 2, 30])
def test_mutation_moves_each_of_n_genes_with_chance_one_in_n(genes, rng):
    children = np.full((30_000, genes), 0.5)
    mutate(children, 0.5, 20.0, 0.0, rng)
    np.testing.assert_allclose((children != 0.5).mean(axis=0), 0.5 / genes, rtol=0.15)
    steps = children[children != 0.5] - 0.5
    assert alike(np.abs(steps), 1 - default_rng(1).random(20_000) ** (1 / 21))
    assert np.mean(steps > 0) == pytest.approx(0.5, abs=0.015)


@pytest.mark.parametrize("textbook", [False, True])
def test_a_hunt_ends_at_the_mean_of_three_steps(textbook, rng):
    wolves, pack = np.full((500, 30), 0.4), np.array([[0.3], [0.5], [0.6]])
    followed = np.tile(np.arange(3), (500, 1))
    hunt(wolves, pack.repeat(30, axis=1), followed, 0.8, 1.0, textbook, rng)
    r1, r2 = default_rng(1).random((2, 3, 20_000))
    distance = np.abs(2 * r2 * pack - 0.4 if textbook else 2 * r2 * (pack - 0.4))
    assert alike(wolves, (pack - 0.8 * (2 * r1 - 1) * distance).mean(axis=0))


@pytest.mark.parametrize(("objectives", "violation"), [(1, 0), (2, 1)])
def test_with_nothing_to_trade_a_tournament_is_won_by_its_earliest_row(objectives, violation, rng):
    population = population_of(np.arange(50.0)[:, None].repeat(objectives, 1), [violation] * 50)
    parents = choose_parents(population, 20_000, 3, (0.0, 0.5), rng)
    assert alike(parents, default_rng(1).integers(50, size=(3, 20_000)).min(axis=0))


@pytest.mark.parametrize("units", [(1, 1), (1e-6, 1e6), (1e307, 1)], ids=str)
def test_compromises_are_the_feasible_best_by_even_weights_whatever_the_units(units, rng):
    """The knee, row 2, wins when the first weight is from 0.2 to 0.8. Row 3 lies in a hollow."""
    objectives = np.array([[0, 10], [10, 0], [2, 2], [1, 9], [-5, -5]]) * units
    population = population_of(objectives, [0, 0, 0, 0, 1])
    parents = [choose_parents(population, 20, 3, (0.0, 1.0), rng) for _ in range(500)]
    shares = np.bincount(np.ravel(parents), minlength=5) / 10_000
    assert shares == pytest.approx([0.2, 0.2, 0.6, 0, 0], abs=0.025)


@pytest.mark.parametrize(("fewest", "leading"), [(3, 9), (12, 12)])
@pytest.mark.parametrize(
    ("behind", "violation"), [([9, 9], 0), ([4, 4], 0), ([-1, -1], 1)], ids=str
)
def test_the_first_front_leads_unless_it_is_too_small(fewest, leading, behind, violation, rng):
    objectives = [[first, 8 - first] for first in range(9)] + [behind] * 11
    population = population_of(objectives, [0] * 9 + [violation] * 11)
    followed = leaders(population, np.zeros(500, dtype=np.int64), fewest, 1, rng)
    assert set(followed.ravel()) == set(range(leading))
