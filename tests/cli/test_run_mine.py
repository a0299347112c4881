from pathlib import Path

import pytest

from problem.mine.kpis import KPIS
from tests.cli.runs import SMALL, contents, record, repeatable, rows
from tests.cli.watched import run_watched

WORKED = Path(__file__).parents[1] / "data" / "worked.toml"


def edit(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new, 1), encoding="utf-8")


@pytest.fixture
def mine(command):
    Path("mine.toml").write_bytes(WORKED.read_bytes())
    return Path("mine.toml")


def test_a_mine_gets_plans_bounds_and_the_same_front_on_ray(command, mine):
    line = f"run {mine} {SMALL} --objectives tonnes,cost"
    done = command(f"{line} --out here")
    assert done.returncode == 0
    run, front = record(Path("here")), rows(Path("here/front.csv"))
    assert list(front[0]) == ["id", *KPIS]
    assert (front[0]["trucks"] + front[0]["shovel_changes"]).isdigit()
    assert str(run["chosen"]) in {row["id"] for row in front}
    assert 0 < max(float(row["tonnes"]) for row in front) <= run["bounds"]["tonnes"]
    assert float(rows(Path("here/history.csv"))[-1]["best_tonnes"]) > 0
    assert command("verify here/scenario.toml here/schedule.csv").returncode == 0
    assert "did you mean here/scenario.toml?" in command("verify here here/schedule.csv").stderr

    assert run_watched(Path.cwd(), f"{line} --out there --actors 2")[0] == 0
    assert repeatable(Path("there")) == repeatable(Path("here"))


def test_a_run_resumes_from_its_own_scenario_unless_that_has_changed(command, mine):
    command(f"run {mine} {SMALL} --out run")
    mine.unlink()
    kept = Path("run/scenario.toml")
    edit(kept, "shift_min", "# a comment\nshift_min")
    assert command("resume run --generations 15").returncode == 0

    edit(kept, "shift_min = ", "shift_min = 1")
    done = command("resume run --generations 20")
    assert done.returncode == 2
    assert "scenario.toml has changed" in done.stderr


def test_resuming_a_finished_run_leaves_its_plans_alone_unless_some_are_lost(command, mine):
    command(f"run {mine} {SMALL} --out run")
    before = contents(Path("run"))
    assert "has finished" in command("resume run").stdout
    assert contents(Path("run")) == before
    Path("run/trips.msgpack").unlink()
    assert command("resume run").returncode == 0
    assert Path("run/trips.msgpack").read_bytes() == before["trips.msgpack"]


def test_force_keeps_a_scenario_that_is_the_runs_own_source_in_any_encoding(command):
    source, saved = Path("scenario.toml"), WORKED.read_text(encoding="utf-8").encode("utf-16")
    source.write_bytes(saved)
    for _ in range(2):
        assert command(f"run {source} {SMALL} --out . --force").returncode == 0
    assert source.read_bytes() == saved


def test_force_clears_every_file_of_a_mines_run(command, mine):
    command(f"run {mine} {SMALL} --out reused")
    command(f"run zdt1 {SMALL} --out reused --force")
    command(f"run zdt1 {SMALL} --out fresh")
    assert contents(Path("reused")).keys() == contents(Path("fresh")).keys()


def test_an_impossible_mine_is_explained_before_anything_starts(command, mine):
    edit(mine, "min_t = ", "min_t = 9")
    done = command(f"run {mine} --out run")
    assert done.returncode == 1
    assert done.stdout.startswith("No plan is possible.\n  ")
    assert not Path("run").exists()


def test_a_search_that_finds_no_plan_says_which_limits_were_missed(command, mine, monkeypatch):
    monkeypatch.setattr("problem.mine.relaxation.why_infeasible", lambda scenario: [])
    monkeypatch.setattr("pitwolf.launch.bounds_within", lambda *arguments: {})
    edit(mine, "min_t = ", "min_t = 9")
    done = command(f"run {mine} {SMALL} --no-warm-start --out run")
    assert done.returncode == 1
    assert "misses these limits:\n  " in done.stdout
    assert "A longer search may find one." in done.stdout
    assert (rows(Path("run/front.csv")), record(Path("run"))["chosen"]) == ([], None)


@pytest.mark.parametrize("objectives", ["cots", "cost,cost"])
def test_bad_objectives_are_refused_by_flag_and_value(command, objectives):
    done = command(f"run --objectives {objectives}")
    assert done.returncode == 2
    assert done.stderr.startswith(f"error: --objectives: '{objectives[:4]}' is ")
