"""A new plan for the rest of a shift."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from pitwolf.errors import named
from pitwolf.launch import launch
from pitwolf.monitor import Monitor
from pitwolf.request import Request
from pitwolf.runs import Run, open_run
from pitwolf.subject import mine_subject
from problem.errors import InputError
from problem.files import real_path
from problem.losses import noting_losses
from problem.mine.pooling import as_pooled, pooled
from problem.mine.replanning.cutting import cut
from problem.mine.replanning.driven import as_driven
from problem.mine.replanning.reading import read_loads, read_stoppage, within_shift
from problem.mine.rules import has_timed_rules

_SETTINGS = {"islands": 2, "population": 20, "warm_start": False, "local_search": True}
_EVALUATIONS, _TIMED_EFFORT = 49_000, 3  # times as many, under timed rules
_SECONDS_FOR_ACTORS = 30  # with less, starting Ray would take more than it gives
_OTHER_PLANS = 12  # of the old front, that are kept as starts


@noting_losses()
def replan(
    run: Run | str | Path,
    *,
    at: float | str,
    down: str | Sequence[str] = (),
    out: str | Path | bool | None = None,
    id: int | None = None,
    driven: str | Path | None = None,
    seconds: float | None = None,
    force: bool = False,
    monitor: Monitor | None = None,
) -> Run:
    """Plan the rest of a shift afresh, keeping what has been driven.

    run, id: a run or its folder, and the plan in force. The default is the recommended one.
    at: the time now, in minutes of the shift or as "10:00".
    down: what has stopped, each as "NAME=START-END". Without END it lasts the shift.
    driven: a table of the loads done so far, for the trucks that have not kept to the plan.
    seconds: how long to search. Without it the effort is fixed, and the answer repeats.
    out, force, monitor: as for `run`.

    Returns a run of whole shifts, with the least shortfall if the minimums are out of reach.
    Its `record["replan"]` has the old plan's `kpis`, and the trucks whose lists are `changed`.
    """
    run = run if isinstance(run, Run) else open_run(run)
    plan = run.plan(id)
    plan.schedule  # noqa: B018 (it refuses a plan that no longer fits its scenario)
    if run.folder and isinstance(out, str | Path) and real_path(Path(out)) == real_path(run.folder):
        raise InputError(f"{named('out')} {out} holds the plan in force; choose another folder")
    evaluations = _EVALUATIONS * (_TIMED_EFFORT if has_timed_rules(plan.scenario) else 1)
    budget = {"seconds": seconds} if seconds is not None else {"evaluations": evaluations}
    settings = _SETTINGS | budget | {"seed": run.record["settings"]["seed"]}
    request = Request.checked(settings, out=out, force=force, actors=0)
    if (request.likely.seconds or 0) >= _SECONDS_FOR_ACTORS:
        request = Request.checked(settings | {"islands": "auto"}, out=out, force=force)

    given, mine = plan.scenario, pooled(plan.scenario)
    with _refusing("at"):
        now_min = within_shift(mine, at)
    stoppages = []
    for text in [down] if isinstance(down, str) else down:
        with _refusing("down", f"{text}: "):
            stoppages.append(read_stoppage(mine, str(text), now_min))
    solution, loads_done = as_pooled(given, plan.solution), None
    if driven is not None:
        solution, loads_done = as_driven(mine, solution, read_loads(mine, Path(driven)))
    past, downtime = cut(mine, solution, now_min, stoppages, loads_done)

    others = run.solutions[:: max(len(run.solutions) // _OTHER_PLANS, 1)]
    about: dict[str, Any] = {"of": run.folder and str(run.folder), "id": plan.id, "kpis": plan.kpis}
    about |= {"at_min": now_min, "down": [stop.model_dump() for stop in downtime]}
    asked = {
        "best_effort": True,
        "replan": about,
        "past": past.to_record(),
        "others": [as_pooled(given, other).to_bytes() for other in others],
    }
    scenario = given.model_copy(update={"downtime": (*given.downtime, *downtime)})
    name = run.record["settings"]["problem"]
    return launch(
        mine_subject(name, scenario, run.objectives[:1], run.limits, asked), request, monitor
    )


@contextmanager
def _refusing(keyword: str, value: str = "") -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{named(keyword)} {value}{error}") from None
