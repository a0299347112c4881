from pathlib import Path

import openpyxl
import pytest

import pitwolf
from tests.problem.mine.fitting.logs import FIRST, LAST, ROWS, saved


@pytest.mark.parametrize("out", ["pit.toml", "pit.xlsx", "paper"])
def test_the_printed_command_scores_the_shift_as_it_was_run(command, tmp_path, caplog, out):
    fit = pitwolf.fit(saved(tmp_path), shift=FIRST)
    done = command(f"fit log.csv --shift {FIRST} --out {out}")
    [verify] = (line for line in done.stdout.splitlines() if "pitwolf verify" in line)
    verdict = command(verify.replace("pitwolf", ""))
    assert verdict.returncode == 0
    assert f"{fit.kpis['cost']:,.4f}" in verdict.stdout
    assert pitwolf.open_scenario(tmp_path / out) == fit.scenario
    assert all(sentence in done.stdout for sentence in fit.repairs + fit.assumptions)
    assert not caplog.text


def test_the_scenario_says_what_is_assumed(tmp_path):
    for name in ("pit.toml", "book.xlsx"):
        pitwolf.fit(saved(tmp_path), out=tmp_path / name)
    assert "\n# Assumed: prices" in (tmp_path / "pit.toml").read_text()
    notes = openpyxl.load_workbook(tmp_path / "book.xlsx")["notes"].values
    assert any(note.startswith("Assumed: prices") for [note] in notes)


def test_a_guess_that_falls_short_can_be_corrected(command, tmp_path):
    saved(tmp_path, [{key.replace("Truck", "LKW"): row[key] for key in row} for row in ROWS])
    refusal = command("fit log.csv")
    assert refusal.returncode == 2
    assert "no column is named for truck" in refusal.stderr
    guess = Path("log-fit-columns.toml")
    guess.write_text(corrected := guess.read_text().replace('# truck = ""', 'truck = "LKW"'))
    assert "log-fit-columns.toml already exists" in command("fit log.csv").stderr
    assert f"Shift {LAST}" in command(f"fit log.csv --columns {guess}").stdout
    assert guess.read_text() == corrected


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--shift Night", f"the log has no shift 'Night'; choose from {FIRST}, {LAST}"),
        ("--out mine.toml", "mine-as-run.csv already exists; pass --force"),
        ("--out log.csv --force", "log.csv is being read"),
        ("--out pit.pdf", "cannot write a scenario as .pdf"),
    ],
)
def test_a_refusal_loses_nothing(command, tmp_path, flags, message):
    Path("mine-as-run.csv").write_text("mine")
    before = {path: path.read_bytes() for path in (saved(tmp_path), Path("mine-as-run.csv"))}
    done = command(f"fit log.csv {flags}")
    assert (done.returncode, message in done.stderr) == (2, True)
    assert {path: path.read_bytes() for path in before} == before
