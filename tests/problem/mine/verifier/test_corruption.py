"""Any one wrong cell is caught, and nothing that a file can hold crashes the verifier."""

import json
from math import inf, nan
from typing import get_args

from hypothesis import given, settings
from hypothesis import strategies as st

from cli.commands.verify import to_json, to_text
from problem.mine.kpis import KPIS
from problem.mine.schedule import Activity, ActivityKind
from problem.mine.verifier import verify
from tests.problem.mine.random_mines import random_mine
from tests.problem.mine.verifier.cases import MIXED, MIXED_ROWS, WORKED, WORKED_ROWS, edited
from tests.problem.mine.verifier.working_cases import VALID

PLACES = ["depot", "North", "South", "East", "Crusher", "Tip", "Station", "F1", "D1", "C1", ""]
WORDS = {
    "truck": ["EV-1", "EV-2", "DT-1", "new", ""],
    "type": ["EV", "DT", "T1", ""],
    "activity": [*get_args(ActivityKind), "drive"],
    "origin": PLACES,
    "destination": PLACES,
    "slot": ["S1", "S2", "S3", "0", "3", "9" * 5000, ""],
    "material": ["ore", "waste", "gold", ""],
}
NUMBERS = ["start_min", "end_min", "tonnes", "km", "battery_kwh"]
CASES = [(WORKED, WORKED_ROWS), (MIXED, MIXED_ROWS)]


def missed(columns, wrong_values):
    """The changes of one meaningful cell that leave a schedule valid."""
    return [
        (row, column, value)
        for scenario, rows in CASES
        for index, row in enumerate(rows)
        for column in columns
        for value in wrong_values(row, column)
        if verify(scenario, edited(rows, index, **{column: value})).valid
    ]


def other_words(row, column):
    if column == "slot" and not row.slot:
        return []
    harmless = "" if (row.activity, column) == ("wait", "material") else getattr(row, column)
    return [word for word in WORDS[column] if word not in (getattr(row, column), harmless)]


def numbers_off_by(error):
    def wrong_values(row, column):
        # A truck may start waiting as early as it likes, and a diesel truck has no battery.
        is_free = column == "start_min" and row == WORKED_ROWS[10]
        value = getattr(row, column)
        return [] if is_free or value is None else [value + error]

    return wrong_values


def test_any_other_word_in_any_cell_is_caught():
    assert missed(WORDS, other_words) == []


@settings(max_examples=4)
@given(size=st.floats(0.01, 30), sign=st.sampled_from([-1, 1]))
def test_any_other_number_in_any_cell_is_caught(size, sign):
    assert missed(NUMBERS, numbers_off_by(sign * size)) == []


def test_a_cell_that_is_no_finite_number_is_caught():
    assert [missed(NUMBERS, numbers_off_by(error)) for error in (nan, inf)] == [[], []]


def test_dropping_or_repeating_any_row_is_caught():
    for index, row in enumerate(MIXED_ROWS):
        before, after = MIXED_ROWS[:index], MIXED_ROWS[index + 1 :]
        assert not verify(MIXED, before + after).valid
        assert not verify(MIXED, [*before, row, row, *after]).valid


any_row = st.builds(
    Activity,
    **{column: st.sampled_from(words) for column, words in WORDS.items()},
    **{column: st.floats() | st.sampled_from([0.0, 4.0, 1e308, -1e308]) for column in NUMBERS},
)
working_mine = st.sampled_from([mine for mine, _ in VALID.values()])
any_mine = st.just(MIXED) | working_mine | st.integers(0, 999).map(random_mine)


@given(any_mine, st.lists(any_row | st.sampled_from(MIXED_ROWS), max_size=20))
def test_nonsense_gets_a_verdict_that_can_be_printed(scenario, rows):
    verdict = verify(scenario, rows)
    assert to_text(verdict).startswith("Invalid")
    assert list(json.loads(to_json(verdict))["kpis"]) == list(KPIS)
