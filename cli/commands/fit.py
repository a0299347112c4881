"""`pitwolf fit`: make a scenario of a haul-cycle log."""

import shlex
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

import pitwolf
from pitwolf.figures import counted, number

if TYPE_CHECKING:
    from pitwolf.fitting import Fit


def fit(
    log: Annotated[Path, typer.Argument(help="A CSV file or a workbook, with a row a cycle.")],
    columns: Annotated[
        Path | None,
        typer.Option(help="A TOML file of which column holds what. Guessed if left out."),
    ] = None,
    shift: Annotated[
        str | None, typer.Option(help="Which shift. The last whole one if left out.")
    ] = None,
    out: Annotated[
        Path | None,
        typer.Option(help="A .toml file, an .xlsx workbook or a folder. LOG-fit.toml if left out."),
    ] = None,
    force: Annotated[bool, typer.Option("--force", help="Replace what is there.")] = False,
) -> None:
    """Make a scenario of one shift in a log of haul cycles, to compare a plan with that shift."""
    out = out or Path(f"{log.stem}-fit.toml")
    fitted = pitwolf.fit(log, columns=columns, shift=shift, out=out, force=force)
    parts = (
        _guess(fitted),
        _overview(fitted, is_chosen=shift is not None),
        _listed("Repaired or left out:", fitted.repairs),
        _listed("Assumed, as the log cannot tell:", fitted.assumptions),
        _comparison(fitted),
        _next_steps(fitted),
    )
    print("\n\n".join(filter(None, map("\n".join, parts))))


def _guess(fitted: "Fit") -> Iterator[str]:
    if path := fitted.files.get("columns"):
        yield f"The columns are a guess. If it is wrong, correct {path} and pass it as --columns."
        for key, headings in fitted.columns.items():
            yield f"  {key:<15}{headings if isinstance(headings, str) else ' + '.join(headings)}"


def _overview(fitted: "Fit", *, is_chosen: bool) -> Iterator[str]:
    mine, (first, *later) = fitted.scenario, fitted.shifts
    if later and not is_chosen:
        yield (
            f"The log has {len(fitted.shifts):,} shifts, from {first} to {later[-1]}. "
            "This is its last whole one; --shift picks another."
        )
    loads = sum(row.activity == "load" for row in fitted.schedule)
    counts = {
        "truck": sum(own.count for own in mine.trucks),
        "shovel": len(mine.shovels),
        "dump": len(mine.dumps),
        "road": len(mine.roads),
    }
    yield (
        f"Shift {fitted.shift}: {counted(loads, 'load')} in {mine.shift_min:g} min from "
        f"{mine.start_time}, with {', '.join(counted(n, noun) for noun, n in counts.items())}."
    )
    yield f"Times vary: load_cv {mine.noise.load_cv:.2f}, travel_cv {mine.noise.travel_cv:.2f}."


def _listed(heading: str, sentences: list[str]) -> list[str]:
    return [heading, *(f"  {sentence}" for sentence in sentences)] if sentences else []


def _comparison(fitted: "Fit") -> Iterator[str]:
    yield f"{'Truck-hours':<12}{'working':>10}{'queueing':>10}{'stopped':>10}"
    for side, hours in (("  logged", fitted.logged), ("  replayed", fitted.replayed)):
        yield f"{side:<12}" + "".join(f"{number(value, 1):>10}" for value in hours.values())
    yield "The time that a truck's cycles leave unexplained is a stop, which any plan makes too."
    scores = (f"{kpi} {number(fitted.kpis[kpi])}" for kpi in ("cost", "trucks", "km", "tonnes"))
    yield f"As it was run, the shift scores: {', '.join(scores)}."


def _next_steps(fitted: "Fit") -> Iterator[str]:
    scenario, schedule = fitted.files["scenario"], fitted.files["schedule"]
    yield f"Wrote {scenario}, and the shift as it was run to {schedule}. To compare it with a plan:"
    # A bare name could be that of a built-in mine.
    mine = shlex.quote(str(scenario) if scenario.suffix or scenario.parts[1:] else f"./{scenario}")
    yield f"  pitwolf verify {mine} {shlex.quote(str(schedule))}"
    yield f"  pitwolf run {mine}"
    yield "Compare cost and km. Fewer trucks may only mean parking those that hardly worked."
