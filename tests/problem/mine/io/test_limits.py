import zipfile

import pytest

from problem.errors import InputError
from problem.mine.io import schedules
from problem.mine.io.scenarios import read_scenario, write_scenario
from problem.mine.scenario import Scenario
from problem.tables.sheets import Limits
from tests.problem.mine.io.mines import DOCUMENT, refusal, save_folder, save_workbook
from tests.problem.mine.relaxation.mines import shuttle
from tests.problem.mine.relaxation.test_tolerances import four_trips


def test_a_very_large_mine_is_within_the_limits(tmp_path):
    faces, dumps = [f"F{n}" for n in range(90)], [f"D{n}" for n in range(30)]
    mine = Scenario(
        shift_min=1440,
        faces=[{"name": face} for face in faces],
        shovels=[{"name": face, "face": face, "load_min": 1} for face in faces],
        dumps=[{"name": dump, "unload_min": 1, "bays": 20} for dump in dumps],
        roads=[{"face": face, "dump": dump, "km": 2} for face in faces for dump in dumps],
        trucks=[DOCUMENT["trucks"][0] | {"count": 3000}],
    )
    write_scenario(mine, tmp_path)
    assert read_scenario(tmp_path) == mine


def test_a_huge_file(tmp_path):
    with (tmp_path / "mine.toml").open("wb") as file:
        file.truncate(70_000_000)
    assert "larger than the limit of 64 MB" in refusal(tmp_path / "mine.toml")


def test_a_scenario_of_over_5_mb_is_read_back(tmp_path):
    faces, dumps = ([f"{kind}{n}".ljust(200, "矿") for n in range(70)] for kind in "FD")
    mine = shuttle(
        faces=[{"name": face} for face in faces],
        shovels=[{"name": "S", "face": faces[0], "load_min": 4}],
        dumps=[{"name": dump, "unload_min": 2} for dump in dumps],
        roads=[{"face": face, "dump": dump, "km": 2} for face in faces for dump in dumps],
    )
    write_scenario(mine, path := tmp_path / "mine.toml")
    assert path.stat().st_size > 5_500_000
    assert read_scenario(path, quiet=True) == mine


def test_a_schedule_may_be_as_long_as_its_mine_has_room_for(tmp_path, monkeypatch):
    monkeypatch.setattr(schedules, "_LIMITS", Limits(megabytes=0, rows=5, cells=60))
    schedules.write_schedule(four_trips(), path := tmp_path / "schedule.csv")
    assert schedules.read_schedule(path, shuttle()) == four_trips()
    with pytest.raises(InputError, match="limit"):
        schedules.read_schedule(path)


def test_too_many_rows(tmp_path):
    assert "limit of 21,000 rows" in refusal(save_folder(tmp_path, faces="name\n" + "F\n" * 22_000))


def test_too_many_columns(tmp_path):
    assert "limit of 2,000 columns" in refusal(save_folder(tmp_path, faces="name" + ",x" * 3_000))


def test_a_zip_bomb(tmp_path):
    path = save_workbook(tmp_path)
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/padding.xml", bytes(65_000_000))
    assert "unpacks to more than the limit of 64 MB" in refusal(path)


def test_a_flood_of_faults_is_cut_short(tmp_path):
    shovels = "name,face,load_min\n" + "".join(f"S{n},North,x\n" for n in range(250))
    lines = refusal(save_folder(tmp_path, shovels=shovels)).splitlines()
    assert (lines[0], lines[-1], len(lines)) == ("250 faults", "  and 50 more", 202)
