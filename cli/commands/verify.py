"""`pitwolf verify`: replay a schedule against a mine's rules."""

import json
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

import pitwolf
from cli.flags import ScenarioPath
from cli.process import NO
from pitwolf.figures import counted, finite

if TYPE_CHECKING:
    from problem.mine.verifier import Verdict


def verify(
    scenario: ScenarioPath,
    schedule: Annotated[Path, typer.Argument(help="The schedule to check.")],
    as_json: Annotated[bool, typer.Option("--json", help="Print the verdict as JSON.")] = False,
) -> None:
    """Check a schedule against every rule of the shift, and recompute its KPIs."""
    verdict = pitwolf.verify(scenario, schedule)
    print(to_json(verdict) if as_json else to_text(verdict))
    if not verdict.valid:
        raise typer.Exit(NO)


def to_json(verdict: "Verdict") -> str:
    answer = {
        "valid": verdict.valid,
        "violations": [violation._asdict() for violation in verdict.violations],
        "kpis": {name: finite(value) for name, value in verdict.kpis.items()},
    }
    return json.dumps(answer, indent=2, allow_nan=False)


def to_text(verdict: "Verdict") -> str:
    kpis = [f"  {name:<14}{value:>16,.4f}" for name, value in verdict.kpis.items()]
    if verdict.valid:
        return "\n".join(["Valid: the schedule keeps every rule.", "", *kpis])
    heading = f"Invalid: {counted(len(verdict.violations), 'violation')}."
    violations = (f"  {violation}" for violation in verdict.violations)
    return "\n".join([heading, "", *violations, "", "KPIs of as much as could be replayed:", *kpis])
