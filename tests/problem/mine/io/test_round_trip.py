from math import inf

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from problem.mine.io.catalogue import BUILT_IN_MINES, load_scenario
from problem.mine.io.scenarios import read_scenario, write_scenario
from problem.mine.io.schedules import read_schedule, write_schedule
from problem.mine.scenario import Scenario
from problem.mine.schedule import Activity
from problem.tables import write_csv
from problem.tables.spelling import tidy
from tests.problem.mine.io.mines import DOCUMENT, MINE
from tests.problem.mine.random_mines import working_mine

FORMS = ["mine.toml", "mine.xlsx", "mine"]
HOSTILE = [
    *("=1+1", "'x", "'=x", "-", "@a", "</script>", "007", "1e3", "1,5", "1.50", "31%", "TRUE"),
    *(
        "北采场",
        "Süd",
        'a,"b"',
        "a;b;c",
        "#1",
        "#N/A",
        "name",
        "value",
        "km",
        "a\\b",
        "_x0041_",
        "sep=;",
        "1 2",
        "[a]",
    ),
]
NAMES = st.sampled_from(HOSTILE) | st.text(
    st.characters(exclude_categories=["C"]), min_size=1, max_size=8
).map(tidy).filter(bool)
AMOUNTS = st.floats(0, 1e6) | st.sampled_from([0.1 + 0.2, 1.125, 1e-7])


@st.composite
def hostile_mines(draw):
    face, dump, charger, shovel, other = draw(st.lists(NAMES, min_size=5, max_size=5, unique=True))
    kind, units = draw(NAMES), draw(st.lists(NAMES.filter(shovel.__ne__), max_size=3, unique=True))
    grades = {draw(NAMES): draw(AMOUNTS)}
    return Scenario(
        name=draw(NAMES),
        shift_min=480,
        prices={"currency": draw(NAMES), "diesel_per_l": draw(AMOUNTS)},
        faces=[{"name": face, "grade": grades, "ore_t": inf, "waste_t": inf}, {"name": other}],
        shovels=[{"name": shovel, "face": face, "load_min": 4, "trucks": [kind]}],
        dumps=[{"name": dump, "unload_min": draw(AMOUNTS), "grade_target": grades}],
        roads=[{"face": face, "dump": dump, "km": 1, "loaded_energy_factor": -draw(AMOUNTS)}],
        trucks=[DOCUMENT["trucks"][0] | {"name": kind, "count": len(units), "units": units}],
        chargers=[{"name": charger, "dump": dump, "power_kw": 300}],
        downtime=[{"where": shovel, "start_min": 0, "end_min": 1}],
    )


def through_every_form(mine, folder):
    for form in FORMS:
        write_scenario(mine, folder / form)
        mine = read_scenario(folder / form)
    return mine


@settings(max_examples=30)
@given(hostile_mines())
def test_hostile_names_and_every_digit_survive(tmp_path_factory, mine):
    assert through_every_form(mine, tmp_path_factory.mktemp("forms")) == mine


@pytest.mark.parametrize("name", [*BUILT_IN_MINES, *range(5)])
def test_whole_mines_survive(tmp_path, name):
    mine = load_scenario(name) if isinstance(name, str) else working_mine(name, chance=0.8)
    assert through_every_form(mine, tmp_path) == mine


def test_a_table_of_names_alone_survives(tmp_path):
    faces = [{"name": name} for name in ("North", "South", "1;2")]
    dumps = [{"name": name, "unload_min": 1} for name in ("Crusher", "Tip")]
    mine = Scenario(**DOCUMENT | {"faces": faces, "dumps": dumps})
    assert through_every_form(mine, tmp_path) == mine


def test_a_workbook_holds_no_formula(tmp_path):
    write_scenario(MINE.model_copy(update={"name": "=1+1"}), tmp_path / "a.xlsx")
    cell = openpyxl.load_workbook(tmp_path / "a.xlsx")["scenario"]["B3"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")


@given(st.lists(NAMES, min_size=5, max_size=5), AMOUNTS)
def test_a_schedule_survives(tmp_path_factory, names, km):
    truck, kind, face, dump, shovel = names
    rows = [Activity(truck, kind, "load", 0.0, 1.125, face, dump, shovel, "ore", 58.0, km, None)]
    path = tmp_path_factory.mktemp("schedule") / "schedule.csv"
    write_schedule(rows, path)
    assert read_schedule(path) == rows


def test_csv_text_is_disarmed_and_numbers_are_not(tmp_path):
    write_csv(
        tmp_path / "a.csv", ["=a", "b", "c"], [["-1", -1.5, None], ["@x", np.float64(0.1) * 3, 2]]
    )
    assert (tmp_path / "a.csv").read_bytes() == b"'=a,b,c\n'-1,-1.5,\n'@x,0.30000000000000004,2\n"


def test_csv_beyond_ascii_is_marked_for_excel(tmp_path):
    write_csv(tmp_path / "a.csv", ["name"], [["北"]])
    assert (tmp_path / "a.csv").read_bytes() == "name\n北\n".encode("utf-8-sig")
