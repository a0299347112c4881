import pytest

from islands.runtime import actor_count
from islands.settings import Placement


@pytest.mark.parametrize(
    ("islands", "cores", "is_mine", "placement", "expected"),
    [
        (4, 2, True, {}, 2),
        (4, 3, True, {}, 4),  # three actors would leave one with half of the work
        (5, 2, True, {}, 3),
        (4, 16, True, {}, 4),
        (4, 2, False, {}, 4),  # a user's evaluator may spend its time waiting
        (4, 2, True, {"actors": 3}, 3),
        (4, 2, True, {"actors": 9}, 4),
        (4, 2, True, {"address": "auto"}, 4),
    ],
)
def test_a_mines_islands_share_actors_on_a_machine_with_few_cores(
    islands, cores, is_mine, placement, expected, monkeypatch
):
    monkeypatch.setattr("islands.runtime.usable_cores", lambda: cores)
    assert actor_count(islands, is_mine, Placement(**placement)) == expected
