"""What every algorithm must do."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.random import default_rng

from islands.algorithms import ALGORITHMS
from problem.dominance import best_front
from problem.functions import TEST_FUNCTIONS
from problem.indicators import igd
from tests.islands.algorithms.populations import population_of, populations, ranks, search

pytestmark = pytest.mark.parametrize("algorithm", ALGORITHMS.values(), ids=ALGORITHMS)


def scattered(size=20, genes=5, objectives=2, violation=0.0):
    rng = default_rng(0)
    return population_of(rng.random((size, objectives)), violation, rng.random((size, genes)))


AWKWARD = {
    "one member": scattered(size=1),
    "two members": scattered(size=2),
    "one gene": scattered(genes=1),
    "thousands of genes": scattered(genes=3000),
    "one objective": scattered(objectives=1),
    "ten objectives": scattered(objectives=10),
    "all infeasible": scattered(violation=np.arange(1, 21)),
    "all failed": scattered(violation=np.inf),
    "all identical": population_of(np.ones((20, 2)), genes=np.full((20, 5), 0.3)),
    "all in one corner": population_of(np.ones((20, 2)), genes=np.tile([0.0, 1.0], (20, 1))),
    "scores near overflow": population_of([[-1e308, 1e308], [0, 0], [1, -1], [1e308, -1e308]]),
}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("candidates", AWKWARD.values(), ids=AWKWARD)
def test_ask_gives_new_genes_in_the_unit_box(algorithm, candidates):
    population = algorithm.tell(candidates, len(candidates))
    for count, progress in [(0, 0.5), (1, 0.0), (7, 1.0), (100, 0.5)]:
        genes = algorithm.ask(population, count, progress, default_rng(1))
        assert genes.shape == (count, population.genes.shape[1])
        assert ((genes >= 0) & (genes <= 1)).all()
    assert (genes[:, np.newaxis] == population.genes).all(axis=2).any(axis=1).mean() <= 0.05


def test_ask_depends_on_the_generator_alone(algorithm):
    first, again, other = (algorithm.ask(scattered(), 9, 0.5, default_rng(s)) for s in (1, 1, 2))
    assert np.array_equal(first, again)
    assert not np.array_equal(first, other)


@given(candidates=populations(), size=st.integers(1, 35))
def test_tell_keeps_the_best_in_order_with_their_own_scores(algorithm, candidates, size):
    survivors = algorithm.tell(candidates, size)
    rows, rank = survivors.serial, ranks(candidates)
    assert len(set(rows)) == len(rows)
    assert rank[rows].tolist() == sorted(rank)[:size]
    assert np.array_equal(survivors.genes, candidates.genes[rows])
    assert np.array_equal(survivors.objectives, candidates.objectives[rows])


def test_tell_keeps_each_objectives_best(algorithm):
    front = TEST_FUNCTIONS["dtlz2"].true_front(100)
    survivors = algorithm.tell(population_of(front), 6)
    assert survivors.objectives.min(axis=0).tolist() == front.min(axis=0).tolist()


@given(candidates=populations(), count=st.integers(0, 35))
def test_elites_are_distinct_rows_led_by_the_first_front(algorithm, candidates, count):
    population = algorithm.tell(candidates, len(candidates))
    serials = population.serial[algorithm.elites(population, count, default_rng(1))].tolist()
    front = best_front(population).serial
    assert min(count, len(front)) <= len(set(serials)) == len(serials) <= count
    assert set(serials[: len(front)]) <= set(front)


def test_it_finds_a_constrained_front(algorithm):
    problem = TEST_FUNCTIONS["tnk"]
    front = search(algorithm, problem, size=50, generations=60)
    assert front.feasible.all()
    assert igd(front.objectives, problem.true_front(200)) < 0.04
