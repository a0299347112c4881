"""What the terminal says of a run once it is saved."""

from collections.abc import Sequence
from pathlib import Path
from typing import Literal

from rich.console import Console
from rich.table import Column, Table
from rich.text import Text

from pitwolf.figures import are_level, counted, figure, percentage, share_of_bound
from pitwolf.reports.prospects import (
    chance_and_command,
    is_cut_short,
    outlook_of,
    shortfall,
    what_changed,
)
from pitwolf.reports.wording import gap_at_its_blend, tidied, what_the_extra_buys
from pitwolf.run_files import FAILURES, SCENARIO, SCHEDULE
from pitwolf.runs import Run
from problem.mine.analysis.choosing import best_on
from problem.mine.kpis import LOOSELY_BOUNDED, MAXIMISED, OCCASIONAL_KPIS

_TITLES = {"cost": "cheapest", "wait_min": "least waiting", "grade_dev": "best blend"}
_TITLES |= {"changed_lists": "fewest changes"}
_ALWAYS_SHOWN = ("trucks", "tonnes", "km", "co2_kg")


def print_summary(run: Run) -> None:
    evaluations, failures = run.record["evaluations"], run.record["failed_evaluations"]
    print(f"\n{evaluations:,} evaluations in {run.record['seconds']:.1f} s.")
    if run.record.get("stalled"):
        print(f"The front had stopped gaining by generation {run.record['generations']:,}.")
    if failures:
        settings = run.record["settings"]
        is_tolerant = settings.get("on_error") == "skip" or settings.get("evaluation_timeout")
        fault = "failed" if is_tolerant else "gave NaN or infinity"
        print(f"{failures:,} {fault}, and counted as infeasible. {FAILURES} lists them.")
    for loss in run.record.get("losses", ()):
        print(loss)
    if failures == evaluations:
        print("No feasible candidate was found: every evaluation failed.")
    elif not run.rows:
        _print_misses(run)
    elif run.scenario:
        _print_plans(run)
    else:
        print(f"The front holds {counted(len(run.rows), 'candidate')}:")
        for number, name in enumerate(run.objectives, 1):
            values = [row[f"f{number}"] for row in run.rows]
            print(f"  {name} from {min(values):.6g} to {max(values):.6g}")


def print_table(rows: Sequence[Sequence[str]], justify: Literal["left", "right"]) -> None:
    """The first column is always to the left. No cell is wrapped, or read as markup."""
    others = (Column(justify=justify) for _ in rows[0][1:])
    table = Table.grid(Column(), *others, padding=(0, 2))
    for row in rows:
        table.add_row(*map(Text, row))
    for line in Console(width=10_000).render_lines(table, pad=False):
        print(" ", "".join(segment.text for segment in line).rstrip())


def _print_misses(run: Run) -> None:
    what, rules = ("plan", "limits") if run.scenario else ("candidate", "constraints")
    print(f"No feasible {what} was found. The closest misses these {rules}:")
    for sentence in run.record["missed"]:
        print(f"  {sentence}")
    if run.record["missed"]:
        print("A longer search may find one. If it does not, ease the limits.")
    if run.scenario and not run.excused and "confidence" not in run.record["settings"]:
        print("With --best-effort, a run gives the plans that fall least short of the minimums.")


def _print_plans(run: Run) -> None:
    best = {kpi: best_on(run.rows, kpi, run.objectives) for kpi in run.objectives}
    shown = {_title(kpi): id for kpi, id in best.items()}
    if len(best) > 1:
        shown["recommended"] = run.chosen
    occasional = [kpi for kpi in OCCASIONAL_KPIS if kpi in run.columns]
    columns = list(dict.fromkeys([*best, *_ALWAYS_SHOWN, *occasional]))
    rows = [
        [title, str(id), *(figure(kpi, run.rows[id][kpi]) for kpi in columns)]
        for title, id in shown.items()
    ]
    print(f"The front has {counted(len(run.rows), 'plan')}.\n")
    print_table([["plan", "id", *columns], *rows], "right")
    print()
    bounds = run.record["bounds"]
    if gaps := [
        gap_sentence(kpi, run.rows[id][kpi], bounds[kpi])
        for kpi, id in best.items()
        if kpi in bounds
    ]:
        if "confidence" in run.record["settings"]:
            gaps.append("The bounds know nothing of noise, so a gap includes the price of slack.")
        print(*gaps, sep="\n", end="\n\n")
    sentences = [what_the_extra_buys(run) if len(run.rows) > 1 else "", gap_at_its_blend(run)]
    _print_sentences([*sentences, *what_changed(run)])
    missed = shortfall(run)
    _print_sentences([*missed[:1], *(f"  {tidied(sentence)}" for sentence in missed[1:])])
    excused = " of all else" if missed else ""
    print(f"Plan {run.chosen} is in {SCHEDULE}, and passed verification{excused}.")
    if not missed and not is_cut_short(run):
        chance, command = chance_and_command(
            run, outlook_of(run), str(Path(run.folder or "", SCENARIO))
        )
        _print_sentences([chance, command and f"  {command}"])


def _print_sentences(sentences: Sequence[str]) -> None:
    for sentence in filter(None, sentences):
        print(sentence.replace("\N{NO-BREAK SPACE}", " "))


def _title(kpi: str) -> str:
    return _TITLES.get(kpi, f"{'most' if kpi in MAXIMISED else 'least'} {kpi}")


def gap_sentence(kpi: str, value: float, bound: float) -> str:
    found = f"{kpi}: the best found is {figure(kpi, value, beside=bound)}"
    if are_level(value, bound):
        return f"{found}, with no gap to the bound: no plan can do better."
    side = "above" if kpi in MAXIMISED else "below"
    sentence = f"{found}, and no plan can get {side} {figure(kpi, bound, beside=value)}"
    if kpi in LOOSELY_BOUNDED:
        return f"{sentence} (a loose bound: it leaves out queues)."
    if (share := share_of_bound(value, bound)) is None:
        return f"{sentence}: a difference of {figure(kpi, abs(value - bound), beside=0)}."
    return f"{sentence}: a gap of {percentage(share)}."
