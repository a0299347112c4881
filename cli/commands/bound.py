"""`pitwolf bound`: the figures that no plan can beat, or why there is no plan."""

import json
import sys
from typing import Annotated

import typer

from cli import status
from pitwolf.figures import figure


def bound(
    scenario: Annotated[str, typer.Argument(help="A scenario's path, or a built-in mine's name.")],
    as_json: Annotated[bool, typer.Option("--json", help="Print {KPI: bound} as JSON.")] = False,
) -> None:
    """Print the best that any plan could do on each KPI, or why no plan is possible."""
    from problem.mine.io.catalogue import load_scenario
    from problem.mine.relaxation import bounds, why_infeasible

    mine = load_scenario(scenario)
    reasons = why_infeasible(mine)
    found = {} if reasons else bounds(mine)
    if as_json:
        print(json.dumps(found, indent=2))
    elif found:
        print(to_text(found))
    if not found:
        lines = ["No plan is possible.", *(f"  {reason}" for reason in reasons)]
        print("\n".join(lines), file=sys.stderr if as_json else sys.stdout)
        raise typer.Exit(status.NO)


def to_text(found: dict[str, float]) -> str:
    from problem.mine.kpis import LOOSELY_BOUNDED, MAXIMISED

    rows = (
        f"  {kpi:<14}{'at most' if kpi in MAXIMISED else 'at least':<8}{figure(kpi, value):>16}"
        + ("  loose: it leaves out queues" if kpi in LOOSELY_BOUNDED else "")
        for kpi, value in found.items()
    )
    return "\n".join(["No valid plan beats these figures, each taken by itself.", "", *rows])
