"""Seeing a search through in its run folder, so that however it ends nothing is lost."""

import platform
import shlex
import sys
import time
from collections.abc import Sequence
from importlib.metadata import version
from math import inf
from typing import TYPE_CHECKING

from cli import run_folder, status
from cli.findings import print_effort, write_front
from cli.logs import Logs
from cli.progress import progress_display
from cli.signals import StopSignals
from cli.subject import Subject
from islands.checkpoint import Checkpoint, Checkpoints
from islands.driver import epochs
from islands.errors import RunFailedError
from islands.result import result_of
from islands.runtime import Runtime
from islands.state import RunState
from islands.strategy import Strategy
from pitwolf.run_files import REPORT
from problem.errors import InputError, UserCodeError

if TYPE_CHECKING:
    from problem.mine.plan import Plan

SECONDS_BETWEEN_CHECKPOINTS = 3
_RECORDED_VERSIONS = ("pitwolf", "ray", "numpy", "numba", "moocore", "highspy")


class Search:
    """`earlier_nodes` are those that the run used before it was resumed.

    A run that `was_extended` began under another budget, so its settings do not repeat it.
    """

    def __init__(
        self,
        subject: Subject,
        strategy: Strategy,
        state: RunState,
        runtime: Runtime,
        checkpoints: Checkpoints,
        *,
        actors: int | None,
        earlier_nodes: list[str],
        was_extended: bool,
    ) -> None:
        self._subject, self._state, self._runtime = subject, state, runtime
        self._checkpoints, self._folder = checkpoints, checkpoints.folder
        digests = {choice: file.digests() for choice, file in strategy.files.items()}
        self._notes = subject.notes(self._folder) | {
            "actors": actors,
            "strategy_digests": digests,
            "was_extended": was_extended,
        }
        self._earlier_nodes = earlier_nodes
        self._polished: list[Plan] = []
        self._logs = Logs(self._folder, subject.evaluator, state.epoch)

    def see_through(self, signals: StopSignals) -> int:
        """Search, save and sum up. Returns the command's exit status."""
        try:
            try:
                self._search(signals)
                self._polish()
            finally:
                signals.ignore()
        except KeyboardInterrupt:
            return self._stop_early("interrupted", "Interrupted.", signals.exit_status)
        except (InputError, UserCodeError) as error:
            return self._stop_early("failed", f"error: {error}", status.BAD_INPUT)
        except (RunFailedError, OSError) as error:
            return self._stop_early("failed", f"error: {error}", status.FAILED)
        if not self._save("finished"):
            self._say_how_to_resume()
            return status.FAILED
        print(f"\nThe results are in {self._folder}")
        has_found = self._polished or self._state.coordinator.archive.feasible.any()
        return status.DONE if has_found else status.NO

    def _search(self, signals: StopSignals) -> None:
        self._checkpoint()
        if self._state.epoch == 0:
            self._write_record("running", chosen=None, missed=[])
        with progress_display(self._subject.evaluator) as show:
            for state, settled in epochs(self._runtime, self._state):
                self._logs.append(state, settled)
                self._state = state
                if time.monotonic() > self._checkpoint_due:
                    self._checkpoint()
                show(state)
                signals.check()

    def _polish(self) -> None:
        mine, state = self._subject.mine, self._state
        if mine is None or not state.settings.warm_start:
            return
        from problem.mine.local_search import Effort

        effort = Effort(state.evaluations, state.settings.seconds or inf)
        variables = result_of(state, self._subject.evaluator).variables
        for task in mine.polishing_tasks(variables, self._subject.bounds, effort):
            self._checkpoint()
            fleet = "" if task.most_trucks == inf else f" with {task.most_trucks:.0f} trucks"
            print(f"Polishing the best plan for {task.kpi}{fleet}, trip by trip.", flush=True)
            if plan := mine.polish(task, state.settings.seed):
                self._polished.append(plan)

    def _stop_early(self, ending: str, message: str, exit_status: int) -> int:
        print(message, file=sys.stderr)
        self._save(ending)
        self._say_how_to_resume()
        return exit_status

    def _save(self, ending: str) -> bool:
        """Write the checkpoint and the front so far, and say whether that worked."""
        result = result_of(self._state, self._subject.evaluator)
        most = self._state.settings.archive
        try:
            self._checkpoint()
            self._logs.finish(self._state)
            findings = write_front(self._folder, self._subject, result, self._polished, most)
            self._write_record(ending, findings.chosen, findings.missed)
        except OSError as error:
            print(f"error: the run could not be saved: {error}", file=sys.stderr)
            return False
        if ending != "failed" and result.evaluations:
            print_effort(result)
            findings.print_summary()
        self._write_report()
        return True

    def _write_report(self) -> None:
        """The run is saved by now, and no fault in its report may make it look lost."""
        sys.stdout.flush()
        path = self._folder / REPORT
        try:
            path.unlink(missing_ok=True)  # or one from before a resume could pass for this one
            from pitwolf.report import write_report

            print(f"\nThe report is in {write_report(self._folder)}")
        except Exception as error:
            retry = f"pitwolf report {shlex.quote(str(self._folder))}"
            print(f"{path} could not be written: {error!r}. Try: {retry}", file=sys.stderr)

    def _say_how_to_resume(self) -> None:
        sys.stdout.flush()
        if self._checkpoints.exist:
            command = f"pitwolf resume {shlex.quote(str(self._folder))}"
            print(f"\nTo carry on from the last checkpoint: {command}", file=sys.stderr)

    def _checkpoint(self) -> None:
        self._logs.sync()
        self._checkpoints.write(Checkpoint(self._state, self._notes | {"nodes": self._nodes()}))
        self._checkpoint_due = time.monotonic() + SECONDS_BETWEEN_CHECKPOINTS

    def _nodes(self) -> list[str]:
        return sorted({*self._earlier_nodes, *self._runtime.nodes})

    def _write_record(self, ending: str, chosen: int | None, missed: Sequence[str]) -> None:
        state = self._state
        asked = {name: self._notes[name] for name in ("problem", "objectives", "actors")}
        versions = {name: version(name) for name in _RECORDED_VERSIONS}
        has_fixed_budget = state.settings.seconds is None and not self._notes["was_extended"]
        record = {
            "status": ending,
            "settings": asked | vars(state.settings),
            "reproducible": state.settings.is_reproducible and has_fixed_budget,
            "generations": state.generation,
            "evaluations": state.evaluations,
            "failed_evaluations": state.failures,
            "seconds": round(state.seconds, 3),
            "chosen": chosen,
            "missed": missed,
            "bounds": self._subject.bounds,
            "versions": versions | {"python": platform.python_version()},
            "nodes": self._nodes(),
        }
        run_folder.write_record(self._folder, record)
