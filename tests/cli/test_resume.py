import json
from pathlib import Path

import pytest

from tests.cli.runs import SMALL, contents, record, repeatable, rows, write_problem

STOPPING = "if self.calls == int(os.environ.get('STOP_AT', 0)): {}"


@pytest.mark.parametrize("call", [1, 30])
@pytest.mark.parametrize(
    ("stop", "status", "said"),
    [
        ("signal.raise_signal(signal.SIGINT)", 130, "Interrupted"),
        ("signal.raise_signal(signal.SIGTERM)", 143, "Interrupted"),
        ("raise KeyError('[/oops]')", 2, "KeyError: '[/oops]'"),
    ],
)
def test_a_stopped_run_saves_its_front_and_resumes_to_the_same_end(
    command, monkeypatch, stop, status, said, call
):
    write_problem(Path("mine.py"), STOPPING.format(stop))
    command(f"run mine.py:it {SMALL} --out whole")
    with monkeypatch.context() as patch:
        patch.setenv("STOP_AT", str(call))
        stopped = command(f"run mine.py:it {SMALL} --out broken")
    assert stopped.returncode == status
    assert said in stopped.stderr
    assert "pitwolf resume broken" in stopped.stderr
    assert bool(rows(Path("broken/front.csv"))) == (call > 1)

    monkeypatch.chdir("broken")
    assert command("resume .").returncode == 0
    assert repeatable(Path()) == repeatable(Path("../whole"))


def test_a_damaged_checkpoint_falls_back_and_no_row_is_logged_twice(command, monkeypatch):
    monkeypatch.setattr("pitwolf.search.SECONDS_BETWEEN_CHECKPOINTS", 1e9)
    command(f"run zdt1 {SMALL} --out run")
    whole = repeatable(Path("run"))
    Path("run/checkpoint.msgpack").write_bytes(b"damaged")
    with Path("run/history.csv").open("ab") as history:
        history.write(b"6,15,0,gw")

    done = command("resume run")
    assert "checkpoint.msgpack is damaged" in done.stderr
    assert "Resuming after generation 0." in done.stdout
    assert repeatable(Path("run")) == whole


def test_a_full_disk_ends_the_run_so_that_it_can_be_resumed(command, monkeypatch):
    command(f"run zdt1 {SMALL} --out whole")

    def no_room(*arguments):
        raise OSError(28, "No space left on device")

    with monkeypatch.context() as patch:
        patch.setattr("pitwolf.logs.Logs.append", lambda *_: patch.setattr("os.fsync", no_room))
        patch.setattr("pitwolf.search.SECONDS_BETWEEN_CHECKPOINTS", 0)
        failed = command(f"run zdt1 {SMALL} --out broken")
    assert failed.returncode == 3
    assert "No space left" in failed.stderr
    assert command("resume broken").returncode == 0
    assert repeatable(Path("broken")) == repeatable(Path("whole"))


def test_a_finished_run_is_extended_to_a_new_total(command):
    command(f"run zdt1 {SMALL} --evaluations 333 --out run")
    finished = repeatable(Path("run"))
    assert command("resume run").returncode == 0
    refused = command("resume run --generations 5")
    assert refused.returncode == 2
    assert "--generations 5 is the new total, and the run has already done 9" in refused.stderr
    assert repeatable(Path("run")) == finished

    assert command("resume run --generations 20").returncode == 0
    assert record(Path("run"))["evaluations"] == 800
    assert rows(Path("run/history.csv"))[-1]["generation"] == "20"


def test_a_run_is_called_reproducible_only_while_its_budget_stands(command):
    command(f"run zdt1 {SMALL} --out run")
    for flags, repeats in [("--generations 12", True), ("--generations 13", False), ("", False)]:
        assert command(f"resume run {flags}").returncode == 0
        assert record(Path("run"))["reproducible"] is repeats


def test_a_changed_problem_file_is_refused_by_name(command):
    write_problem(Path("mine.py"), "pass")
    command(f"run mine.py:it {SMALL} --out run")
    before = contents(Path("run"))
    write_problem(Path("mine.py"), "F *= 2")
    done = command("resume run --generations 20")
    assert done.returncode == 2
    assert "mine.py has changed" in done.stderr
    assert contents(Path("run")) == before


def test_a_newer_run_folder_is_refused_by_name(command):
    command(f"run zdt1 {SMALL} --out run")
    Path("run/run.json").write_text(json.dumps({"format": 99}), encoding="utf-8")
    done = command("resume run")
    assert done.returncode == 2
    assert "run.json has format 99" in done.stderr


@pytest.mark.parametrize("folder", [".", "absent"])
def test_a_folder_without_a_run_is_refused_and_left_alone(command, folder):
    done = command(f"resume {folder}")
    assert done.returncode == 2
    assert "no run to resume" in done.stderr
    assert contents(Path()) == {}
