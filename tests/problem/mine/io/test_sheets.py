import datetime
import zipfile

import pytest
from hypothesis import given
from hypothesis import strategies as st

from problem.mine.io.scenarios import read_scenario
from tests.problem.mine.io.mines import MINE, TABLES, refusal, save_folder, save_workbook

SAME_IN_BOTH_FORMS = {
    "title": {"faces": "Faces of the pit\nname,Pit\n\n" + TABLES["faces"]},
    "empty rows": {"faces": ",,,\n,name,ore_t,grade.fe\n\n,North,12500,31.5\n ,,\n,South,9000,27"},
    "case and spaces": {
        "faces": " NAME ,Ore (t),GRADE.FE\n North ,12500,31.5\nSouth\u00a0,9000,27",
        "shovels": "Face,Name,Load min\nNORTH,S1,4\nsouth,S2,4.5",
        "trucks": TABLES["trucks"].replace("diesel", "Diesel"),
    },
    "element case": {"faces": TABLES["faces"].replace(".fe", ".Fe")},
    "percent": {"faces": TABLES["faces"].replace("31.5", "31.5%"), "prices": "thermal_share,65%"},
    "thousands": {"faces": TABLES["faces"].replace("12500", '"12,500"').replace("9000", "9 000")},
    "notes": {
        "faces": "name,ore_t,grade.fe,# why\nNorth,12500,31.5,new\nSouth,9000,27",
        "notes": "a",
    },
    "sheet names": {
        "faces": None,
        "FACES ": TABLES["faces"],
        "scenario": None,
        "Top level": TABLES["scenario"],
    },
    "settings in a row": {
        "scenario": "name,shift_min,objectives\nPit,480,Tonnes",
        "prices": "thermal_share\n0.65",
    },
    "bare settings": {
        "scenario": "Settings\nname,Pit\nshift_min,480,eight hours\nobjectives,tonnes"
    },
    "settings with units": {"prices": "name,unit,value,note\nthermal_share,-,0.65,2024"},
    "two headers": {"prices": "Values,\nkey,value\nthermal_share,0.65"},
    "values before keys": {"prices": "value,key\n0.65,thermal_share"},
    "prices among settings": {
        "prices": None,
        "scenario": TABLES["scenario"] + "prices.thermal_share,0.65",
    },
    "bare prices among settings": {
        "prices": None,
        "scenario": TABLES["scenario"] + "thermal_share,0.65",
    },
    "units in cells": {
        "roads": "face,dump,km\nNorth,Crusher,2125 m\nNorth,Tip,1.5km\nSouth,Crusher,3"
    },
    "other words": {
        "faces": "Face,Ore (kt),Fe %,Remarks\nNorth,12.5,31.5,wet\nSouth,9,27",
        "roads": "From,To,Distance (m)\nNorth,Crusher,2125\nNorth,Tip,1500\nSouth,Crusher,3000",
        "scenario": "Shift length,8,h\nname,Pit\nobjectives,tonnes",
    },
    "a row of units": {"faces": "name,Ore,grade.fe\n,(kt),%\nNorth,12.5,31.5\nSouth,9,27"},
    "chinese": {
        **dict.fromkeys(("faces", "dumps", "roads", "trucks")),
        "铲位": "铲位,矿石量(万吨),Fe品位\nNorth,1.25,31.5\nSouth,0.9,27",
        "卸点": "卸点,物料,卸车时间/秒,目标品位\nCrusher,矿石,120,30\nTip,岩石,60,",
        "运距": "米,Crusher,Tip\nNorth,2125,1500\nSouth,3000,无",
        "卡车": "车型,数量(台),载重,重车速度,空车速度,动力\nT,4,60,20,35,柴油",
    },
    "dashes": {
        "dumps": "name,material,unload_min,grade_target.fe\nCrusher,-,2,30\nTip,waste,1,n/a"
    },
    "a title that could be a key": {
        "scenario": "Shift,Night\nname,Pit\nshift_min,480\nobjectives,tonnes"
    },
    "sheets that were never read": {"铲位": "a,1", "breaks": "driver,phone", "breakdowns": "a,1"},
    "matrix": {"roads": "face,Crusher,Tip\nNorth,2.125,1.5\nSouth,3,"},
    "matrix turned": {"roads": "Distances\n,south,North\nTip,-,1.5\nCrusher,3,2.125"},
    "matrix labelled on the right": {"roads": "Tip,Crusher,km\n1.5,2.125,North\n,3,South"},
    "matrix by another name": {
        "roads": None,
        "distances": ",Crusher,Tip\nNorth,2.125,1.5\nSouth,3",
    },
}


@pytest.mark.parametrize("save", [save_folder, save_workbook])
@pytest.mark.parametrize("case", SAME_IN_BOTH_FORMS)
def test_untidy_tables_read_like_clean_ones(tmp_path, save, case):
    assert read_scenario(save(tmp_path, **SAME_IN_BOTH_FORMS[case])) == MINE


@pytest.mark.parametrize("separator", ";\t")
@pytest.mark.parametrize("start", ["", "Pit, north, 2024\r\n", "sep={}\n"])
def test_decimal_commas(tmp_path, separator, start):
    def european(text):
        text = text.replace(",", separator).replace(".", ",").replace(",fe", ".fe")
        return start.format(separator) + text.replace("12500", "12.500")

    tables = {name: european(text) for name, text in TABLES.items()}
    assert read_scenario(save_folder(tmp_path, **tables)) == MINE


def test_the_decimal_mark_is_learnt_from_files_saved_alike(tmp_path):
    roads = "face;dump;km\nNorth;Crusher;2,125\n"
    assert "row 2, column C (km): '2,125' could be 2.125 or 2125" in refusal(
        save_folder(tmp_path, roads=roads)
    )
    save_folder(tmp_path, roads=roads, shovels="name;face;load_min\nS1;North;4,5\n")
    assert read_scenario(tmp_path).roads[0].km == 2.125


def test_names_say_nothing_of_the_decimal_mark(tmp_path):
    shovels = "name;face;load_min\n1.5;North;4.250\n"
    assert "'4.250' could be" in refusal(save_folder(tmp_path, shovels=shovels))


def test_a_lone_value_is_no_row_of_units(tmp_path):
    assert read_scenario(save_folder(tmp_path, prices="currency\nCNY")).prices.currency == "CNY"


def test_objectives_may_run_over_cells(tmp_path):
    save_folder(tmp_path, scenario="shift_min,480\nobjectives,cost,Wait min,km trucks")
    assert read_scenario(tmp_path).objectives == ("cost", "wait_min", "km", "trucks")


def test_further_matrices_add_to_the_roads(tmp_path):
    save_folder(tmp_path, return_km=",North,South\nCrusher,2.5,\n")
    assert [road.return_km for road in read_scenario(tmp_path).roads] == [2.5, None, None]


@pytest.mark.parametrize("save", [save_folder, save_workbook])
def test_numbers_as_names(tmp_path, save):
    tables = {
        name: text.replace("North", "101").replace("South", "3") for name, text in TABLES.items()
    }
    tables["roads"] = ",Crusher,Tip\n101,3,1.5\n3,3,"
    mine = read_scenario(save(tmp_path, **tables))
    assert [(road.face, road.km) for road in mine.roads] == [("101", 3), ("101", 1.5), ("3", 3)]


def test_cells_formatted_as_percentages(tmp_path):
    def edit(book):
        for sheet, address, value, style in [
            ("faces", "C2", 0.315, "0.0%"),
            ("faces", "C3", 27, '0"%"'),
            ("dumps", "D2", 0.1 + 0.2, "0%"),
            ("prices", "B2", 0.65, "0%"),
        ]:
            book[sheet][address] = value
            book[sheet][address].number_format = style

    assert read_scenario(save_workbook(tmp_path, edit)) == MINE


def rewrite_parts(path, *replacements):
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    with zipfile.ZipFile(path, "w") as archive:
        for name, data in parts.items():
            for old, new in replacements:
                data = data.replace(old, new)
            archive.writestr(name, data)


def test_a_formula_is_read_by_its_stored_result(tmp_path):
    path = save_workbook(tmp_path, faces=TABLES["faces"].replace("9000", "=9*1000"))
    assert "sheet 'faces', row 3, column B (ore_t): its formula has no stored" in refusal(path)
    rewrite_parts(path, (b"<v />", b"<v>0</v>"), (b"<v></v>", b"<v>0</v>"))
    assert "its formula has no stored" in refusal(path)
    rewrite_parts(path, (b"</f><v>0</v>", b"</f><v>9000</v>"))
    assert read_scenario(path) == MINE


def test_a_value_merged_over_rows_does_not_leave_the_rest_to_a_default(tmp_path):
    path = save_workbook(tmp_path, lambda book: book["faces"].merge_cells("B2:B3"))
    [line] = refusal(path).splitlines()
    assert "sheet 'faces', row 3, column B (ore_t): it is merged with the cell above" in line


def test_titles_notes_and_empty_cells_may_be_merged(tmp_path):
    def edit(book):
        for cells in ("A1:C2", "D4:D5", "E4:E5"):
            book["faces"].merge_cells(cells)

    faces = "Faces\n\nname,ore_t,grade.fe,# why,max_loads\nNorth,12500,31.5,new\nSouth,9000,27"
    assert read_scenario(save_workbook(tmp_path, edit, faces=faces)) == MINE


def test_cells_that_a_spreadsheet_has_spoiled(tmp_path):
    def edit(book):
        book["shovels"]["A2"] = datetime.date(2024, 1, 2)
        book["roads"]["C3"] = "#REF!"

    message = refusal(save_workbook(tmp_path, edit))
    assert "sheet 'shovels', row 2, column A (name): 2024-01-02 00:00:00 is a date" in message
    assert "sheet 'roads', row 3, column C (km): it holds the spreadsheet error #REF!" in message


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"roads": "face,dump,km\nNorth,Crusher,2,5"}, "row 2, column D: '5' stands in a column"),
        ({"prices": "carbon_per_kg,0,8"}, "prices.csv, row 1, column C: '8' stands in a column"),
        ({"prices": "key,value\ndiesel_per_l,,7"}, "row 2, column C: '7' stands in a column"),
        ({"faces": TABLES["faces"] + "Total,21500,"}, "row 4, column A: delete this row of totals"),
        ({"shovels": 'name,face,load_min\n"S1,North,4\nS2,South,4'}, "line 2: not readable as CSV"),
        ({"shovels": "name,face,load_mn\nS1,North,4\nS2,South,4"}, "did you mean 'load_min'?"),
        ({"shovels": "name,face,load_min,Face\nS1,North,4,South"}, "'Face' is given twice"),
        ({"shovels": "name,load_min\nS1,4\nS2,4"}, "shovels.csv, row 1: face is missing"),
        ({"scenario": "nme,Pit\nshift_min,480"}, "row 1, column A: unknown key 'nme'"),
        ({"scenario": "name,shift_min\nA,480\nB,480"}, "row 3: this table takes only one row"),
        ({"scenario": None}, "the table scenario is missing, with its shift_min"),
        ({"trucks": None}, "the table trucks is missing"),
        ({"trucks": "1,2\n3,4"}, "no row is a header"),
        ({"chargrs": "name,dump,power_kw"}, "did you mean 'chargers'?"),
        ({"settings": "shift_min,480"}, "it holds the same table as 'scenario'"),
        ({"distances": ",Tip\nNorth,2"}, "km of 'North' to 'Tip' is given twice"),
        (
            {"roads": ",Crusher,Tipp\nNorth,2,1\nSouth,3,1"},
            "row 1, column C: no dump is named 'Tipp'",
        ),
        (
            {"roads": ",Crusher,Tip\nNorth,2,1\nSouth,-3,1"},
            "row 3, column B (km): -3 must be at least 0",
        ),
    ],
)
def test_one_slip_gives_one_fault(tmp_path, changes, message):
    [line] = refusal(save_folder(tmp_path, **changes)).splitlines()
    assert message in line


def test_all_faults_come_in_one_pass_and_in_order(tmp_path):
    path = save_workbook(
        tmp_path,
        faces="Title\nname,ore_t,grade.fe\nNorth,lots,31\nSouth,-1,27",
        shovels="name,face,load_min\nS1,Nrth,0\nS1,South,4",
    )
    assert refusal(path).replace(f"{path}, ", "").split("\n  ") == [
        "5 faults",
        "sheet 'faces', row 3, column B (ore_t): 'lots' is not a number",
        "sheet 'faces', row 4, column B (ore_t): -1 must be at least 0",
        "sheet 'shovels', row 2, column B (face): no face is named 'Nrth'; did you mean 'North'?",
        "sheet 'shovels', row 2, column C (load_min): 0 must be above 0",
        "sheet 'shovels', row 3, column A (name): 'S1' is already the name of one of the shovels",
    ]


CELLS = st.sampled_from(
    ["", "", "1", "-", "x", "value", "name", "face", "km", "shift_min", "grade.fe", "North", "Tip"]
)


@given(st.sampled_from([*TABLES, "return_km"]), st.lists(st.lists(CELLS, max_size=4), max_size=4))
def test_any_grid_is_read_or_refused_and_the_other_tables_are_still_checked(
    tmp_path_factory, table, grid
):
    tables = {table: "\n".join(map(",".join, grid)), "downtime": "where,start_min,end_min\nS1,9,3"}
    assert "3 must be after" in refusal(save_folder(tmp_path_factory.mktemp("grid"), **tables))


@pytest.mark.parametrize(
    ("changes", "warning"),
    [
        (
            {"shovels": "name,face,load_min,Remarks\nS1,North,4,new\nS2,South,4.5,"},
            "'Remarks' is not",
        ),
        ({"roads": TABLES["roads"].replace("face,dump,km", "From,To,Distance")}, "are read in km"),
        (
            {"roads": "Distance (m),Crusher,Tip\nNorth,2.125,1.5\nSouth,3,"},
            "although it is marked m",
        ),
        ({"scenario": "name,Pit\nshift_min,480,h\nobjectives,tonnes"}, "'480 h' is 28800"),
        (
            {"tariffs": "From,To,Price\n22:00,06:00,0.3"},
            "none of these is in the shift, 06:00 to 14",
        ),
        ({"dumps": TABLES["dumps"].replace("grade_target.fe", "Grade")}, "so is read as fe"),
    ],
)
def test_a_guess_is_announced(tmp_path, caplog, changes, warning):
    assert read_scenario(save_folder(tmp_path, **changes)) == MINE
    [message] = caplog.messages
    assert warning in message


@pytest.mark.parametrize("save", [save_folder, save_workbook])
@pytest.mark.parametrize(
    ("cell", "units"),
    [
        ("101", ["101"]),
        ('"101, 102;T 3"', ["101", "102", "T 3"]),
        ('"101\n102"', ["101", "102"]),
        ("1号、2号", ["1号", "2号"]),
        ("CAT 793", ["CAT 793"]),
    ],
)
def test_the_names_in_a_cell_are_counted(tmp_path, save, cell, units):
    trucks = TABLES["trucks"].replace("count", "units").replace("T,4", f"T,{cell}")
    shovels = "name,face,load_min,trucks\nS1,North,4,t\nS2,South,4,-"
    mine = read_scenario(save(tmp_path, trucks=trucks, shovels=shovels))
    assert (list(mine.trucks[0].units), mine.trucks[0].count) == (units, len(units))
    assert [shovel.trucks for shovel in mine.shovels] == [("T",), ()]


def test_one_name_that_looks_like_several_is_announced(tmp_path, caplog):
    trucks = TABLES["trucks"].replace("count", "units").replace("T,4", "T,101-104")
    assert read_scenario(save_folder(tmp_path, trucks=trucks)).trucks[0].count == 1
    assert "'101-104' is read as the name of one truck" in caplog.text


def test_a_sheet_left_unread_is_announced(tmp_path, caplog):
    assert read_scenario(save_workbook(tmp_path, budget="a,1")) == MINE
    assert "sheet 'budget': not read" in caplog.text
