"""Seeing a study through: run the cells that its folder lacks, then write up all of them."""

import sys
from contextlib import closing
from pathlib import Path

from cli import status
from cli.signals import StopSignals
from cli.study.cautions import design_cautions
from cli.study.folder import claimed, record_study
from cli.study.progress import progress_display
from cli.study.study_file import read_study
from cli.study.write_up import print_findings, write_up
from islands.errors import RunFailedError
from islands.settings import Placement
from islands.study.analysis import Analysis
from islands.study.cell import CellResult
from islands.study.design import Cell, Study
from islands.study.runner import run_cells
from islands.study.store import Store
from pitwolf.figures import counted

_CARRY_ON = "Finished runs are kept, and the same command carries on from them."


def conduct(path: Path, folder: Path, placement: Placement) -> int:
    """Returns the command's exit status."""
    signals = StopSignals()
    try:
        with signals:
            study = read_study(path)
            with claimed(folder) as store:
                finished = store.finished()
                record_study(folder, study, finished)
                outcomes = {cell: finished[cell] for cell in study.cells if cell in finished}
                _announce(study, done=len(outcomes))
                if waiting := [cell for cell in study.cells if cell not in outcomes]:
                    outcomes |= _run(study, waiting, store, placement, signals)
                analysis = Analysis(study, outcomes)
                write_up(analysis, folder)
    except KeyboardInterrupt:
        print(f"Interrupted. {_CARRY_ON}", file=sys.stderr)
        return signals.exit_status
    except (RunFailedError, OSError, MemoryError) as error:
        print(f"error: {error}\n{_CARRY_ON}", file=sys.stderr)
        return status.FAILED
    print_findings(analysis, folder)
    has_failures = any(outcome.error is not None for outcome in analysis.outcomes.values())
    return status.FAILED if has_failures else status.DONE


def _run(
    study: Study, waiting: list[Cell], store: Store, placement: Placement, signals: StopSignals
) -> dict[Cell, CellResult]:
    outcomes, errors_shown, total = {}, set(), len(study.cells)
    with (
        closing(run_cells(study, waiting, placement)) as ended,
        progress_display(total - len(waiting), total) as advance,
    ):
        for cell, outcome in ended:
            signals.check()  # a Ctrl-C that the user's code swallowed must not pass for its failure
            store.write(cell, outcome)
            outcomes[cell] = outcome
            if outcome.error is not None and outcome.error not in errors_shown:
                errors_shown.add(outcome.error)
                print(f"{cell} failed: {outcome.error}", file=sys.stderr)
            advance()
    return outcomes


def _announce(study: Study, done: int) -> None:
    print(
        f"{study.name}: {counted(len(study.problems), 'problem')} x "
        f"{counted(len(study.configurations), 'configuration')} x "
        f"{counted(len(study.seeds), 'seed')} = {counted(len(study.cells), 'run')}"
        + (f", with {done:,} done already." if done else "."),
        flush=True,
    )
    if done < len(study.cells):
        for caution in design_cautions(study):
            print(f"warning: {caution}", file=sys.stderr)
