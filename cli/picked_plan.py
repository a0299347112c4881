"""Finding one plan of a stored run, and showing it."""

import sys
from pathlib import Path

from typer import Exit

from cli import status
from pitwolf.figures import figure
from pitwolf.stored_run import StoredRun, open_run
from problem.mine.analysis.choosing import Limit
from problem.mine.kpis import KPIS
from problem.mine.verifier.verdict import figure as exact


def open_plans(folder: Path) -> StoredRun:
    """A mine with no feasible plan is not bad input: the answer is simply no."""
    run = open_run(folder)
    if run.scenario is not None and not run.front:
        print(f"The run in {folder} found no feasible plan.", file=sys.stderr)
        raise Exit(status.NO)
    run.check_has_plans()
    return run


def print_kpis(run: StoredRun, plan_id: int) -> None:
    print(f"Plan {plan_id}{', the recommended one' if plan_id == run.chosen else ''}:")
    for kpi in KPIS:
        print(f"  {kpi:<14}{figure(kpi, run.front[plan_id][kpi]):>14}")


def describe_miss(limit: Limit, run: StoredRun, plan_id: int) -> str:
    values = [plan[limit.kpi] for plan in run.front]
    side, best = ("most", min(values)) if limit.is_most else ("least", max(values))
    return (
        f"  {limit.kpi} is {exact(values[plan_id])}, not at {side} {exact(limit.value)}; "
        f"the front reaches {exact(best)}"
    )
