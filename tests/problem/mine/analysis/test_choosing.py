import pytest
from hypothesis import given
from hypothesis import strategies as st

from problem.mine.analysis.choosing import (
    Limit,
    balanced,
    best_on,
    front_of,
    preferred,
    recommended,
)

FRONT = [
    {"cost": 100, "tonnes": 10, "trucks": 3},
    {"cost": 120, "tonnes": 15, "trucks": 4},
    {"cost": 140, "tonnes": 17, "trucks": 5},
    {"cost": 200, "tonnes": 20, "trucks": 6},
]
EQUAL = {"cost": 1, "tonnes": 1}


@pytest.mark.parametrize(
    ("weights", "limits", "expected"),
    [
        (EQUAL, [], 2),  # regrets 0.4 and 0.3, against 0.2 and 0.5
        ({"cost": 2, "tonnes": 1}, [], 1),
        ({"cost": 2e300, "tonnes": 1e300}, [], 1),
        ({"cost": 0, "tonnes": 1}, [], 3),
        (EQUAL, [Limit("trucks", 4, is_most=True)], 1),
        (EQUAL, [Limit("tonnes", 20, is_most=False)], 3),
        (EQUAL, [Limit("trucks", 1, is_most=True)], 0),
    ],
)
def test_on_paper(weights, limits, expected):
    assert preferred(FRONT, weights, limits) == expected


def test_balanced_is_equal_weights():
    assert balanced(FRONT, ["cost", "tonnes"]) == 2


def plans(first, *rows):
    return [dict(zip((first, "wait_min", "trucks"), row, strict=True)) for row in rows]


@pytest.mark.parametrize(
    ("front", "expected"),
    [
        (plans("cost", (100, 90, 5), (101, 50, 5), (103, 40, 5), (104, 0, 5)), 1),
        (plans("cost", (100, 90, 5), (101, 50, 6), (103, 40, 6)), 0),  # not a truck for minutes
        (plans("tonnes", (86, 0, 4), (97, 40, 5), (99, 50, 5), (100, 90, 6)), 2),
        (plans("grade_dev", (0, 90, 5), (0.01, 0, 5)), 0),
    ],
)
def test_the_recommended_plan_is_balanced_among_those_near_the_best(front, expected):
    assert recommended(front, list(front[0])[:2]) == expected


def test_of_plans_that_tie_the_one_with_fewest_shovel_changes_is_taken():
    rows = (120, 15, 0), (100, 10, 7), (100, 10, 3), (100, 10, 5)
    front = [{"cost": c, "tonnes": t, "shovel_changes": n, "trucks": 3} for c, t, n in rows]
    assert front_of(front, list(EQUAL), most=9) == [2, 0]
    assert best_on(front, "cost", list(EQUAL)) == recommended(front, list(EQUAL)) == 2


@given(st.lists(st.tuples(st.integers(0, 9), st.integers(0, 9)), min_size=1), st.integers(0, 9))
def test_a_limit_is_kept_whenever_it_can_be(points, most):
    front = [{"cost": cost, "tonnes": tonnes} for cost, tonnes in points]
    taken = front[preferred(front, EQUAL, [Limit("cost", most, is_most=True)])]
    assert taken["cost"] <= max(most, min(points)[0])
