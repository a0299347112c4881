"""A small mine as CSV text, and ways to save it with changes."""

import copy
import csv
import io
from pathlib import Path

import openpyxl
import pytest
import tomli_w

from problem.errors import InputError
from problem.mine.io.scenarios import read_scenario
from problem.mine.scenario import Scenario

DATA = Path(__file__).parents[3] / "data"

TABLES = {
    "scenario": "key,value\nname,Pit\nshift_min,480\nobjectives,tonnes\n",
    "prices": "key,value\nthermal_share,0.65\n",
    "faces": "name,ore_t,grade.fe\nNorth,12500,31.5\nSouth,9000,27\n",
    "shovels": "name,face,load_min\nS1,North,4\nS2,South,4.5\n",
    "dumps": "name,material,unload_min,grade_target.fe\nCrusher,ore,2,30\nTip,waste,1,\n",
    "roads": "face,dump,km\nNorth,Crusher,2.125\nNorth,Tip,1.5\nSouth,Crusher,3\n",
    "trucks": "name,count,payload_t,loaded_kmh,empty_kmh,power\nT,4,60,20,35,diesel\n",
}
DOCUMENT = {
    "name": "Pit",
    "shift_min": 480,
    "objectives": ["tonnes"],
    "prices": {"thermal_share": 0.65},
    "faces": [
        {"name": "North", "ore_t": 12500, "grade": {"fe": 31.5}},
        {"name": "South", "ore_t": 9000, "grade": {"fe": 27}},
    ],
    "shovels": [
        {"name": "S1", "face": "North", "load_min": 4},
        {"name": "S2", "face": "South", "load_min": 4.5},
    ],
    "dumps": [
        {"name": "Crusher", "unload_min": 2, "grade_target": {"fe": 30}},
        {"name": "Tip", "material": "waste", "unload_min": 1},
    ],
    "roads": [
        {"face": "North", "dump": "Crusher", "km": 2.125},
        {"face": "North", "dump": "Tip", "km": 1.5},
        {"face": "South", "dump": "Crusher", "km": 3},
    ],
    "trucks": [
        {
            "name": "T",
            "count": 4,
            "payload_t": 60,
            "loaded_kmh": 20,
            "empty_kmh": 35,
            "power": "diesel",
        }
    ],
}
MINE = Scenario.model_validate(DOCUMENT)


def changed(changes):
    """The small mine with these dotted paths set, or removed by None."""
    document = copy.deepcopy(DOCUMENT)
    for path, value in changes.items():
        *parents, key = path.split(".")
        entry = document
        for parent in parents:
            entry = entry[int(parent) if parent.isdigit() else parent]
        entry[key] = value
        if value is None:
            del entry[key]
    return document


def saved(folder, changes):
    (folder / "mine.toml").write_text(tomli_w.dumps(changed(changes)), encoding="utf-8")
    return folder / "mine.toml"


def changed_tables(changes):
    """None leaves a table out."""
    return {name: text for name, text in (TABLES | changes).items() if text is not None}


def save_folder(folder, encoding="utf-8", **changes):
    for name, text in changed_tables(changes).items():
        (folder / f"{name}.csv").write_bytes(text.encode(encoding))
    return folder


def save_workbook(folder, edit=lambda book: None, **changes):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, text in changed_tables(changes).items():
        sheet = book.create_sheet(name)
        for row in csv.reader(io.StringIO(text)):
            sheet.append([float(cell) if cell.replace(".", "").isdigit() else cell for cell in row])
    edit(book)
    book.save(folder / "mine.xlsx")
    return folder / "mine.xlsx"


def refusal(path, read=read_scenario):
    with pytest.raises(InputError) as caught:
        read(path)
    return str(caught.value)
