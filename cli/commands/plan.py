"""`pitwolf plan`: export one plan of a run's front."""

from pathlib import Path
from typing import Annotated

import typer


def plan(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="A run folder.")],
    out: Annotated[Path, typer.Option(help="The schedule to write.")],
    plan_id: Annotated[int, typer.Option("--id", help="The plan's id in front.csv.")],
    force: Annotated[bool, typer.Option("--force", help="Replace --out if it exists.")] = False,
) -> None:
    """Export any plan on a run's front as a schedule."""
    from cli.plans import TRIPS
    from cli.run_folder import SCENARIO
    from problem.errors import InputError
    from problem.mine.files import read_scenario, write_schedule
    from problem.mine.plan import spell_out
    from problem.mine.trip_store import read_trips

    plans = read_trips(folder / TRIPS)
    if not 0 <= plan_id < len(plans):
        raise InputError(f"--id {plan_id} is not on the front, whose ids are 0 to {len(plans) - 1}")
    write_schedule(spell_out(read_scenario(folder / SCENARIO), plans[plan_id]), out)
