import pytest
from numpy.random import default_rng

from migration.topologies import TOPOLOGIES
from problem.errors import InputError


def edges(name, islands, seed=1):
    return TOPOLOGIES[name](islands, default_rng(seed))


def test_each_topology_on_three_islands():
    assert edges("isolated", 3) == []
    assert edges("ring", 3) == [(0, 1), (1, 2), (2, 0)]
    assert edges("full", 3) == [(0, 1), (0, 2), (1, 0), (1, 2), (2, 0), (2, 1)]
    assert edges("star", 3) == [(0, 1), (0, 2), (1, 0), (2, 0)]


@pytest.mark.parametrize(
    ("name", "islands", "island", "neighbours"),
    [
        ("torus", 12, 0, {1, 3, 4, 8}),
        ("torus", 12, 7, {3, 4, 6, 11}),
        ("torus", 4, 0, {1, 2}),
        ("hypercube", 8, 5, {1, 4, 7}),
    ],
)
def test_an_island_trades_both_ways_with_its_neighbours(name, islands, island, neighbours):
    assert {to for source, to in edges(name, islands) if source == island} == neighbours
    assert {source for source, to in edges(name, islands) if to == island} == neighbours


def test_the_random_topology_changes_with_each_draw():
    assert len({frozenset(edges("random", 8, seed)) for seed in range(5)}) == 5


@pytest.mark.parametrize(("name", "islands"), [("torus", 1), ("torus", 7), ("hypercube", 6)])
def test_one_that_does_not_fit_is_refused_by_name(name, islands):
    with pytest.raises(InputError, match=f"topology '{name}' does not fit {islands} islands"):
        edges(name, islands)
