"""`pitwolf.run` and `pitwolf.resume`, beside the commands of those names."""

import re
import signal
from pathlib import Path

import numpy as np
import pytest

import pitwolf
from tests.cli.runs import SMALL, contents, record, repeatable

QUICK = {"population": 10, "generations": 12, "interval": 3, "actors": 0}


class Line:
    lower, upper, n_objectives = (0, 0), (1, 1), 2

    def __init__(self, last_call=None):
        self.calls, self.last_call = 0, last_call

    def evaluate(self, X):
        assert signal.getsignal(signal.SIGTERM) == signal.SIG_DFL
        self.calls += 1
        if self.calls == self.last_call:
            raise KeyboardInterrupt
        return np.c_[X[:, 0], 1 - X[:, 0] + X[:, 1]]


@pytest.mark.parametrize("problem", ["mine.toml", "zdt1"])
def test_it_finds_and_writes_what_the_command_does(command, capsys, problem):
    pitwolf.init("mine.toml")
    in_memory = pitwolf.run(problem, seed=3, **QUICK)
    assert [path.name for path in Path().iterdir()] == ["mine.toml"]
    pitwolf.run(problem, out="library", seed=3, **QUICK)
    assert capsys.readouterr() == ("", "")
    assert command(f"run {problem} --out command --seed 3 {SMALL}").returncode == 0

    ours, theirs = Path("library"), Path("command")
    assert contents(ours).keys() == contents(theirs).keys()
    assert repeatable(ours) == repeatable(theirs)
    for name in {"schedule.csv", "trips.msgpack", "scenario.toml"} & contents(ours).keys():
        assert contents(ours)[name] == contents(theirs)[name]
    untimed = {"seconds": None}
    assert in_memory.record | untimed == record(ours) | untimed == record(theirs) | untimed
    np.testing.assert_equal(in_memory.front, pitwolf.open_run("command").front)


def test_a_mine_made_in_code_gives_plans_without_a_folder():
    mine = pitwolf.vary(pitwolf.init("mine.toml"), objectives=["cost"])
    run = pitwolf.run(mine, warm_start=False, **QUICK)
    plan = run.plan()
    assert (run.objectives, plan.kpis["cost"]) == (["cost"], run.front["cost"].min())
    assert pitwolf.verify(mine, plan.save("plan.xlsx", start="22:00")).valid
    calm = pitwolf.stress(run, no_noise=True, replays=1)
    assert calm.kpis["cost"].p50 == pytest.approx(plan.kpis["cost"])
    assert pitwolf.stress(plan, replays=5) == pitwolf.stress(mine, plan.schedule, replays=5)
    loaded = pitwolf.run(pitwolf.load(mine), out="run", warm_start=False, **QUICK)
    assert loaded.plan().kpis == plan.kpis
    assert pitwolf.resume("run", generations=15).record["generations"] == 15
    with pytest.raises(pitwolf.InputError, match="no `out`"):
        pitwolf.report(run)


def test_any_problem_and_policy_gives_the_front_that_optimize_does():
    settings, seen = QUICK | {"topology": lambda islands, rng: [(0, 1)]}, []
    run = pitwolf.run(Line, observer=seen.append, **settings)
    assert run.front["f2"].tolist() == pitwolf.optimize(Line, **settings).objectives[:, 1].tolist()
    assert seen[-1].evaluations == run.record["evaluations"]
    with pytest.raises(pitwolf.InputError, match="topology holds a Python object"):
        pitwolf.run(Line, out="run", **settings)
    assert not Path("run").exists()


def test_an_interrupted_run_is_saved_and_resumes_to_the_same_front():
    with pytest.raises(KeyboardInterrupt) as stop:
        pitwolf.run(Line(last_call=30), out="run", **QUICK)
    assert "pitwolf.resume('run')" in stop.value.__notes__[-1]
    stopped = pitwolf.open_run("run")
    assert (stopped.record["status"], len(stopped.rows) > 0) == ("interrupted", True)
    with pytest.raises(pitwolf.InputError, match="Give it again"):
        pitwolf.resume("run")
    assert pitwolf.resume("run", problem=Line()).rows == pitwolf.run(Line(), **QUICK).rows


def test_an_impossible_mine_raises_its_reasons():
    mine = pitwolf.vary("electric-pit", trucks={"EV58": {"count": 1}})
    for function in (pitwolf.bound, lambda mine: pitwolf.run(mine, out="run")):
        with pytest.raises(pitwolf.InfeasibleError) as answer:
            function(mine)
        assert "truck" in " ".join(answer.value.reasons)
    assert not Path("run").exists()


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"population": 1}, "population 1 must be at least 4"),
        ({"generation": 5}, "did you mean 'generations'"),
        ({"objectives": ["cost"]}, "objectives ['cost'] is for mines"),
        ({"out": "."}, "add force=True"),
    ],
)
def test_errors_speak_of_keywords(command, keywords, message):
    assert "--population 1 " in command("run zdt1 --population 1").stderr
    Path("other").touch()
    with pytest.raises(pitwolf.InputError, match=re.escape(message)) as refusal:
        pitwolf.run("zdt1", **keywords)
    assert "--" not in str(refusal.value)
