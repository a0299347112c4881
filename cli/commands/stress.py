"""`pitwolf stress`: how a plan fares when the shift does not go to plan."""

from functools import partial
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

_noise = partial(Option, rich_help_panel="The noise (a cv of 0.1 varies by about 10%)")


def stress(
    source: Annotated[
        str, Argument(metavar="DIR|SCENARIO", help="A run folder, or the schedule's scenario.")
    ],
    schedule: Annotated[Path | None, Argument(help="With a scenario: the schedule.")] = None,
    plan_id: Annotated[
        int | None, Option("--id", help="The plan's id; the recommended one by default.")
    ] = None,
    replays: Annotated[int, Option(help="How many shifts to replay.")] = 200,
    seed: Annotated[
        int | None, Option(help="The same seed gives the same answer; the run's by default.")
    ] = None,
    as_json: Annotated[bool, Option("--json", help="Print the answer as JSON.")] = False,
    no_noise: Annotated[bool, _noise("--no-noise", help="Only the noise that you name.")] = False,
    load_cv: Annotated[float | None, _noise(help="Of the time to load or unload.")] = None,
    travel_cv: Annotated[float | None, _noise(help="Of each drive's time.")] = None,
    energy_cv: Annotated[float | None, _noise(help="Of each drive's energy.")] = None,
    truck_breakdowns: Annotated[float | None, _noise(help="In 100 hours of driving.")] = None,
    shovel_breakdowns: Annotated[float | None, _noise(help="In 100 hours of loading.")] = None,
    repair_min: Annotated[float | None, _noise(help="The mean length of a repair.")] = None,
) -> None:
    """Replay a plan through many shifts with varying times and breakdowns."""
    import json
    from dataclasses import asdict, replace

    from cli.flags import as_flags
    from cli.outlook_text import to_text
    from cli.stressed_plan import from_files, from_run
    from problem.errors import InputError
    from problem.mine import stress as replaying

    given = {
        "load_cv": load_cv,
        "travel_cv": travel_cv,
        "energy_cv": energy_cv,
        "truck_breakdowns": truck_breakdowns,
        "shovel_breakdowns": shovel_breakdowns,
        "repair_min": repair_min,
    }
    try:
        noise = replace(
            replaying.Noise.none() if no_noise else replaying.Noise(),
            **{name: value for name, value in given.items() if value is not None},
        )
    except InputError as error:
        raise InputError(f"--{error}".replace("_", "-")) from None
    if schedule and plan_id is not None:
        raise InputError(f"--id {plan_id} is for a run folder, and {schedule} is one plan already")

    plan = from_files(source, schedule) if schedule else from_run(Path(source), plan_id)
    with as_flags():
        outlook = replaying.stress(
            plan.scenario,
            plan.activities,
            replays=replays,
            seed=plan.seed if seed is None else seed,
            noise=noise,
        )
    if as_json:
        print(json.dumps({"id": plan.plan_id} | asdict(outlook), indent=2))
    else:
        print(to_text(outlook, str(schedule or f"Plan {plan.plan_id}")))
