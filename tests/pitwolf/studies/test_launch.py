from pathlib import Path

import pitwolf
from tests.cli.runs import rows
from tests.pitwolf.studies.studies import write_study


def test_a_study_returns_its_tables_with_or_without_a_folder(capsys):
    found = pitwolf.study(write_study(), actors=0)
    assert [path.name for path in Path().iterdir()] == ["study.toml"]
    pitwolf.study("study.toml", out="out", actors=0)
    assert capsys.readouterr().out == ""
    stored = [float(row["hypervolume"]) for row in rows(Path("out/runs.csv"))]
    assert found.tables["runs"]["hypervolume"] == stored
    assert found.tables["runs"]["seed"] == [1, 2]
