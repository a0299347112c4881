"""The plan that `pitwolf stress` is asked about."""

import sys
from pathlib import Path
from typing import NamedTuple

from typer import Exit

from cli import status
from cli.picked_plan import open_plans
from islands import defaults
from problem.mine.io.catalogue import load_scenario
from problem.mine.io.exports import read_export
from problem.mine.scenario import Scenario
from problem.mine.schedule import Activity
from problem.mine.verifier import verify


class StressedPlan(NamedTuple):
    scenario: Scenario
    activities: list[Activity]
    plan_id: int | None
    seed: int


def from_run(folder: Path, plan_id: int | None) -> StressedPlan:
    run = open_plans(folder)
    plan_id = run.chosen if plan_id is None else plan_id
    seed = run.record["settings"]["seed"]
    return StressedPlan(run.plan(plan_id).scenario, run.schedule(plan_id), plan_id, seed)


def from_files(scenario: str, schedule: Path) -> StressedPlan:
    mine = load_scenario(scenario)
    activities = read_export(schedule, mine)
    if violations := verify(mine, activities).violations:
        print(f"The schedule breaks a rule even without noise: {violations[0]}", file=sys.stderr)
        raise Exit(status.NO)
    return StressedPlan(mine, activities, None, defaults.SEED)
