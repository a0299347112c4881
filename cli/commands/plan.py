"""`pitwolf plan`: choose one plan from a run's front, and export it."""

from functools import partial
from pathlib import Path
from typing import Annotated, Any

from typer import Exit, Option

import pitwolf
from cli.flags import RunFolder, by_kpi
from cli.process import NO
from pitwolf.figures import figure

_choosing = partial(Option, rich_help_panel="Which plan (the run's recommended one by default)")
_exporting = partial(Option, rich_help_panel="Exporting it")


def plan(
    folder: RunFolder,
    plan_id: Annotated[int | None, _choosing("--id", help="Its id in front.csv.")] = None,
    most: Annotated[
        list[str] | None, _choosing("--max", metavar="KPI=N", help="At most, as in trucks=13.")
    ] = None,
    least: Annotated[
        list[str] | None, _choosing("--min", metavar="KPI=N", help="At least, as in ore_t=9000.")
    ] = None,
    weight: Annotated[
        list[str] | None,
        _choosing(
            metavar="KPI=N", help="Importance, as in cost=2. Each objective has 1 otherwise."
        ),
    ] = None,
    out: Annotated[
        Path | None, _exporting(help="A .csv or .json file, or an .xlsx with the drivers' lists.")
    ] = None,
    start: Annotated[
        str | None,
        _exporting(
            metavar="HH:MM",
            help="When the shift starts, for .xlsx.",
            show_default="the scenario's start_time",
        ),
    ] = None,
    force: Annotated[
        bool, _exporting("--force", help="Replace --out even if it is not an earlier export.")
    ] = False,
) -> None:
    """Choose a plan by its id or by limits and weights, show its KPIs, and export it."""
    wishes = {"max": most, "min": least, "weight": weight}
    asked: dict[str, Any] = {flag: by_kpi(flag, texts) for flag, texts in wishes.items()}
    try:
        chosen = pitwolf.plan(folder, id=plan_id, out=out, start=start, force=force, **asked)
    except pitwolf.InfeasibleError as answer:
        if answer.nearest is None:
            raise
        print(answer, end="\n\n")
        _print_kpis(answer.nearest)
        raise Exit(NO) from None
    _print_kpis(chosen)
    if out:
        may_miss = chosen.run.excused
        missed = pitwolf.verify(chosen.scenario, chosen.schedule).violations if may_miss else []
        print(f"\nWrote {out}, which passed verification{', but for this:' if missed else '.'}")
        for violation in missed:
            print(f"  {violation.message}")


def _print_kpis(plan: "pitwolf.Plan") -> None:
    print(f"Plan {plan.id}{', the recommended one' if plan.id == plan.run.chosen else ''}:")
    for kpi, value in plan.kpis.items():
        print(f"  {kpi:<14}{figure(kpi, value):>14}")
