import pytest

from islands.settings import Settings


@pytest.mark.parametrize(
    ("budget", "interval"),
    [
        ({}, 20),
        ({"generations": 5}, 1),
        ({"generations": 1000}, 20),
        ({"evaluations": 20_000}, 5),
        ({"seconds": 5}, 20),
    ],
)
def test_even_a_short_run_migrates(budget, interval):
    assert Settings(**budget).interval == interval


@pytest.mark.parametrize(("count", "topology"), [(8, "full"), (9, "ring")])
def test_many_islands_form_a_ring(count, topology):
    assert Settings(islands=["gwo"] * count).topology == topology
