import re

import pytest

from problem.mine.io.scenarios import read_scenario
from problem.mine.io.schedules import read_schedule, write_schedule
from problem.mine.scenario import Scenario
from problem.mine.schedule import Activity
from tests.problem.mine.io.mines import DATA, DOCUMENT, refusal, save_workbook

TEXT = (DATA / "worked-schedule.csv").read_text(encoding="utf-8")
ROWS = read_schedule(DATA / "worked-schedule.csv")


def saved(folder, text, encoding="utf-8"):
    (folder / "schedule.csv").write_bytes(text.encode(encoding))
    return folder / "schedule.csv"


def test_a_row_is_read_by_its_columns():
    assert ROWS[3] == Activity(
        "EV-1", "EV", "empty", 12, 13, "Crusher", "Station", "", "", 0, 0.5, 11
    )


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("排班表\n\n" + TEXT.replace(",", ";").replace(".", ","), "gbk"),
        (TEXT.replace(",", "\t").replace("\n", "\r\n\r\n"), "utf-16"),
        (TEXT.replace(",", " , ").replace("haul", "HAUL").replace("truck", "Truck"), "utf-8-sig"),
        (TEXT.replace("\n", ",driver\n"), "ascii"),
        (TEXT.replace("Crusher,1,", "Crusher,1.0,"), "ascii"),
    ],
    ids=["semicolons", "unicode text", "case and spaces", "another column", "slots as floats"],
)
def test_untidy_schedules_read_like_clean_ones(tmp_path, text, encoding):
    assert read_schedule(saved(tmp_path, text, encoding)) == ROWS


def test_a_schedule_is_found_among_a_workbooks_sheets(tmp_path):
    assert read_schedule(save_workbook(tmp_path, plan=TEXT)) == ROWS


def test_names_take_the_scenarios_spelling(tmp_path):
    text = re.sub("North|S1|,EV,|EV-1(?=,EV,haul)", lambda name: name[0].lower(), TEXT)
    assert read_schedule(saved(tmp_path, text), read_scenario(DATA / "worked.toml")) == ROWS


def test_a_break_takes_the_scenarios_spelling(tmp_path):
    lunch = {"name": "Lunch", "minutes": 10, "earliest_min": 30, "latest_min": 60}
    mine = Scenario(**DOCUMENT, breaks=[lunch])
    text = TEXT + "T-1,T,Break,32,42,Crusher,Crusher,LUNCH,,0,0,\n"
    row = read_schedule(saved(tmp_path, text), mine)[-1]
    assert row == Activity("T-1", "T", "break", 32, 42, "Crusher", "Crusher", "Lunch")


def test_every_bad_cell_is_named(tmp_path):
    text = TEXT.replace("haul,4,10", "hual,4,inf").replace("charge,13", "charge,")
    assert refusal(saved(tmp_path, text), read_schedule).replace(f"{tmp_path}/", "").split(
        "\n  "
    ) == [
        "3 faults",
        "schedule.csv, row 3, column C (activity): 'hual' is not known; did you mean 'haul'?",
        "schedule.csv, row 3, column E (end_min): 'inf' must be a finite number",
        "schedule.csv, row 6, column D (start_min): the cell is empty",
    ]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "it is empty"),
        (TEXT.replace("tonnes", "weight"), "row 1: the column tonnes is missing"),
        (TEXT.replace("battery_kwh", "batery_kwh"), "did you mean 'battery_kwh'?"),
    ],
    ids=["empty", "missing", "misspelt"],
)
def test_a_bad_header(tmp_path, text, message):
    assert message in refusal(saved(tmp_path, text), read_schedule)


def test_a_place_named_total_is_no_row_of_totals(tmp_path):
    assert read_schedule(saved(tmp_path, TEXT.replace("Crusher", "Total")))[-1].origin == "Total"


def test_times_are_written_to_six_decimals(tmp_path):
    write_schedule([ROWS[0]._replace(end_min=2 / 3)], tmp_path / "schedule.csv")
    assert read_schedule(tmp_path / "schedule.csv")[0].end_min == 0.666667
