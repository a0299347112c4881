"""What every topology and policy promises. One that is added to its table is tested here."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.random import default_rng

from islands.algorithms import ALGORITHMS
from migration import wire
from migration.replacement import REPLACEMENTS, Landing
from migration.selection import SELECTIONS, Departure
from migration.topologies import TOPOLOGIES
from migration.user_policies import own_replacement, own_selection, own_topology
from problem.dominance import best_front
from problem.population import Population, names
from tests.islands.algorithms.populations import ranks
from tests.migration.points import points

NSGA2 = ALGORITHMS["nsga2"]
SIZES = {"torus": [4, 6, 9, 12, 16], "hypercube": [1, 2, 4, 16]}


def careless_topology(islands, rng):
    yield from np.array(2 * TOPOLOGIES["ring"](islands, rng))


def careless_selection(departure):
    departure.residents.genes[:] = 0
    return departure.residents[: departure.count]


def careless_replacement(landing):
    landing.migrants.objectives[:] = 0
    return (landing.migrants + landing.residents)[: len(landing.residents)]


EVERY_TOPOLOGY = TOPOLOGIES | {"own": own_topology("own", careless_topology)}
EVERY_SELECTION = SELECTIONS | {"own": own_selection("own", careless_selection)}
EVERY_REPLACEMENT = REPLACEMENTS | {"own": own_replacement("own", careless_replacement)}


@st.composite
def populations(draw, island, least=1):
    """Best first, with ties, and often with infeasible and failed members."""
    size, rng = draw(st.integers(least, 9)), default_rng(draw(st.integers(0, 99)))
    violation = rng.choice(draw(st.sampled_from([[0.0], [0, 1, np.inf], [np.inf]])), size)
    genes, objectives = rng.integers(3, size=(2, size, 2)) / 2
    members = Population(genes, objectives, violation, np.full(size, island), np.arange(size))
    return NSGA2.tell(members, size) if size else members


def members(population):
    return {wire.pack(population[row : row + 1]) for row in range(len(population))}


@pytest.mark.parametrize("name", EVERY_TOPOLOGY)
def test_a_topology_joins_different_islands_once_and_lets_each_reach_all(name):
    for islands in SIZES.get(name, [1, 2, 3, 5, 8]):
        edges = EVERY_TOPOLOGY[name](islands, default_rng(1))
        assert edges == EVERY_TOPOLOGY[name](islands, default_rng(1))
        assert len(set(edges)) == len(edges)
        assert {type(island) for edge in edges for island in edge} <= {int}
        assert {island for edge in edges for island in edge} <= set(range(islands))
        steps = np.eye(islands)
        for source, destination in edges:
            assert source != destination
            steps[source, destination] = 1
        assert np.linalg.matrix_power(steps, islands).all() == (name != "isolated" or islands == 1)


@pytest.mark.parametrize("name", EVERY_SELECTION)
@given(residents=populations(0), destination=populations(1, least=0), count=st.integers(1, 9))
def test_a_selection_gives_a_few_distinct_members_unchanged(name, residents, destination, count):
    elites = residents[NSGA2.elites(residents, count, default_rng(0))]
    offered = residents, destination, elites, best_front(residents + destination)
    before = wire.pack(offered)
    chosen, again = (
        EVERY_SELECTION[name](Departure(count, *offered, default_rng(1))) for _ in range(2)
    )
    assert 1 <= len(chosen) == len(set(names(chosen))) <= count
    assert members(chosen) <= members(offered[3] if name == "archive" else residents)
    assert wire.pack(again) == wire.pack(chosen)
    assert wire.pack(offered) == before


@pytest.mark.parametrize("name", EVERY_REPLACEMENT)
@given(residents=populations(0), migrants=populations(1))
def test_a_replacement_keeps_the_size_and_the_best_first(name, residents, migrants):
    before = wire.pack(residents + migrants)
    kept, again = (
        EVERY_REPLACEMENT[name](Landing(residents, migrants, NSGA2.tell, default_rng(1)))
        for _ in range(2)
    )
    assert len(kept) == len(set(names(kept))) == len(residents)
    assert members(kept) <= members(residents + migrants)
    assert (np.diff(ranks(kept)) >= 0).all()
    if name != "compete":
        assert np.count_nonzero(kept.island) == min(len(migrants), len(residents))
    assert wire.pack(again) == wire.pack(kept)
    assert wire.pack(residents + migrants) == before


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("elites", [[1, 9]]),
        ("isolated", [[0, 10], [6, 4], [10, 0]]),
        ("unlike", [[2, 8], [6, 4], [10, 0]]),
        ("archive", [[-1, -1]]),
    ],
)
def test_each_selection_on_an_example(name, expected):
    residents = points([[0, 10], [1, 9], [2, 8], [6, 4], [10, 0], *[[20, 20]] * 5])
    destination, archive = points([[0, 10], [1, 9]], island=1), points([[-1, -1]], island=2)
    departure = Departure(3, residents, destination, residents[1:2], archive, default_rng(1))
    assert sorted(SELECTIONS[name](departure).objectives.tolist()) == expected


@pytest.mark.parametrize(
    ("name", "expected"),
    [("compete", [0, 1, 2, 5]), ("worst", [0, 1, 2, 8]), ("similar", [0, 2, 5, 8])],
)
def test_each_replacement_on_an_example(name, expected):
    residents, migrants = points([[1, 1], [2, 2], [5, 5], [7, 7]]), points([[0, 0], [8, 8]], 1)
    landing = Landing(residents, migrants, NSGA2.tell, default_rng(1))
    assert REPLACEMENTS[name](landing).objectives[:, 0].tolist() == expected
