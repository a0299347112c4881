import json
import subprocess
import sys

import msgpack
import pytest

from pitwolf import InfeasibleError, open_run
from problem.errors import InputError
from problem.mine.verifier import verify

SETTINGS = {"problem": "mine.toml", "objectives": ["cost"], "islands": ["gwo"], "seed": 7}


def test_every_stored_plan_has_the_kpis_of_its_row(finished_run):
    run = open_run(finished_run)
    assert len(run.rows) == len(run.solutions) > 10
    for plan in map(run.plan, range(len(run.rows))):
        assert verify(run.scenario, plan.schedule).kpis == pytest.approx(plan.kpis, abs=1e-4)


def test_a_front_that_was_sorted_since_keeps_its_ids(run, finished_run):
    header, *rows = (run / "front.csv").read_text(encoding="utf-8").splitlines()
    (run / "front.csv").write_text("\r\n".join([header, *rows[::-1]]), encoding="utf-8-sig")
    assert open_run(run).rows == open_run(finished_run).rows


@pytest.mark.parametrize("name", ["run.json", "front.csv", "trips.msgpack", "scenario.toml"])
@pytest.mark.parametrize("content", [None, b"", b"[1]", b"\xff\x00", "half"])
def test_a_damaged_file_is_named(run, name, content):
    whole = (run / name).read_bytes()
    (run / name).unlink()
    if content is not None:
        (run / name).write_bytes(whole[: len(whole) // 2] if content == "half" else content)
    with pytest.raises(InputError, match=name):
        open_run(run)


def test_trips_of_a_later_format_are_not_called_damaged(run):
    (run / "trips.msgpack").write_bytes(msgpack.packb({"format": 3}))
    with pytest.raises(InputError, match=r"trips\.msgpack has format 3.*upgrade") as refusal:
        open_run(run)
    assert "damaged" not in str(refusal.value).replace(str(run), "")


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"format": 2}, "has format 2"),
        ({"status": "running"}, r"pitwolf\.resume"),
        ({"chosen": 9999}, "chosen is 9999"),
        ({"settings": {}}, "damaged: settings.problem"),
        ({"bounds": None}, "damaged: bounds"),
        ({"settings": SETTINGS | {"seed": "7"}}, "damaged: settings.seed"),
        ({"settings": SETTINGS | {"objectives": ["cots"]}}, "'cots' is not a KPI"),
    ],
)
def test_a_record_that_cannot_be_used(run, change, message):
    record = json.loads((run / "run.json").read_bytes())
    (run / "run.json").write_text(json.dumps(record | change), encoding="utf-8")
    with pytest.raises(InputError, match=message):
        open_run(run)


def test_another_problem_has_a_front_but_no_plans(command, tmp_path):
    command("run zdt1 --out zdt --population 10 --generations 2 --actors 0")
    run = open_run(tmp_path / "zdt")
    assert (run.scenario, run.solutions) == (None, [])
    assert {"id", "f1", "f2", "x30"} <= run.rows[0].keys()
    refused = command("plan zdt")
    assert refused.returncode == 2
    assert "zdt1, is not a mine" in refused.stderr


@pytest.mark.parametrize("name", ["plan", "stress"])
def test_without_a_feasible_plan_the_answer_is_no(command, run, name):
    header = (run / "front.csv").read_text(encoding="utf-8").splitlines()[0]
    (run / "front.csv").write_text(header, encoding="utf-8")
    (run / "trips.msgpack").unlink()
    answer = command(f"{name} run")
    assert answer.returncode == 1
    assert "no feasible plan" in answer.stderr


def test_exporting_does_not_load_the_search(run):
    script = (
        "import sys; from cli.main import app\n"
        "app(['plan', 'run', '--out', 'plan.csv'], standalone_mode=False)\n"
        "sys.exit(sorted({'numba', 'ray', 'highspy', 'openpyxl'} & set(sys.modules)) or 0)"
    )
    subprocess.run([sys.executable, "-c", script], cwd=run.parent, check=True)
    assert (run.parent / "plan.csv").read_bytes() == (run / "schedule.csv").read_bytes()


def test_limits_choose_a_plan_or_name_the_nearest(finished_run):
    run = open_run(str(finished_run))
    costs = run.front["cost"]
    assert run.plan(min={"cost": costs.max()}).id == costs.argmax()
    assert run.plan(costs.argmax()).kpis["cost"] == costs.max()
    with pytest.raises(InfeasibleError, match="not at most 1;") as answer:
        run.plan(max={"cost": 1})
    assert answer.value.nearest.kpis["cost"] == costs.min()


@pytest.mark.parametrize(
    "wish", [{"id": 1.0}, {"id": -1}, {"max": "trucks=3"}, {"min": {"km": "3"}}, {"weight": {1: 1}}]
)
def test_a_bad_wish_is_named(finished_run, wish):
    with pytest.raises(InputError, match=f"^{next(iter(wish))}"):
        open_run(finished_run).plan(**wish)
