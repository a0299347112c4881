import signal
from pathlib import Path

import numpy as np
import pytest

from islands import optimize
from islands.study.store import Store
from migration import wire
from pitwolf.folders import locked
from pitwolf.studies.study_file import read_study
from problem import load
from tests.cli.runs import rows, write_problem
from tests.pitwolf.studies.studies import write_study

STUDY = "study study.toml --out out --actors 0"
OWN = 'problems = "problem.py:it"'
OUT = Path("out")


def results(folder=OUT):
    return [row | {"cpu_seconds": None} for row in rows(folder / "runs.csv")]


def stored():
    return {path: path.stat().st_mtime_ns for path in (OUT / "cells").iterdir()}


def test_every_cell_is_the_run_that_optimize_makes_on_exactly_the_budget(command):
    study = read_study(write_study('baselines = ["single", "isolated"]', "seeds = [7, 3]"))
    assert command(STUDY).returncode == 0
    assert [(row["seed"], row["evaluations"]) for row in results()] == [
        ("7", "99"),
        ("3", "99"),
    ] * 4
    assert max(int(row["front_size"]) for row in results()) == 5
    for cell in study.cells:
        keywords = study.configurations[cell.configuration].description
        alone = optimize(load("zdt1"), **keywords, evaluations=99, seed=cell.seed, actors=0)
        kept = Store(OUT / "cells").finished()[cell]
        assert np.unique(kept.front, axis=0).tolist() == alone.objectives.tolist()
        assert kept.flows == list(map(list, alone.flows))
    edges = [(row["configuration"], row["source"]) for row in rows(OUT / "flows.csv")]
    assert edges == [("pair/ring", "0"), ("pair/ring", "1")]


def test_two_identical_configurations_show_no_difference(command):
    twin = 'strategies.twin = { topology = "ring", interval = 2, migrants = 2 }'
    write_study(twin, "seeds = 8", 'problems = ["zdt1", "dtlz2"]')
    assert command(STUDY).returncode == 0
    comparisons = rows(OUT / "comparisons.csv")
    assert len(comparisons) == 5 + 4 + 4
    assert {(row["verdict"], row["ties"]) for row in comparisons} == {
        ("no detectable difference", "8")
    }


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupted_study_resumes_to_the_same_results(command, number):
    stop = f"if self.calls == 40 and os.path.exists('stop'): signal.raise_signal({int(number)})"
    write_problem(Path("problem.py"), stop)
    write_study(OWN, "seeds = 4")
    Path("stop").touch()
    done = command(STUDY)
    assert (done.returncode, len(before := stored())) == (128 + number, 2)
    assert "the same command carries on" in done.stderr
    Path("stop").unlink()
    assert "with 2 done already" in command(STUDY).stdout
    assert before.items() < stored().items()
    command(STUDY.replace("--out out", "--out unbroken"))
    assert results() == results(Path("unbroken"))


def test_added_seeds_and_strategies_extend_a_study_and_a_damaged_cell_is_run_again(command):
    write_study()
    command(STUDY)
    first, (damaged, whole) = results(), stored().items()
    damaged[0].write_bytes(damaged[0].read_bytes()[:-1] + b"?")
    write_study("seeds = 3", "strategies.other = {}", "alpha = 0.1")
    assert "6 runs, with 1 done already" in command(STUDY).stdout
    assert whole in stored().items()
    assert results()[:2] == first


@pytest.mark.parametrize(
    ("change", "body", "message"),
    [
        ("evaluations = 100", "pass", "problem.py:it: evaluations was 99 and is now 100"),
        ("strategies.ring = { interval = 3 }", "pass", "pair/ring: interval was 2 and is now 3"),
        ("seeds = 2", "F *= 2", "problem.py:it: problem.py has changed"),
    ],
)
def test_a_changed_study_is_refused_by_name(command, change, body, message):
    write_problem(Path("problem.py"), "pass")
    write_study(OWN)
    command(STUDY)
    before = stored(), (OUT / "study.json").read_bytes()
    write_problem(Path("problem.py"), body)
    write_study(OWN, change)
    done = command(STUDY)
    assert done.returncode == 2
    assert message in done.stderr
    assert (stored(), (OUT / "study.json").read_bytes()) == before


def test_a_folder_that_is_in_use_or_holds_other_files_is_left_alone(command):
    write_study()
    OUT.mkdir()
    with locked(OUT):
        assert "in use by another" in command(STUDY).stderr
    (OUT / "runs.csv").write_text("mine")
    assert "is not empty" in command(STUDY).stderr
    assert (OUT / "runs.csv").read_text() == "mine"


def test_a_cell_of_a_newer_format_is_refused(command):
    write_study()
    command(STUDY)
    min(stored()).write_bytes(wire.pack({"format": 2}))
    assert "has format 2" in command(STUDY).stderr


def test_a_cell_that_fails_is_recorded_and_tried_again_next_time(command):
    write_problem(Path("problem.py"), "assert self.calls != 3 or os.path.exists('mended'), 'ouch'")
    write_study(OWN)
    done = command(STUDY)
    assert done.returncode == 3
    assert "pair/ring on problem.py:it with seed 1 failed" in done.stderr
    assert [row["status"] for row in results()] == ["failed", "done"]
    assert "AssertionError: ouch" in results()[0]["error"]
    Path("mended").touch()
    assert command(STUDY).returncode == 0


def test_a_policy_whose_every_run_failed_can_be_mended_without_losing_the_others(command):
    write_study('strategies.own = { selection = "policy.py:best", interval = 2 }')
    Path("policy.py").write_text("def best(departure):\n    return departure.resident")
    assert command(STUDY).returncode == 3
    Path("policy.py").write_text("def best(departure):\n    return departure.elites")
    done = command(STUDY)
    assert (done.returncode, "with 2 done already" in done.stdout) == (0, True)
    Path("policy.py").write_text("def best(departure):\n    return departure.elites[:1]")
    assert "pair/own: policy.py has changed" in command(STUDY).stderr


def test_a_budget_too_short_for_any_migration_is_pointed_out(command):
    write_study("strategies.late = { interval = 50 }", 'baselines = "isolated"')
    assert "No migrant arrived in pair/late on zdt1." in command(STUDY).stderr


def test_a_problem_with_nothing_feasible_is_still_written_up(command):
    write_problem(Path("problem.py"), "return F, 1 + X")
    write_study(OWN, "strategies.other = {}", 'indicator = "igd_plus"')
    done = command(STUDY)
    assert done.returncode == 0
    assert "4 of 4 runs on problem.py:it found nothing feasible" in done.stderr
    assert {(row["status"], row["igd_plus"]) for row in results()} == {("infeasible", "inf")}


def test_ray_gives_the_same_results_and_outlives_a_cell_that_kills_its_worker(command, pitwolf):
    write_problem(Path("problem.py"), "pass")
    Path("policy.py").write_text(
        "import os\ndef best(departure):\n    return departure.residents[:1]\n"
        "def fatal(departure):\n    os.kill(os.getpid(), 9)"
    )
    sound = OWN, "seeds = 1", 'strategies.own = { selection = "policy.py:best", interval = 2 }'
    write_study(*sound)
    command(STUDY)
    write_study('strategies.fatal = { selection = "policy.py:fatal", interval = 2 }', *sound)
    done = pitwolf("study", "study.toml", "--out", "ray", "--actors", 1)
    assert done.returncode == 3, done.stderr
    ring, fatal, own = results(Path("ray"))
    assert [ring, own] == results()
    assert fatal["error"].startswith("its worker died twice")
