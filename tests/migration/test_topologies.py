import pytest

from migration.topologies import TOPOLOGIES


@pytest.mark.parametrize("islands", [1, 2, 3, 8])
@pytest.mark.parametrize("name", TOPOLOGIES)
def test_edges_join_two_different_islands_once(name, islands):
    edges = TOPOLOGIES[name](islands)
    assert len(set(edges)) == len(edges)
    assert all(source != destination for source, destination in edges)
    assert {island for edge in edges for island in edge} <= set(range(islands))


def test_each_topology_on_three_islands():
    assert TOPOLOGIES["isolated"](3) == []
    assert TOPOLOGIES["ring"](3) == [(0, 1), (1, 2), (2, 0)]
    assert TOPOLOGIES["full"](3) == [(0, 1), (0, 2), (1, 0), (1, 2), (2, 0), (2, 1)]
