"""How the closing summary and `bound` word a plan's distance from its bound."""

import pytest

from cli.commands.bound import to_text
from cli.summary import gap_sentence


@pytest.mark.parametrize(
    ("kpi", "value", "bound", "words"),
    [
        (
            "tonne_km",
            86000,
            85704.08,
            "86,000.00, and no plan can get below 85,704.08: a gap of 0.35%.",
        ),
        ("tonnes", 399.6, 400, "399.60, and no plan can get above 400.00: a gap of 0.10%."),
        ("km", 50.004, 50.001, "50.004, and no plan can get below 50.001: a gap of under 0.01%."),
        ("cost", -90, -100, "-90.00, and no plan can get below -100.00: a gap of 10.00%."),
        (
            "grade_dev",
            0.00002,
            0,
            "0.00002, and no plan can get below 0.00000: a difference of 0.00002.",
        ),
        (
            "grade_dev",
            0.5,
            0.0001,
            "0.5000, and no plan can get below 0.0001: a difference of 0.4999.",
        ),
        ("trucks", 12, 11.999999, "12, with no gap to the bound: no plan can do better."),
        ("wait_min", 0, 0, "0.00, with no gap to the bound: no plan can do better."),
        (
            "wait_min",
            139,
            100,
            "139.00, and no plan can get below 100.00 (a loose bound: it leaves out queues).",
        ),
    ],
)
def test_the_summary_sets_the_best_plan_beside_its_bound(kpi, value, bound, words):
    assert gap_sentence(kpi, value, bound) == f"{kpi}: the best found is {words}"


def test_bound_keeps_a_small_grade_and_marks_what_is_loose():
    lines = to_text({"grade_dev": 0.0042, "wait_min": 9.5, "trucks": 12}).splitlines()[2:]
    assert [" ".join(line.split()) for line in lines] == [
        "grade_dev at least 0.0042",
        "wait_min at least 9.50 loose: it leaves out queues",
        "trucks at least 12",
    ]
