"""The same log, as other mines would save it."""

from datetime import UTC, datetime, timedelta
from random import Random

import openpyxl
import pytest

import pitwolf
from benchmarks.synthetic_log import synthetic_log
from tests.problem.mine.fitting.logs import (
    FIRST,
    LAST,
    LAST_ROWS,
    ROWS,
    fitted,
    moment,
    retimed,
    saved,
    without,
)

SECONDS = ("Empty travel (s)", "Queue (s)", "Loading (s)", "Haul (s)", "Dumping (s)")
HEADINGS = [
    "SHIFT_ID TRUCK_ID EXCAVATOR LOAD_LOC DUMP_LOC ASSIGN_TS EMPTY_TS NET_WEIGHT TRAVEL_EMPTY "
    "WAIT LOAD_TIME TRAVEL_FULL TIP_TIME EMPTY_DIST FULL_DIST",
    "Turno Camión Pala Origen Destino Inicio Fin Tonelaje Viaje_vacío Cola Carguío "
    "Viaje_cargado Descarga Distancia_vacío Distancia_cargado",
    "班次 车号 电铲 装载点 卸载点 开始时间 结束时间 载重(吨) 空车时间(秒) 排队时间(秒) "
    "装车时间(秒) 重车时间(秒) 卸车时间(秒) 空车距离(公里) 重车运距(公里)",
]


@pytest.fixture(scope="module")
def plain(tmp_path_factory):
    return fitted(tmp_path_factory.mktemp("log"))


def assert_alike(fit, plain):
    assert fit.scenario.shift_min == plain.scenario.shift_min
    for kpi in ("tonnes", "km", "trucks"):
        assert fit.kpis[kpi] == pytest.approx(plain.kpis[kpi], rel=0.002)
    assert fit.logged == pytest.approx(plain.logged, rel=0.002)


@pytest.mark.parametrize("headings", HEADINGS)
def test_other_headings_are_guessed(tmp_path, plain, headings):
    rows = [dict(zip(headings.split(), row.values(), strict=True)) for row in ROWS]
    assert fitted(tmp_path, rows).scenario == plain.scenario


@pytest.mark.parametrize(
    "form",
    [
        "{:%d/%m/%Y %H:%M:%S}".format,
        "{:%m/%d/%y %I:%M:%S %p}".format,
        "{:%d.%m.%Y %H:%M:%S}".format,
        "{:%d-%b-%y %H:%M:%S}".format,
        "{:%a, %B %d, %Y %H:%M:%S}".format,
        "{:%Y年%m月%d日 %H:%M:%S}".format,
        "{:%Y/%m/%d %H:%M:%S.000 -03:00}".format,
        "{:%Y-%m-%dT%H:%M:%SZ}".format,
        "{:%Y%m%d%H%M%S}".format,
        "{:%H:%M:%S}".format,
        lambda at: at.replace(tzinfo=UTC).timestamp(),
        lambda at: 1000 * int(at.replace(tzinfo=UTC).timestamp()),
        lambda at: (at - datetime(1899, 12, 30)) / timedelta(days=1),
    ],
)
def test_a_night_shift_is_read_in_any_form_of_date(tmp_path, plain, form):
    fit = fitted(tmp_path, retimed(form, hours=15))
    assert (fit.shifts, fit.scenario.start_time) == ([FIRST, LAST], "21:00")
    assert_alike(fit, plain)


@pytest.mark.parametrize("is_by_calendar", [True, False])
def test_nights_with_the_date_in_a_column_of_its_own(tmp_path, plain, is_by_calendar):
    rows = [
        row | {"Shift": "Night", "Date": row["Start"].date() if is_by_calendar else row["Shift"]}
        for row in retimed(lambda at: at, hours=15)
    ]
    fit = fitted(tmp_path, [row | {k: row[k].time() for k in ("Start", "End")} for row in rows])
    assert fit.shifts == [f"{FIRST} Night", f"{LAST} Night"]
    assert_alike(fit, plain)


def test_a_log_with_dates_and_no_times(tmp_path):
    rows = [row | {"Date": row["Shift"], "Shift": "Day"} for row in without("Start", "End")]
    assert fitted(tmp_path, rows).shifts == [f"{FIRST} Day", f"{LAST} Day"]


def test_a_log_round_the_clock_is_cut_where_the_trucks_stand(tmp_path):
    days = synthetic_log(trucks=3)
    rows = [*days, *retimed(str, 3.5, days), *retimed(str, 12, days), *retimed(str, 15.5, days)]
    fit = fitted(
        tmp_path, [row | {"Truck": n % 50} for n, row in enumerate(without("Shift", rows=rows))]
    )
    assert len(fit.shifts) == 4
    assert fit.scenario.start_time == "18:00"


@pytest.mark.parametrize(
    ("unit", "written"),
    [
        ("", lambda seconds: seconds / 60),
        (" [h]", lambda seconds: seconds / 3600),
        ("", lambda seconds: f"{seconds} s"),
        ("", lambda seconds: str(timedelta(seconds=seconds)) if seconds >= 0 else ""),
    ],
)
def test_times_in_other_units(tmp_path, plain, unit, written):
    rows = [row | {k.replace(" (s)", unit): written(row[k]) for k in SECONDS} for row in ROWS]
    assert_alike(fitted(tmp_path, without(*SECONDS, rows=rows)), plain)


def test_columns_may_name_any_unit(tmp_path, plain):
    rows = [
        row
        | {"a": row["Payload (t)"] / 0.90718474, "b": row["Haul distance (km)"] / 0.0003048}
        | {"c": "{}:{:02}".format(*divmod(row["Haul (s)"], 60))}
        for row in ROWS
    ]
    columns = {k: v for k, v in plain.columns.items() if k not in ("tonnes", "haul_km")}
    columns |= {"tonnes_st": "a", "haul_ft": "B", "haul_s": "c"}
    assert_alike(fitted(tmp_path, rows, columns=columns), plain)


def test_times_follow_from_the_moments_between_them(tmp_path, plain):
    def stamped(row):
        names = ("Arrive at shovel", "Load start", "Load end", "Dump start")
        seconds = [max(row[heading], 0) for heading in SECONDS[:4]]
        return row | {n: moment(row["Start"], sum(seconds[: at + 1])) for at, n in enumerate(names)}

    fit = fitted(tmp_path, without(*SECONDS, rows=list(map(stamped, ROWS))))
    assert fit.scenario.shovels == plain.scenario.shovels
    assert fit.scenario.roads == plain.scenario.roads


def test_the_order_of_rows_and_columns_and_the_case_of_names_do_not_matter(tmp_path, plain):
    rows = [dict(reversed(row.items())) for row in Random(1).sample(ROWS, len(ROWS))]
    rows[0] |= {"Truck": rows[0]["Truck"].lower(), "Destination": rows[0]["Destination"].upper()}
    assert fitted(tmp_path, rows).scenario == plain.scenario


def test_semicolons_and_decimal_commas_under_a_title(tmp_path, plain):
    log = saved(tmp_path)
    text = log.read_text().replace(",", ";").replace(".", ",")
    log.write_text(f"Truck cycles, Süd\n\n{text}", encoding="utf-16")
    assert pitwolf.fit(log).scenario == plain.scenario


def test_a_workbook(tmp_path, plain):
    book = openpyxl.Workbook()
    book.active.append(["Exported by dispatch"])
    sheet = book.create_sheet("Cycles")
    sheet.append(list(ROWS[0]))
    for row in retimed(lambda at: at):
        row |= {"Shift": moment(row["Shift"]), "Haul (s)": timedelta(seconds=row["Haul (s)"])}
        sheet.append(list(row.values()))
    book.save(tmp_path / "log.xlsx")
    assert pitwolf.fit(tmp_path / "log.xlsx").scenario == plain.scenario


def test_a_shift_that_the_log_cuts_short_is_not_the_default(tmp_path):
    rows = ROWS[: -len(LAST_ROWS) + 10]
    assert (fitted(tmp_path, rows).shift, fitted(tmp_path, rows, shift=LAST).shift) == (FIRST, LAST)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"truck": "Truk"}, "no column is headed 'Truk'; did you mean 'Truck'?"),
        ({"trcuk": "Truck"}, "unknown key 'trcuk'; did you mean 'truck'?"),
        ({"truck": 2}, "truck must be a heading in quotes or a list, not 2"),
        ({"haul_s": "", "haul_km": ""}, "no column gives a haul's time or its distance"),
        ({"dump": ""}, "no column is named for dump"),
        ({"tonnes": "Truck"}, r"row 2, column B \(Truck\): 'T0.' is not a number"),
        ({"start": "Shovel"}, "is not a date or a time of day"),
        ({"haul_s": [], "haul_min": "Haul (s)"}, r"the loaded drive is usually \d\d\d.* min"),
    ],
)
def test_wrong_columns_are_named(tmp_path, plain, changes, message):
    with pytest.raises(pitwolf.InputError, match=message):
        fitted(tmp_path, columns=plain.columns | changes)
