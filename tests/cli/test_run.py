import os
import pty
import re
import subprocess
from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest

from islands import optimize
from pitwolf.folders import locked
from problem import load
from tests.cli.runs import COMMAND, SMALL, contents, record, rows, write_problem


def test_a_run_writes_the_front_that_the_python_call_returns(command):
    done = command(f"run zdt1 {SMALL} --seed 3 --archive 15")
    folder = Path("runs/zdt1-1")
    assert done.returncode == 0
    assert "100%  generation 12, 480 evaluations" in done.stdout
    assert str(folder) in done.stdout
    assert "\x1b" not in done.stdout

    front = rows(folder / "front.csv")
    assert list(front[0]) == ["id", "f1", "f2", *(f"x{number}" for number in range(1, 31))]
    result = optimize(
        load("zdt1"), population=10, generations=12, interval=3, seed=3, archive=15, actors=0
    )
    written = [[float(cell) for cell in row.values()][1:] for row in front]
    np.testing.assert_array_equal(written, np.hstack((result.objectives, result.variables)))

    run = record(folder)
    assert (run["format"], run["status"], run["evaluations"]) == (1, "finished", 480)
    assert (run["settings"]["seed"], run["nodes"]) == (3, ["127.0.0.1"])
    last = rows(folder / "history.csv")[-4:]
    assert [row["algorithm"] for row in last] == ["gwo", "nsga2", "hybrid", "hybrid"]
    assert sum(int(row["in_archive"]) for row in last) == len(front)


@pytest.mark.parametrize(
    ("topology", "edges"),
    [("isolated", ""), ("ring", "01 12 20"), ("full", "01 02 10 12 20 21")],
)
def test_migrations_follow_the_topology_at_each_interval(command, topology, edges):
    command(
        f"run zdt1 {SMALL} --islands gwo,nsga2,hybrid --topology {topology} --migrants 1 --out run"
    )
    log = Path("run/migrations.csv")
    assert log.read_text(encoding="utf-8").startswith("epoch,source,destination,")
    travelled = sorted(row["source"] + row["destination"] for row in rows(log))
    assert travelled == sorted(3 * edges.split())


def test_each_run_without_out_gets_a_new_folder(command):
    command(f"run zdt1 {SMALL}")
    command(f"run zdt1 {SMALL}")
    assert sorted(path.name for path in Path("runs").iterdir()) == ["zdt1-1", "zdt1-2"]


def test_a_link_named_runs_that_leads_nowhere_is_refused(command):
    Path("runs").symlink_to("unmounted")
    done = command(f"run zdt1 {SMALL}")
    assert (done.returncode, done.stdout) == (2, "")
    assert "runs is not a folder" in done.stderr


@pytest.mark.parametrize(
    "line",
    ["run {}.toml", "run zdt1 --out {}", "resume {}", "plan {}", "init {}", "init {} --force"],
)
def test_a_path_that_cannot_be_looked_up_is_bad_input(command, line):
    done = command(line.format("a" * 300))
    assert done.returncode == 2
    assert "cannot be used: File name too long" in done.stderr


@pytest.mark.parametrize(
    "flag",
    [
        "--population 3",
        "--population 99999999999",
        "--generations 0",
        "--evaluations 399",
        "--seconds nan",
        "--seconds -1.0",
        "--seed -1",
        "--seed 99999999999999999999",
        "--islands wolf",
        "--topology rign",
        "--topology 0-9",
        "--topology torus --islands gwo,gwo,gwo",
        "--selection best",
        "--replacement absent.py",
        "--timing eager",
        "--lag 0 --timing lagged",
        "--interval 0",
        "--migrants 101",
        "--archive 0",
        "--actors -1",
        "--actors 0 --address auto",
        "--address nowhere",
        "--nodes 2",
        "--objectives cost",
    ],
)
def test_a_bad_flag_is_named_with_its_value_and_nothing_is_written(command, flag):
    name, value = flag.split()[:2]
    done = command(f"run zdt1 --out run {flag}")
    assert (done.returncode, done.stdout) == (2, "")
    assert done.stderr.replace("'", "").startswith(f"error: {name} {value} ")
    assert done.stderr.count("\n") == 1
    assert list(Path().iterdir()) == []


def test_an_earlier_run_is_replaced_only_by_force_and_other_files_stay(command):
    command(f"run zdt1 {SMALL} --out run")
    Path("run/notes.txt").write_bytes(b"mine")
    before = contents(Path("run"))

    refused = command(f"run zdt2 {SMALL} --out run")
    assert refused.returncode == 2
    assert "--force" in refused.stderr
    assert command(f"run zdt9 {SMALL} --out run --force").returncode == 2
    assert contents(Path("run")) == before

    assert command(f"run zdt2 {SMALL} --out run --force").returncode == 0
    assert record(Path("run"))["settings"]["problem"] == "zdt2"
    assert rows(Path("run/history.csv"))[4]["epoch"] == "2"
    assert Path("run/notes.txt").read_bytes() == b"mine"


@pytest.mark.parametrize("out", [".", "schedule.csv", "schedule.csv/run"])
def test_force_does_not_replace_the_users_own_file(command, out):
    Path("schedule.csv").write_bytes(b"mine")
    done = command(f"run zdt1 {SMALL} --out {out} --force")
    assert done.returncode == 2
    assert "schedule.csv" in done.stderr
    assert contents(Path()) == {"schedule.csv": b"mine"}


def test_two_processes_cannot_write_one_folder(command, pitwolf):
    command(f"run zdt1 {SMALL} --out run")
    with locked(Path("run")):
        before = contents(Path("run"))
        for done in (pitwolf("resume", "run"), command(f"run zdt2 {SMALL} --out run --force")):
            assert done.returncode == 2
            assert "in use by another pitwolf process" in done.stderr
        assert contents(Path("run")) == before


def test_nothing_feasible_says_which_constraint_is_missed_and_by_how_much(command):
    write_problem(Path("hard.py"), "F = F, np.tile([-1, 2.5], (len(X), 1))")
    done = command(f"run hard.py:it {SMALL} --out run")
    assert done.returncode == 1
    assert "constraint 2 by 2.5" in done.stdout
    assert "constraint 1" not in done.stdout
    assert rows(Path("run/front.csv")) == []


def test_failed_evaluations_are_reported(command):
    write_problem(Path("holes.py"), "F[0] = np.nan")
    done = command(f"run holes.py:it {SMALL} --out run")
    assert "48 gave NaN or infinity" in done.stdout
    assert record(Path("run"))["failed_evaluations"] == 48


def read_terminal(descriptor):
    shown = b""
    with suppress(OSError):  # which is how a terminal says that its other end has closed
        while more := os.read(descriptor, 4096):
            shown += more
    os.close(descriptor)
    return shown.decode()


def test_a_terminal_gets_live_progress_in_which_names_are_not_markup(tmp_path):
    write_problem(tmp_path / "named.py", "pass")
    with (tmp_path / "named.py").open("a", encoding="utf-8") as file:
        file.write("    objective_names = '[/bold]', '[red]b'\n")
    ours, theirs = pty.openpty()
    words = [COMMAND, "run", "named.py:it", *SMALL.split()]
    terminal = os.environ | {"TERM": "xterm", "COLUMNS": "200"}
    with subprocess.Popen(words, stdout=theirs, cwd=tmp_path, env=terminal) as process:
        os.close(theirs)
        shown = read_terminal(ours)
    assert process.returncode == 0
    assert re.search(r"best \[/bold\] [\d.e-]+, \[red\]b ", shown)
    assert "\x1b[" in shown


def test_the_version_is_that_which_a_run_records(command):
    command(f"run zdt1 {SMALL} --out run")
    done = command("--version")
    assert done.returncode == 0
    assert done.stdout == f"pitwolf {record(Path('run'))['versions']['pitwolf']}\n"


def test_a_run_outlives_the_reader_of_its_output(tmp_path):
    reader, writer = os.pipe()
    os.close(reader)
    words = [COMMAND, "run", "zdt1", *SMALL.split(), "--out", "run"]
    buffered = os.environ | {"PYTHONUNBUFFERED": ""}
    done = subprocess.run(words, stdout=writer, stderr=subprocess.PIPE, cwd=tmp_path, env=buffered)
    os.close(writer)
    assert (done.returncode, done.stderr) == (0, b"")
    assert record(tmp_path / "run")["status"] == "finished"


def test_running_out_of_memory_says_so_and_saves_the_front(command, monkeypatch):
    def exhausted(*arguments):
        raise MemoryError

    monkeypatch.setattr("islands.island.Island.take_in", exhausted)
    done = command(f"run zdt1 {SMALL} --out run")
    assert (done.returncode, done.stderr[:20]) == (3, "error: out of memory")
    assert rows(Path("run/front.csv"))
