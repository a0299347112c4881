"""Getting a search going, afresh or from a checkpoint. Nothing is written until all is checked."""

import time
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from dataclasses import replace
from math import inf
from pathlib import Path
from typing import Any

from islands.checkpoint import LATEST, PREVIOUS, Checkpoints
from islands.initial import checked_initial
from islands.journal import Entry
from islands.result import Result
from islands.runtime import open_runtime
from islands.settings import Placement, Settings
from islands.state import RunState, first_state
from islands.strategy import Strategy, user_files
from pitwolf import folders
from pitwolf.bounds import bounds_within, refuse_impossible
from pitwolf.errors import InfeasibleError, named, naming_keywords
from pitwolf.findings import polished_solutions
from pitwolf.limits import ByKpi, in_words, limits_of
from pitwolf.monitor import Monitor
from pitwolf.request import Request, asked_of_a_mine
from pitwolf.run_files import SCENARIO
from pitwolf.runs import Run, open_run
from pitwolf.search import Search
from pitwolf.subject import Subject, open_subject, refuse_changes, reopen_subject
from problem.errors import InputError
from problem.files import checked_path
from problem.losses import noting_losses, report_loss
from problem.mine.io.scenarios import write_scenario
from problem.mine.relaxation.shortfall import least_shortfall_t, without_minimums
from problem.user_function import counting_with

_ROUNDING_T = 1e-4
_BOUNDS_SHARE = 0.2  # of a time limit, after which no further objective is bounded
_PATIENT_SECONDS = 2  # after which the next step is announced


@noting_losses()
def run(
    problem: object = "electric-pit",
    *,
    out: str | Path | bool | None = None,
    force: bool = False,
    objectives: str | Sequence[str] | None = None,
    max: ByKpi | None = None,
    min: ByKpi | None = None,
    confidence: float | None = None,
    best_effort: bool = False,
    initial: object = None,
    actors: int | None = None,
    address: str | None = None,
    nodes: int | None = None,
    observer: Callable[[Result], object] | None = None,
    monitor: Monitor | None = None,
    **settings: Any,
) -> Run:
    """Search a problem for its best trade-offs.

    problem: whatever `load` or `optimize` takes.
    out: the run folder, or True for a new one in runs/. Without it, no file is written.
    force: whether to replace an earlier run in `out`.
    objectives: for a mine, the KPIs to trade off. The default is the scenario's.
    max, min: for a mine, search only for plans within these limits, as in {"trucks": 13}.
    confidence: for a mine, only plans that are `on_target` in at least this share of noisy shifts.
    best_effort: for a mine whose minimums may be out of reach: the plans with the least shortfall.
    initial, actors, address, nodes, observer, settings: as for `optimize`, such as `seed`. Here
        `local_search` is on for any problem that offers it, unless `warm_start` is False.
    monitor: how the command shows progress. It may change between releases.

    Raises InfeasibleError for a mine that can have no plan, and otherwise as `optimize` does.
    A search that finds nothing feasible gives an empty front. One that is stopped by an error or
    by KeyboardInterrupt is saved in `out` before that is raised again, and is its `result`.
    """
    limits, source = limits_of(max, min), Path(problem) if isinstance(problem, str | Path) else None
    request = Request.checked(
        settings, out, force, source, actors=actors, address=address, nodes=nodes
    )
    asked = asked_of_a_mine(confidence, best_effort, request.likely)
    with counting_with(request.likely.tolerance(is_actor=actors != 0)):
        subject = open_subject(problem, objectives, limits, asked)
    return launch(subject, request, monitor, observer, initial)


def launch(
    subject: Subject,
    request: Request,
    monitor: Monitor | None,
    observer: Callable[[Result], object] | None = None,
    initial: object = None,
) -> Run:
    monitor, (settings, _, placement, out, force, source) = monitor or Monitor(), request
    with naming_keywords():
        checked = Settings.for_problem(subject.evaluator.can_improve, **settings)
        strategy = Strategy(checked)
    rows = checked_initial(subject.evaluator, checked, initial)
    started = time.monotonic()
    if mine := subject.mine:
        refuse_impossible(
            without_minimums(mine.scenario) if mine.excused else mine.scenario, subject.limits
        )
    spent = time.monotonic() - started
    _announce(subject, checked, monitor)
    if mine:
        monitor.tell("Preparing the first plans. A first run compiles before and after them.")
    with ExitStack() as stack:
        runtime = stack.enter_context(open_runtime(subject.evaluator, strategy, placement))
        started = time.monotonic() - spent
        subject = _with_bounds(subject, checked)  # while the actors get ready
        if mine and time.monotonic() - started > _PATIENT_SECONDS:
            monitor.tell("The bounds are done. Finding flows of trucks to start from.")
        state = first_state(subject.evaluator, checked, time.monotonic() - started, rows)
        monitor.check()
        search = Search(subject, strategy, state, runtime, monitor, actors=placement.actors)
        if out:
            folder = out if isinstance(out, Path) else folders.fresh_folder(subject.name)
            folder.mkdir(parents=True, exist_ok=True)
            stack.enter_context(folders.locked(folder))
            folders.check_usable(folder, force=force, source=source)  # another may have come first
            for path in folders.replaced_files(folder, source):
                path.unlink()
            if subject.scenario and not (folder / SCENARIO).exists():
                write_scenario(subject.scenario, folder / SCENARIO)
            search.keep_in(Checkpoints(folder))
        return search.see_through(observer)


@noting_losses()
def resume(
    folder: str | Path,
    *,
    generations: int | None = None,
    problem: object = None,
    on_error: str | None = None,
    evaluation_timeout: float | None = None,
    patience: int | None = None,
    actors: int | None = None,
    address: str | None = None,
    nodes: int | None = None,
    observer: Callable[[Result], object] | None = None,
    monitor: Monitor | None = None,
) -> Run:
    """Carry on a run that was stopped, or extend one that has finished.

    generations: the run's new total and its only budget. Without it, a finished run stays as it is.
    problem: only for a run of your own Python object, which a folder cannot hold: that object.
    on_error, evaluation_timeout, patience: in place of the run's own, from here on.

    The other keywords and the errors are those of `run`.
    """
    monitor, folder = monitor or Monitor(), checked_path(folder)
    with naming_keywords():
        placement = Placement(actors=actors, address=address, nodes=nodes)
    folders.check_is_run(folder)
    with folders.locked(folder):
        checkpoints = Checkpoints(folder)
        stored, notes = checkpoints.read()
        if checkpoints.fell_back:
            monitor.warn(f"{folder / LATEST} is damaged, so {PREVIOUS} is used.")
        if actors is None and address is None:
            placement = Placement(actors=notes["actors"], nodes=nodes)
        with naming_keywords():
            state = stored if generations is None else _extended(stored, generations)
            state = _amended(state, patience=patience)
            was_extended = notes.get("was_extended", False) or state.settings != stored.settings
            state = _amended(state, on_error=on_error, evaluation_timeout=evaluation_timeout)
            placement.check_suits(state.settings)
        is_short = "best_effort" in notes.get("asked", {})
        has_plans = notes["is_mine"] and (is_short or state.coordinator.archive.feasible.any())
        if has_plans and state.progress >= 1 and folders.is_finished(folder, state.evaluations):
            # Decoding them again could change plans that are already in use.
            advice = f"To extend it, give {named('generations')}."
            monitor.tell(f"The run in {folder} has finished. {advice}")
            return open_run(folder)
        with counting_with(state.settings.tolerance(is_actor=placement.actors != 0)):
            subject, polished = reopen_subject(notes, folder, problem), notes.get("polished", [])
        if notes["is_mine"] and "polished" not in notes:
            # It began when a polish followed a warm start. Local search now does that work.
            settings = replace(state.settings, local_search=state.settings.warm_start)
            was_extended |= settings != state.settings
            state, polished = replace(state, settings=settings), polished_solutions(folder)
        _check_fit(subject, state)
        strategy = _reopen_strategy(state.settings, notes)

        _announce(subject, state.settings, monitor)
        for loss in notes.get("losses", ()):
            report_loss(loss)
        monitor.tell(f"Resuming after generation {state.generation:,}.")
        needed = placement if state.progress < 1 else Placement(actors=0)
        with open_runtime(subject.evaluator, strategy, needed) as runtime:
            for entry in notes.get("journal", ()):
                runtime.journal.add(Entry.from_record(entry))
            search = Search(subject, strategy, state, runtime, monitor, actors=placement.actors)
            search.keep_in(
                checkpoints, nodes=notes["nodes"], was_extended=was_extended, polished=polished
            )
            return search.see_through(observer)


def _with_bounds(subject: Subject, settings: Settings) -> Subject:
    if (mine := subject.mine) is None or "replan" in subject.asked:  # no bound knows the past
        return subject
    if mine.excused and (least_t := least_shortfall_t(mine.scenario)) > _ROUNDING_T:
        return replace(subject, bounds={"shortfall_t": round(least_t, 6)})
    seconds = _BOUNDS_SHARE * (settings.seconds or inf)
    try:
        found = bounds_within(mine.scenario, mine.objective_names, subject.limits, seconds)
    except InfeasibleError:
        if not mine.excused:
            raise
        found = {}  # an hourly minimum is out of reach
    return replace(subject, bounds=found)


def _announce(subject: Subject, settings: Settings, monitor: Monitor) -> None:
    monitor.tell(
        f"Searching {subject.name} for {', '.join(subject.evaluator.objective_names)} with islands "
        f"{','.join(settings.algorithms)}, population {settings.population}, seed {settings.seed}."
    )
    if subject.limits:
        monitor.tell(f"Only plans with {in_words(*subject.limits)} count, also in the bounds.")
    if confidence := subject.asked.get("confidence"):
        monitor.tell(f"A plan must be on target in {100 * confidence:g}% of noisy shifts.")
    if not settings.is_reproducible:
        monitor.tell(
            "The timing is async, so this run is not reproducible, even with the same seed."
        )


def _reopen_strategy(settings: Settings, notes: dict[str, Any]) -> Strategy:
    files = user_files(settings)
    for choice, file in files.items():
        refuse_changes(notes["strategy_digests"][choice], file.digests(), file.path.parent)
    return Strategy(settings, files)


def _extended(state: RunState, generations: int) -> RunState:
    """The state with this many generations in all as its only budget."""
    settings = replace(
        state.settings, generations=generations, evaluations=None, seconds=None, patience=None
    )
    furthest = max(island.evaluations for island in state.islands)
    if generations * settings.population < furthest:
        raise InputError(
            f"generations {generations} is the new total, "
            f"and the run has already done {-(-furthest // settings.population)}"
        )
    return replace(state, settings=settings, reserved=0.0, plateau=None)


def _amended(state: RunState, **changes: Any) -> RunState:
    """The state with those of these settings that are given."""
    given = {name: value for name, value in changes.items() if value is not None}
    return replace(state, settings=replace(state.settings, **given))


def _check_fit(subject: Subject, state: RunState) -> None:
    archive, evaluator = state.coordinator.archive, subject.evaluator
    then = archive.genes.shape[1], archive.objectives.shape[1]
    if then != (evaluator.n_genes, evaluator.n_objectives):
        raise InputError(
            f"{subject.name} has changed: it had {then[0]} variables and {then[1]} objectives "
            f"when the run began, and now has {evaluator.n_genes} and {evaluator.n_objectives}"
        )
