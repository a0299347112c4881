from datetime import datetime, time, timedelta

import pytest

from problem.errors import InputError
from problem.mine.io.scenarios import read_scenario
from problem.mine.io.toml_form import draft_of
from problem.mine.io.validation import validate
from tests.problem.mine.io.mines import DOCUMENT, save_folder, save_workbook, saved

A_DAYS_TARIFFS = "Period,Price\n22:00-08:00,0.3\n08:00-11:00,1.2\n11:00~22:00,0.8"


def downtime(start, end, **top):
    stop = {"where": "S1", "start_min": start, "end_min": end}
    [read] = validate(draft_of(DOCUMENT | top | {"downtime": [stop]}, "mine")).downtime
    return read.start_min, read.end_min


@pytest.mark.parametrize(
    ("start", "end", "start_time", "minutes"),
    [
        ("10:30", "11:00", "06:00", (270, 300)),
        (time(10, 30), "1:15 PM", time(6), (270, 435)),
        ("上午10点30", "下午1:15", "6 am", (270, 435)),
        ("23:30", "00:30", "22:00", (90, 150)),
        ("12:15 am", timedelta(hours=25), "22:00", (135, 180)),
        ("23:00", datetime(1900, 1, 1), "22:00", (60, 120)),
        ("05:00", "07:00", "06:00", (0, 60)),
        ("04:00", "06:00", "06:00", (1320, 1440)),
        (30, "07:00", "06:00", (30, 60)),
        ("1.5 h", "2 h", "06:00", (90, 120)),
    ],
)
def test_downtime_by_the_clock(start, end, start_time, minutes):
    assert downtime(start, end, start_time=start_time) == minutes


@pytest.mark.parametrize(
    ("start", "message"),
    [
        ("10h30", "could be the time 10:30 or 630 minutes"),
        (datetime(2025, 3, 1, 10, 30), "has a date, but a shift has none; write 10:30"),
        ("10:75", "'10:75' is not a number"),
    ],
)
def test_a_doubtful_time_is_refused(start, message):
    with pytest.raises(InputError, match=message):
        downtime(start, "11:00")


@pytest.mark.parametrize(
    ("start_time", "hours", "tariffs"),
    [
        ("06:00", 4, [(0, 120, 0.3), (120, 240, 1.2)]),
        ("20:00", 12, [(0, 120, 0.8), (120, 720, 0.3)]),
        ("06:00", 24, [(0, 120, 0.3), (120, 300, 1.2), (300, 960, 0.8), (960, 1440, 0.3)]),
        ("22:00", 26, [(0, 600, 0.3), (600, 780, 1.2), (780, 1440, 0.8), (1440, 1560, 0.3)]),
    ],
)
def test_a_days_tariffs_are_cut_to_the_shift(tmp_path, caplog, start_time, hours, tariffs):
    scenario = f"start_time,{start_time}\nshift_h,{hours}\nobjectives,tonnes"
    mine = read_scenario(save_folder(tmp_path, scenario=scenario, tariffs=A_DAYS_TARIFFS))
    assert sorted(tuple(vars(tariff).values()) for tariff in mine.tariffs) == tariffs
    assert caplog.messages == []


def test_a_stop_that_the_shift_meets_twice_is_announced(tmp_path, caplog):
    stop = {"where": "S1", "start_min": time(13), "end_min": time(7)}
    [read] = read_scenario(saved(tmp_path, {"downtime": [stop]})).downtime
    assert (read.start_min, read.end_min) == (420, 1500)
    assert "meets these times more than once" in caplog.text


def test_a_spreadsheets_own_times(tmp_path):
    def edit(book):
        book["scenario"].append(["start_time", time(22)])
        book["breaks"].append(["Meal", time(0, 30), time(1), timedelta(hours=26)])

    breaks = "name,minutes,earliest_min,latest_min"
    mine = read_scenario(save_workbook(tmp_path, edit, breaks=breaks))
    assert (mine.start_time, *vars(mine.breaks[0]).values()) == ("22:00", "Meal", 30, 180, 240)
