"""`pitwolf report`, and the report that every run writes."""

import json
import shutil
from html import unescape

import pytest

from pitwolf.reports import run_report
from pitwolf.reports.packing import pack_trips
from pitwolf.reports.plan_details import ROOM_FOR_PLANS
from pitwolf.reports.wording import tidied
from problem.errors import InputError
from problem.mine.analysis.baselines import rule_based_plans
from problem.mine.evaluation.timeline import timeline
from tests.cli.runs import write_problem
from tests.pitwolf.reports.runs import SCRIPT, command, run


@pytest.fixture
def folder(pit, tmp_path):
    return shutil.copytree(pit.folder, tmp_path / "run")


def report_in(folder):
    return (folder / "report.html").read_text(encoding="utf-8")


def words_in(folder):
    return " ".join(report_in(folder).partition("<main>")[2].partition("</main>")[0].split())


def test_it_is_rebuilt_from_the_stored_files_alone(pit, folder):
    for name in (
        "report.html",
        "schedule.csv",
        "checkpoint.msgpack",
        "checkpoint.previous.msgpack",
    ):
        (folder / name).unlink()
    assert command("report", folder) == 0
    assert report_in(folder) == report_in(pit.folder)
    assert SCRIPT not in report_in(folder)


def test_the_words_give_the_recommended_plan_and_its_gap(pit):
    kpis, words = pit.rows[pit.chosen], words_in(pit.folder)
    assert f"Plan {pit.chosen} is recommended: it delivers {kpis['tonnes']:,.0f} t" in words
    assert f"is {kpis['cost'] / pit.record['bounds']['cost'] - 1:.1%} above the bound" in words
    assert f"bound of {pit.record['bounds']['cost']:,.0f} " in words


def test_no_gap_is_given_to_a_loose_bound(pit):
    table = words_in(pit.folder).partition('id="gaps"')[2]
    row = table.partition("<th>Waiting")[2].partition("</tr>")[0]
    assert "loose: it leaves out queues" in row
    assert "%" not in row


def test_the_savings_are_by_the_tonne_and_name_what_a_rule_misses(pit):
    kpis, words = pit.rows[pit.chosen], unescape(words_in(pit.folder))
    for name, rival in rule_based_plans(pit.scenario, pit.solutions[pit.chosen]).items():
        ratio = kpis["cost"] / kpis["tonnes"] / (rival.kpis["cost"] / rival.kpis["tonnes"])
        finding = words.partition(f"<strong>{name.capitalize()}</strong>")[2].partition("</div>")[0]
        assert f"it costs {abs(1 - ratio):.1%} {'less' if ratio < 1 else 'more'}" in finding
        assert all(tidied(sentence) in finding for sentence in rival.missed)


def test_the_risks_are_those_that_stress_finds(pit, capsys):
    assert command("stress", pit.folder, "--json") == 0
    tonnes = json.loads(capsys.readouterr().out)["kpis"]["tonnes"]
    assert f"In one shift of ten it delivers {tonnes['p10']:,.0f} t or less" in words_in(pit.folder)


def test_500_plans_of_5000_trips_would_fit(pit):
    size = sum(len(str(pack_trips(timeline(pit.scenario, trips)))) for trips in pit.solutions)
    assert 500 * 5000 * size / sum(map(len, pit.solutions)) < ROOM_FOR_PLANS


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("scenario.toml", "min_t = 8000", "min_t = 9900", "no longer fits"),
        ("scenario.toml", "electricity_per_kwh = 0.8", "electricity_per_kwh = 2", "no longer fits"),
        ("history.csv", "in_archive", "other", "history.csv is missing or damaged"),
        ("migrations.csv", "accepted", "accepted\n1,x", "migrations.csv is missing or damaged"),
        ("run.json", '"versions"', '"other"', "run.json is damaged"),
    ],
)
def test_a_changed_file_is_named_and_the_old_report_kept(pit, folder, name, old, new, message):
    text = (folder / name).read_text(encoding="utf-8")
    (folder / name).write_text(text.replace(old, new), encoding="utf-8")
    with pytest.raises(InputError, match=message):
        command("report", folder)
    assert report_in(folder) == report_in(pit.folder)


def test_a_report_that_fails_does_not_lose_the_run(tmp_path, monkeypatch, capsys):
    with monkeypatch.context() as patch:
        patch.setattr(run_report, "render", None)
        assert run("zdt1", tmp_path / "run") == 0
    assert "report.html could not be written" in capsys.readouterr().err
    assert command("report", tmp_path / "run") == 0


def test_an_interrupted_run_says_so_until_it_is_resumed(tmp_path):
    stop = tmp_path / "stop"
    stop.touch()
    body = f"if self.calls > 9 and os.path.exists({str(stop)!r}): raise KeyboardInterrupt"
    write_problem(tmp_path / "slow.py", body)
    assert run(f"{tmp_path}/slow.py:it", tmp_path / "run") == 130
    assert "was interrupted" in words_in(tmp_path / "run")
    stop.unlink()
    assert command("resume", tmp_path / "run") == 0
    assert "was interrupted" not in words_in(tmp_path / "run")


def test_with_nothing_feasible_it_names_the_limits_missed(tmp_path):
    write_problem(tmp_path / "never.py", "return F, np.full((len(X), 1), 2.5)")
    assert run(f"{tmp_path}/never.py:it", tmp_path / "run") == 1
    assert "No feasible candidate was found" in words_in(tmp_path / "run")
    assert "constraint 1 by 2.5" in words_in(tmp_path / "run")
