import json
import re
from pathlib import Path
from zipfile import ZipFile

import openpyxl
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from pitwolf.runs import Plan, Run, open_run
from problem.errors import InputError
from problem.mine.io.exports import Handout, export, read_export
from problem.mine.io.exports.workbook import sheet_names
from problem.mine.verifier import verify
from tests.cli.names import AWKWARD_NAMES
from tests.cli.runs import contents
from tests.problem.mine.night_shift import night_plan
from tests.problem.mine.worked import MINE, SCHEDULE


@pytest.mark.parametrize("name", ["plan.csv", "plan.json", "new/PLAN.XLSX"])
def test_an_export_verifies_and_gives_way_to_the_next(command, run, name):
    stored = open_run(run)
    for plan_id in (0, 5):
        assert command(f"plan run --id {plan_id} --out {name}").returncode == 0
        verdict = verify(stored.scenario, read_export(Path(name), stored.scenario))
        assert verdict.valid
        assert verdict.kpis == pytest.approx(stored.plan(plan_id).kpis, abs=1e-3)
    assert command(f"verify run/scenario.toml {name}").returncode == 0


@pytest.mark.parametrize(
    "name",
    ["notes.csv", "mine.xlsx", "link.csv", "run/schedule.csv", "run/front.csv", "run/run.json"],
)
def test_nothing_else_is_replaced_unasked(command, run, name):
    Path("notes.csv").write_text("truck,driver\n", encoding="utf-8")
    Path("link.csv").symlink_to("run/schedule.csv")
    command("init mine.xlsx")
    before = Path(name).read_bytes(), contents(run)
    refused = command(f"plan run --id 0 --out {name}")
    assert refused.returncode == 2
    assert "--force" in refused.stderr
    assert (Path(name).read_bytes(), contents(run)) == before
    other = int(open_run(run).chosen == 0)  # than the one in schedule.csv
    assert command(f"plan run --id {other} --out {name} --force").returncode == 0
    assert Path(name).read_bytes() != before[0]


@pytest.mark.parametrize("mark", [(b"pitwolf", b"planner"), (b"Openpyxl", b"LibreOffice")])
def test_a_workbook_that_someone_has_saved_is_kept(command, run, mark):
    command("plan run --out plan.xlsx")
    with ZipFile("plan.xlsx") as ours, ZipFile("saved.xlsx", "w") as saved:
        for part in ours.namelist():
            saved.writestr(part, ours.read(part).replace(*mark))
    assert command("plan run --out saved.xlsx").returncode == 2


@pytest.mark.parametrize("line", ["plan run --out plan.csv", "stress run"])
@pytest.mark.parametrize(
    ("pattern", "changed", "message"),
    [
        ("min_t = 3000", "min_t = 4999", "[min_t]"),
        ("electricity_per_kwh = ", "electricity_per_kwh = 1", "its cost would be"),
        (r"(roads = \[\n.*\n)(.*km.*\n)*", r"\1", "a road that it uses is gone"),
    ],
)
def test_a_plan_is_not_used_once_its_scenario_has_changed(
    command, run, line, pattern, changed, message
):
    scenario = run / "scenario.toml"
    text = scenario.read_text(encoding="utf-8")
    scenario.write_text(re.sub(pattern, changed, text), encoding="utf-8")
    refused = command(line)
    assert (refused.returncode, refused.stdout) == (2, "")
    assert message in refused.stderr
    assert not Path("plan.csv").exists()


def test_a_schedule_that_breaks_a_rule_is_not_written(tmp_path):
    with pytest.raises(InputError, match="breaks a rule"):
        export(Handout(MINE, 0, {}, SCHEDULE[:-1], 0), tmp_path / "plan.csv")
    assert list(tmp_path.iterdir()) == []


def test_names_stay_text(command, run):
    command("plan run --out plan.xlsx")
    cells = [cell for sheet in openpyxl.load_workbook("plan.xlsx") for row in sheet for cell in row]
    assert {cell.data_type for cell in cells} == {"s", "n"}
    places = {AWKWARD_NAMES[name] for name in ("North", "South", "Crusher", "Tip", "S1")}
    assert places <= {cell.value for cell in cells}


def test_a_trip_list_across_midnight(tmp_path):
    kpis = verify(MINE, SCHEDULE).kpis
    export(Handout(MINE, 4, kpis, SCHEDULE, start_of_shift_min=23 * 60 + 45), tmp_path / "a.xlsx")
    book = openpyxl.load_workbook(tmp_path / "a.xlsx")
    assert book.sheetnames == ["Summary", "EV-1", "EV-2", "Schedule"]
    sheet = book["EV-1"]
    assert sheet["A2"].value == "worked: Plan 4, 23:45 to 01:45 +1"
    assert list(sheet.iter_rows(min_row=5, max_col=9, values_only=True)) == [
        (1, "23:45", "Load ore", "North", "S1", "23:55", "Crusher", "1", "30%"),
        (None, "23:58", "Charge until 00:03 +1", "Station", "1", None, None, None, "52%"),
        (2, "00:07 +1", "Load ore", "South", "S2", "00:15 +1", "Crusher", "1", "32%"),
    ]
    assert (sheet.print_title_rows, sheet.page_setup.fitToHeight) == ("$1:$4", 0)
    assert ("EV-1", 100, 2, "23:45", "00:17 +1", "EV-1") in book["Summary"].values


@pytest.fixture
def night():
    plan = night_plan()
    found = Run(None, {"settings": {}}, [], [], plan.scenario, [])
    return Plan(0, plan.kpis, plan.scenario, plan.solution, found)


def test_trip_lists_show_every_stop_by_the_scenarios_clock(night, tmp_path):
    book = openpyxl.load_workbook(night.save(tmp_path / "a.xlsx"))
    ada, bo = (list(book[name].values)[4:] for name in ("Ada", "=Bo"))
    assert [line[1:4] for line in ada + bo] == [
        ("22:30", "Load ore", "North"),
        ("22:43", "Charge until 22:49", "Station"),
        ("22:53", "Break until 23:03 (=Lunch)", "South"),
        ("23:05", "Load ore", "South"),
        ("23:16", "Out of service until 23:30", "Crusher"),
        ("23:31", "Swap battery", "Swap"),
        ("22:30", "Out of service until 22:50", None),
        ("23:20", "Load ore", "North"),
        ("23:30", "Out of service until 23:34", "Crusher"),
        ("23:32", "Out of service until 23:36", "Crusher"),
        ("23:40", "Charge until 23:46", "Station"),
    ]
    book = openpyxl.load_workbook(night.save(tmp_path / "a.xlsx", start="7:00"))
    assert book["Ada"]["A2"].value == "worked: Plan 0, 07:00 to 09:00"


@pytest.mark.parametrize("name", ["plan.csv", "plan.json", "plan.xlsx"])
def test_a_break_is_read_back(night, tmp_path, name):
    assert "break" in {row.activity for row in night.schedule}
    assert read_export(night.save(tmp_path / name), night.scenario) == night.schedule


@given(st.lists(st.text("aA'/[ -1矿😀", min_size=1, max_size=45), unique=True))
@example(["summary", "History", "a/1", "a:1", "A?1", "x" * 40 + "a-1" * 3, "x" * 41 + "a-1" * 3])
def test_sheet_names_are_valid_and_unique(trucks):
    names = list(sheet_names(trucks, others=["Summary"]).values())
    assert len({name.lower() for name in names} - {"summary", "history"}) == len(trucks)
    for name in names:
        assert 0 < len(name.encode("utf-16-le")) <= 62
        assert not re.search(r"[][:*?/\\]|^'|'$", name)


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda plan: plan.update(format=2), "has format 2"),
        (lambda plan: plan.update(schedule=3), "not a plan as JSON"),
        (lambda plan: plan["schedule"][1].pop("to"), "'to' is missing"),
        (lambda plan: plan["schedule"][1].update(km="far"), "schedule.1.km"),
        (lambda plan: plan["schedule"][2].update(end_min=float("nan")), "schedule.2.end_min"),
    ],
)
def test_faults_in_json_are_named(tmp_path, spoil, message):
    path = tmp_path / "plan.json"
    export(Handout(MINE, 0, {}, SCHEDULE, 0), path)
    plan = json.loads(path.read_bytes())
    spoil(plan)
    path.write_text(json.dumps(plan), encoding="utf-8")
    with pytest.raises(InputError, match=message):
        read_export(path, MINE)
