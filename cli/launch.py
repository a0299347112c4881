"""Getting a search going, afresh or from a checkpoint. Nothing is written until all is checked."""

import sys
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path
from typing import Any

from cli import run_folder, status
from cli.flags import as_flags
from cli.folders import check_writable, locked
from cli.search import Search
from cli.signals import StopSignals
from cli.subject import Subject, open_subject, refuse_changes, reopen_subject
from islands.checkpoint import LATEST, PREVIOUS, Checkpoints
from islands.errors import RunFailedError
from islands.runtime import open_runtime
from islands.settings import Placement, Settings
from islands.state import RunState, first_state
from islands.strategy import Strategy, user_files
from pitwolf.run_files import RUNS, SCENARIO
from problem.errors import InputError


def exit_status_of(launch: Callable[[StopSignals], int]) -> int:
    """Run `launch`, and account for whatever stops it before its search can."""
    signals = StopSignals()
    try:
        with signals:
            return launch(signals)
    except KeyboardInterrupt:
        print("Interrupted before the search began.", file=sys.stderr)
        return signals.exit_status
    except (RunFailedError, OSError, MemoryError) as error:
        print(f"error: {error}", file=sys.stderr)
        return status.FAILED


def start(
    signals: StopSignals,
    *,
    problem: str,
    objectives: str | None,
    settings: Settings,
    placement: Placement,
    out: Path | None,
    force: bool,
) -> int:
    source = Path(problem)
    if out is None:
        check_writable(RUNS)
    else:
        run_folder.check_usable(out, force=force, source=source)
    with as_flags():
        strategy = Strategy(settings)
    subject = _with_bounds(open_subject(problem, objectives))
    if subject is None:
        return status.NO
    _announce(subject, settings)
    if subject.mine is not None:
        print("Preparing the first plans. A first run also compiles the simulator.", flush=True)
    with ExitStack() as stack:
        evaluator = subject.evaluator
        runtime = stack.enter_context(open_runtime(evaluator, strategy, placement))
        state = first_state(evaluator, settings)
        signals.check()

        folder = out or run_folder.fresh_folder(problem)
        folder.mkdir(parents=True, exist_ok=True)
        stack.enter_context(locked(folder))
        run_folder.check_usable(folder, force=force, source=source)  # another may have come first
        run_folder.clear(folder, source=source)
        _keep_scenario(subject, folder)
        search = Search(
            subject,
            strategy,
            state,
            runtime,
            Checkpoints(folder),
            actors=placement.actors,
            earlier_nodes=[],
            was_extended=False,
        )
        return search.see_through(signals)


def carry_on(
    signals: StopSignals, *, folder: Path, generations: int | None, placement: Placement
) -> int:
    run_folder.check_is_run(folder)
    with locked(folder):
        checkpoints = Checkpoints(folder)
        state, notes = checkpoints.read()
        if checkpoints.fell_back:
            print(f"{folder / LATEST} is damaged, so {PREVIOUS} is used.", file=sys.stderr)
        earlier_settings = state.settings
        if generations is not None:
            with as_flags():
                state = _extended(state, generations)
        has_plans = notes["is_mine"] and state.coordinator.archive.feasible.any()
        if has_plans and state.progress >= 1 and run_folder.is_finished(folder, state.evaluations):
            # Decoding them again could change plans that are already in use.
            print(f"The run in {folder} has finished. To extend it, give --generations.")
            return status.DONE
        subject = reopen_subject(notes, folder)
        _check_fit(subject, state)
        strategy = _reopen_strategy(state.settings, notes)
        if placement.actors is None and placement.address is None:
            placement = Placement(actors=notes["actors"])

        _announce(subject, state.settings)
        print(f"Resuming after generation {state.generation:,}.", flush=True)
        needed = placement if state.progress < 1 else Placement(actors=0)
        with open_runtime(subject.evaluator, strategy, needed) as runtime:
            search = Search(
                subject,
                strategy,
                state,
                runtime,
                checkpoints,
                actors=placement.actors,
                earlier_nodes=notes["nodes"],
                was_extended=notes.get("was_extended", False) or state.settings != earlier_settings,
            )
            return search.see_through(signals)


def _with_bounds(subject: Subject) -> Subject | None:
    """None, after saying why, for a mine that can have no plan."""
    if subject.mine is None:
        return subject
    from problem.mine.relaxation import bounds, why_infeasible

    if reasons := why_infeasible(subject.mine.scenario):
        print("No plan is possible.", *reasons, sep="\n  ")
        return None
    return replace(subject, bounds=bounds(subject.mine.scenario, subject.evaluator.objective_names))


def _keep_scenario(subject: Subject, folder: Path) -> None:
    if subject.mine is not None and not (folder / SCENARIO).exists():
        from problem.mine.io.scenarios import write_scenario

        write_scenario(subject.mine.scenario, folder / SCENARIO)


def _announce(subject: Subject, settings: Settings) -> None:
    print(
        f"Searching {subject.name} for {', '.join(subject.evaluator.objective_names)} with islands "
        f"{','.join(settings.algorithms)}, population {settings.population}, seed {settings.seed}.",
        flush=True,
    )
    if not settings.is_reproducible:
        print("The timing is async, so this run is not reproducible, even with the same seed.")


def _reopen_strategy(settings: Settings, notes: dict[str, Any]) -> Strategy:
    files = user_files(settings)
    for choice, file in files.items():
        refuse_changes(notes["strategy_digests"][choice], file.digests(), file.path.parent)
    return Strategy(settings, files)


def _extended(state: RunState, generations: int) -> RunState:
    """The state with this many generations in all as its only budget."""
    settings = replace(state.settings, generations=generations, evaluations=None, seconds=None)
    furthest = max(island.evaluations for island in state.islands)
    if generations * settings.population < furthest:
        raise InputError(
            f"generations {generations} is the new total, "
            f"and the run has already done {-(-furthest // settings.population)}"
        )
    return replace(state, settings=settings)


def _check_fit(subject: Subject, state: RunState) -> None:
    archive, evaluator = state.coordinator.archive, subject.evaluator
    then = archive.genes.shape[1], archive.objectives.shape[1]
    if then != (evaluator.n_genes, evaluator.n_objectives):
        raise InputError(
            f"{subject.name} has changed: it had {then[0]} variables and {then[1]} objectives "
            f"when the run began, and now has {evaluator.n_genes} and {evaluator.n_objectives}"
        )
