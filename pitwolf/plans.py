"""Choosing a plan, checking a schedule, and trying either against a noisy shift."""

from collections.abc import Sequence
from dataclasses import asdict, replace
from os import PathLike
from pathlib import Path

from islands import defaults
from pitwolf.errors import InfeasibleError, named, naming_keywords, refuse_unknown
from pitwolf.limits import ByKpi
from pitwolf.runs import Plan, Run, check_start, open_run
from pitwolf.scenarios import open_scenario
from problem.errors import InputError
from problem.mine import verifier
from problem.mine.analysis import stress as noisy_shifts
from problem.mine.evaluation.noise import Noise
from problem.mine.io.exports import read_export
from problem.mine.scenario import Scenario
from problem.mine.schedule import Activity

Schedule = str | Path | Sequence[Activity]


def plan(
    run: Run | str | Path,
    *,
    id: int | None = None,
    max: ByKpi | None = None,
    min: ByKpi | None = None,
    weight: ByKpi | None = None,
    out: str | Path | None = None,
    start: str | None = None,
    force: bool = False,
) -> Plan:
    """`Run.plan` of a run or its folder, followed by `Plan.save` if there is an `out`."""
    check_start(start, Path(out) if out else None)
    run = run if isinstance(run, Run) else open_run(run)
    chosen = run.plan(id, max=max, min=min, weight=weight)
    if out:
        chosen.save(out, start=start, force=force)
    return chosen


def verify(scenario: Scenario | str | Path, schedule: Schedule) -> verifier.Verdict:
    """Check a schedule against every rule of the shift.

    schedule: a .csv, .json or .xlsx file, or rows such as `plan.schedule`.

    Returns a verdict with `valid`, the `violations` and the recomputed `kpis`.
    """
    mine = open_scenario(scenario)
    return verifier.verify(mine, _activities(schedule, mine))


def stress(
    source: Plan | Run | Scenario | str | Path,
    schedule: Schedule | None = None,
    *,
    id: int | None = None,
    replays: int = 200,
    seed: int | None = None,
    no_noise: bool = False,
    **noise: float,
) -> noisy_shifts.Outlook:
    """Drive one plan through many shifts with varying times and breakdowns.

    source: a plan, a run or its folder. With a `schedule`, it is that schedule's scenario.
    id: which of a run's plans. The default is the recommended one.
    replays, seed: how many shifts, and their seed: by default the run's, or 1 for a schedule.
    no_noise: whether to turn off all the noise that is not named.
    noise: load_cv, travel_cv, energy_cv, truck_breakdowns, shovel_breakdowns and repair_min.

    Returns what `pitwolf stress --json` prints, as attributes: `kpis["cost"].p90`, for one.
    Raises InfeasibleError for a schedule that breaks a rule even without noise.
    """
    refuse_unknown(noise, asdict(Noise()))
    if id is not None and (schedule is not None or isinstance(source, Plan)):
        raise InputError(f"{named('id')} {id} is for a run folder, and this is one plan already")
    if schedule is not None and not isinstance(source, Plan | Run):
        mine, usual_seed = open_scenario(source), defaults.SEED
        rows = _activities(schedule, mine)
        if broken := list(map(str, verifier.verify(mine, rows).violations)):
            raise InfeasibleError("The schedule breaks a rule even without noise:", broken[:1])
    elif schedule is None and not isinstance(source, Scenario):
        chosen = source if isinstance(source, Plan) else plan(source, id=id)
        mine, rows = chosen.scenario, chosen.schedule
        usual_seed = chosen.run.record["settings"]["seed"]
    else:
        raise InputError("a schedule goes with a scenario, and a run or a plan goes alone")
    seed = usual_seed if seed is None else seed
    with naming_keywords():
        usual = Noise.of(mine)
        if no_noise:
            usual = replace(Noise.none(), repair_min=usual.repair_min)
        assumed = replace(usual, **noise)
        return noisy_shifts.stress(mine, rows, replays=replays, seed=seed, noise=assumed)


def _activities(schedule: Schedule, mine: Scenario) -> list[Activity]:
    if isinstance(schedule, str | PathLike):
        return read_export(Path(schedule), mine)
    return list(schedule)
