"""`pitwolf bound`: the figures that no plan can beat, or why there is no plan."""

import json
from typing import Annotated

import typer

import pitwolf
from cli.flags import Least, Most, ScenarioPath, by_kpi
from cli.process import NO, complain
from pitwolf.figures import figure
from pitwolf.limits import in_words, limits_of
from problem.mine.kpis import LOOSELY_BOUNDED, MAXIMISED


def bound(
    scenario: ScenarioPath,
    as_json: Annotated[bool, typer.Option("--json", help="Print {KPI: bound} as JSON.")] = False,
    most: Most = None,
    least: Least = None,
) -> None:
    """Print the best that any plan could do on each KPI, or why no plan is possible."""
    at_most, at_least = by_kpi("max", most), by_kpi("min", least)
    try:
        found = pitwolf.bound(scenario, max=at_most, min=at_least)
    except pitwolf.InfeasibleError as answer:
        print("{}" if as_json else answer)
        if as_json:
            complain(answer)
        raise typer.Exit(NO) from None
    limits = in_words(*limits_of(at_most, at_least))
    print(json.dumps(found, indent=2) if as_json else to_text(found, limits))


def to_text(found: dict[str, float], limits: str = "") -> str:
    rows = (
        f"  {kpi:<14}{'at most' if kpi in MAXIMISED else 'at least':<8}{figure(kpi, value):>16}"
        + ("  loose: it leaves out queues" if kpi in LOOSELY_BOUNDED else "")
        for kpi, value in found.items()
    )
    plan = f"plan with {limits}" if limits else "plan"
    return "\n".join([f"No valid {plan} beats these figures, each taken by itself.", "", *rows])
