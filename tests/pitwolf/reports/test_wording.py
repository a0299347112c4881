"""The sentences about the recommended plan, on fronts written by hand."""

import pytest

import pitwolf
from pitwolf.reports.measures import measures_of
from pitwolf.reports.wording import gap_at_its_blend, off_by, tidied, what_the_extra_buys
from problem.mine.kpis import KPIS


def run_of(objectives, *rows, chosen=1, **record):
    front = [dict.fromkeys(KPIS, 0) | dict(zip(objectives, row, strict=True)) for row in rows]
    record |= {"settings": {"objectives": objectives}, "chosen": chosen}
    return pitwolf.Run(
        None, record, list(KPIS), front, pitwolf.open_scenario("electric-pit"), [None] * 2
    )


def plain(words):
    return words.replace("\N{NO-BREAK SPACE}", " ")


def test_the_extra_cost_is_set_against_what_it_buys():
    rows = (10000.4, 420.2, 0.9012), (10180, 433, 0.0456)
    run = run_of(["cost", "wait_min", "grade_dev"], *rows, bound_at_blend=10100.3)
    assert plain(what_the_extra_buys(run)) == (
        "Plan 1 costs 1.8% more than the cheapest, plan 0: 10,180 against 10,000 CNY. In return, "
        "blend error falls from 0.90 to 0.046 points, though waiting rises from 420 to 433 min."
    )
    assert plain(gap_at_its_blend(run)) == (
        "No plan with as good a blend can cost less than 10,100 CNY, "
        "so plan 1 is within 0.8% of the best possible."
    )


@pytest.mark.parametrize(
    ("chosen", "words"),
    [
        (0, "Plan 0 has the most tonnes of all that were found."),
        (
            1,
            "Plan 1 is 2.0% behind plan 0, which has the most tonnes: 980 against 1,000 t. "
            "In return, the fleet falls from 9 to 8.",
        ),
    ],
)
def test_any_objective_can_come_first(chosen, words):
    run = run_of(["tonnes", "trucks"], (1000, 9), (980, 8), chosen=chosen)
    assert plain(what_the_extra_buys(run)) == words
    assert gap_at_its_blend(run) == ""


def test_a_tie_on_the_first_objective_is_called_one():
    run = run_of(["co2_kg", "cost", "wait_min"], (350, 900, 40), (350, 910, 9), bound_at_blend=343)
    assert plain(what_the_extra_buys(run)) == (
        "Plan 1 ties with plan 0 for the least CO₂: 350 kg. "
        "Against it, waiting falls from 40 to 9 min, though cost rises from 900 to 910 CNY."
    )
    assert "can bring CO₂ below 343 kg, so plan 1 is within 2.0%" in plain(gap_at_its_blend(run))


@pytest.mark.parametrize(("grade", "shown"), [("27.851449", "27.85"), ("28.999312", "28.999")])
def test_a_missed_limit_is_rounded_but_still_looks_missed(grade, shown):
    words = "Bench 1.2345's blend has {} fe, but must lie between 29 and 1,031.5"
    assert tidied(words.format(grade)) == words.format(shown)


@pytest.mark.parametrize(
    ("value", "bound", "words"),
    [(0.5, 0.0001, "0.50 points"), (0.004, 0, "0.0040 points"), (0.55, 0.5, "10.0%")],
)
def test_a_gap_to_a_bound_near_0_is_a_difference(value, bound, words):
    blend = measures_of(run_of(["cost"]))["grade_dev"]
    assert plain(off_by(blend, value, bound)) == f"{words} above the bound"
