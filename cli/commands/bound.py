"""`pitwolf bound`: the figures that no plan can beat, or why there is no plan."""

import json
from typing import Annotated

import typer

import pitwolf
from cli.flags import ScenarioPath
from cli.process import NO, complain
from pitwolf.figures import figure
from problem.mine.kpis import LOOSELY_BOUNDED, MAXIMISED


def bound(
    scenario: ScenarioPath,
    as_json: Annotated[bool, typer.Option("--json", help="Print {KPI: bound} as JSON.")] = False,
) -> None:
    """Print the best that any plan could do on each KPI, or why no plan is possible."""
    try:
        found = pitwolf.bound(scenario)
    except pitwolf.InfeasibleError as answer:
        print("{}" if as_json else answer)
        if as_json:
            complain(answer)
        raise typer.Exit(NO) from None
    print(json.dumps(found, indent=2) if as_json else to_text(found))


def to_text(found: dict[str, float]) -> str:
    rows = (
        f"  {kpi:<14}{'at most' if kpi in MAXIMISED else 'at least':<8}{figure(kpi, value):>16}"
        + ("  loose: it leaves out queues" if kpi in LOOSELY_BOUNDED else "")
        for kpi, value in found.items()
    )
    return "\n".join(["No valid plan beats these figures, each taken by itself.", "", *rows])
