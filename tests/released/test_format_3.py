"""A stored run of a user's function. Never rewrite it.

It began from given rows, has failed candidates and patience, and was stopped in mid-epoch.
"""

import shutil
from pathlib import Path

import pitwolf
from tests.cli.runs import rows


def gearbox(x):
    teeth, module = x
    if teeth == 13:
        raise ValueError("undercut")
    return [teeth * module, 1 / (teeth * module**2)], [20 - teeth * module]


def test_it_opens_and_goes_on_with_what_it_had_evaluated(tmp_path):
    folder = shutil.copytree(Path(__file__).with_name("format-3"), tmp_path / "run")
    stopped, failures, calls = pitwolf.open_run(folder), rows(folder / "failures.csv"), []
    problem = pitwolf.from_function(
        lambda x: calls.append(x) or gearbox(x), [12, 0.3], [20, 4], integers=[0]
    )
    run = pitwolf.resume(folder, problem=problem)
    assert (run.record["status"], run.record["evaluations"]) == ("finished", 160)
    assert len(calls) - 1 == 160 - stopped.record["evaluations"]
    assert run.rows[0]["f1"] <= stopped.rows[0]["f1"]
    assert rows(folder / "failures.csv")[: len(failures)] == failures
