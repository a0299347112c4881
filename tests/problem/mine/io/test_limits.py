import zipfile

from problem.mine.io.scenarios import read_scenario, write_scenario
from problem.mine.scenario import Scenario
from tests.problem.mine.io.mines import DOCUMENT, refusal, save_folder, save_workbook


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
        file.truncate(6_000_000)
    assert "larger than the limit of 5 MB" in refusal(tmp_path / "mine.toml")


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
