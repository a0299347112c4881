import pytest

from problem.tables.cells import CellError, as_number


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("2,5", 2.5),
        ("0,125", 0.125),
        ("1234,567", 1234.567),
        ("1,234.5", 1234.5),
        ("1.234,5", 1234.5),
        ("1\u202f234,5", 1234.5),
        ("1'234.5", 1234.5),
        ("1,234,567", 1234567),
        ("1.234.567", 1234567),
        ("1,25,000", 125000),
        ("1,5E+03", 1500),
        ("\u22120.5", -0.5),
        ("\uff11\uff12", 12),
        (".5", 0.5),
        ("No limit", float("inf")),
    ],
)
def test_a_number_with_one_meaning_needs_no_context(text, value):
    assert as_number(text, None) == value


def test_three_digits_after_the_mark_follow_the_table():
    assert [as_number("1,250", mark) for mark in ".,"] == [1250, 1.25]
    assert [as_number("1.250", mark) for mark in ".,"] == [1.25, 1250]
    with pytest.raises(CellError, match=r"could be 1\.25 or 1250"):
        as_number("1,250", None)


@pytest.mark.parametrize(
    "value", ["1,2,3", "1 2", "1_000", "nan", "0x10", "3 km", True, float("nan"), [1]]
)
def test_what_is_no_number(value):
    with pytest.raises(CellError, match="not a number"):
        as_number(value, ".")
