"""Strategies from the command line, their evidence, and the examples in docs/migration.md."""

import re
from collections import Counter
from pathlib import Path

import pytest

from migration.replacement import REPLACEMENTS
from migration.selection import SELECTIONS
from migration.topologies import TOPOLOGIES
from tests.cli.runs import SMALL, contents, record, repeatable, rows, write_problem
from tests.islands.manual import COMMANDS, OWN_FILE, PAGE


@pytest.fixture
def own_file(command):
    Path("mine.py").write_text(OWN_FILE, encoding="utf-8")


@pytest.mark.parametrize("line", COMMANDS)
def test_the_documented_commands(command, own_file, line):
    done = command(f"{line} {SMALL} --out run")
    assert done.returncode == 0, done.stderr
    assert "accepted" in {row["fate"] for row in rows(Path("run/migrations.csv"))}
    assert record(Path("run"))["reproducible"] is True
    assert "not reproducible" not in done.stdout


def test_every_policy_and_column_is_documented(command):
    command(f"run zdt1 {SMALL} --out run")
    logs = [rows(Path("run", f"{name}.csv"))[0] for name in ("history", "migrations", "origins")]
    columns = {re.sub(r"f\d$", "", column) for log in logs for column in log}
    assert {*TOPOLOGIES, *SELECTIONS, *REPLACEMENTS, *columns} <= set(re.findall(r"`(\w+)`", PAGE))


def test_a_lagged_run_with_own_policies_resumes_unless_they_have_changed(
    command, own_file, monkeypatch
):
    write_problem(Path("it.py"), "assert self.calls != int(os.environ.get('STOP_AT', 0))")
    line = f"{COMMANDS[-1].replace('zdt1', 'it.py:it')} {SMALL} --timing lagged --adaptive"
    command(f"{line} --out whole")
    with monkeypatch.context() as patch:
        patch.setenv("STOP_AT", "30")
        assert command(f"{line} --out broken").returncode == 2
    monkeypatch.chdir("broken")
    assert command("resume .").returncode == 0
    assert repeatable(Path()) == repeatable(Path("../whole"))

    Path("../mine.py").write_text(f"{OWN_FILE}\nraise SystemExit", encoding="utf-8")
    before, refused = contents(Path()), command("resume . --generations 20")
    assert refused.returncode == 2
    assert "mine.py has changed" in refused.stderr
    assert contents(Path()) == before


def test_an_async_run_says_that_it_is_not_reproducible(command):
    assert "not reproducible" in command(f"run zdt1 {SMALL} --timing async --out run").stdout
    assert record(Path("run"))["reproducible"] is False


def test_the_evidence_adds_up_even_after_an_extension(command):
    command(f"run zdt1 {SMALL} --topology ring --migrants 1 --replacement worst --out run")
    command("resume run --generations 13")
    migrants, history = rows(Path("run/migrations.csv")), rows(Path("run/history.csv"))
    assert Counter(row["epoch"] for row in migrants) == dict.fromkeys("3456", 4)
    alive = [row for row in migrants if row["alive"] == "1"]
    assert 0 < len(alive) < len(migrants)
    for row in alive:
        assert int(row["survived_generations"]) == 13 - 3 * (int(row["epoch"]) - 2)

    origins = rows(Path("run/origins.csv"))
    assert [row["id"] for row in origins] == [row["id"] for row in rows(Path("run/front.csv"))]
    assert Counter((row["island"], row["algorithm"]) for row in origins) == Counter(
        {(row["island"], row["algorithm"]): int(row["in_archive"]) for row in history[-4:]}
    )
    of_archive = [float(row["archive_hypervolume"]) for row in history]
    assert of_archive == sorted(of_archive)
    assert of_archive[0] < of_archive[-1]
    for row, whole in zip(history, of_archive, strict=True):
        assert 0 < float(row["hypervolume"]) <= whole + 1e-12
        assert 0 < float(row["diversity"]) < 0.5


def test_an_algorithms_name_stays_text_in_a_spreadsheet(command):
    Path("=mine.py").write_text(OWN_FILE, encoding="utf-8")
    command(f"run zdt1 {SMALL} --islands =mine.py:Jitter --out run")
    for name in ("history.csv", "origins.csv"):
        assert rows(Path("run", name))[0]["algorithm"] == "'=mine.py:Jitter"
