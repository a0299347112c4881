"""Seeing a search through, so that however it ends, its folder has all that it found."""

import json
import platform
import time
from collections.abc import Callable, Sequence
from importlib.metadata import version
from pathlib import Path
from typing import Any

from islands.checkpoint import Checkpoint, Checkpoints
from islands.driver import epochs
from islands.errors import RunFailedError
from islands.result import Result, result_of
from islands.runtime import Runtime
from islands.state import RunState
from islands.strategy import Strategy
from pitwolf.errors import call
from pitwolf.findings import Findings, findings_of, write_findings
from pitwolf.logs import Logs
from pitwolf.monitor import Monitor
from pitwolf.run_files import FORMAT, RECORD, REPORT
from pitwolf.runs import Run
from pitwolf.subject import Subject
from problem.errors import InputError, UserCodeError
from problem.files import write_atomically
from problem.mine.plan import Plan

SECONDS_BETWEEN_CHECKPOINTS = 3
_RECORDED_VERSIONS = ("pitwolf", "ray", "numpy", "numba", "moocore", "highspy")


class Search:
    """It writes nothing unless it is told where to `keep_in`."""

    def __init__(
        self,
        subject: Subject,
        strategy: Strategy,
        state: RunState,
        runtime: Runtime,
        monitor: Monitor,
        *,
        actors: int | None,
    ) -> None:
        self._subject, self._state, self._runtime, self._monitor = subject, state, runtime, monitor
        digests = {choice: file.digests() for choice, file in strategy.files.items()}
        self._notes: dict[str, Any] = {"actors": actors, "strategy_digests": digests}
        self._earlier_nodes: Sequence[str] = ()
        self._polished: list[Plan] = []
        self._checkpoints: Checkpoints | None = None

    def keep_in(
        self, checkpoints: Checkpoints, *, nodes: Sequence[str] = (), was_extended: bool = False
    ) -> None:
        """`nodes` are those that the run used before it was resumed.

        A run that `was_extended` began under another budget, so its settings do not repeat it.
        """
        self._checkpoints, self._earlier_nodes = checkpoints, nodes
        self._notes |= self._subject.notes(checkpoints.folder) | {"was_extended": was_extended}
        self._logs = Logs(checkpoints.folder, self._subject.evaluator, self._state.epoch)

    def see_through(self, observer: Callable[[Result], object] | None) -> Run:
        try:
            self._search(observer)
            self._monitor.search_ended("finished")
        except (KeyboardInterrupt, InputError, UserCodeError, RunFailedError, OSError) as error:
            self._stop_early(error)
            raise
        try:
            return self._save("finished")
        except OSError as error:
            self._note_how_to_resume(error)
            raise

    def _search(self, observer: Callable[[Result], object] | None) -> None:
        self._checkpoint()
        if self._checkpoints and self._state.epoch == 0:
            _write_record(self._checkpoints.folder, self._record("running", Findings()))
        for state, settled in epochs(self._runtime, self._state):
            if self._checkpoints:
                self._logs.append(state, settled)
            self._state = state
            if self._checkpoints and time.monotonic() > self._checkpoint_due:
                self._checkpoint()
            if observer is not None:
                observer(result_of(state, self._subject.evaluator))
            self._monitor.epoch_ended(state, self._subject)
            self._monitor.check()

    def _stop_early(self, cause: BaseException) -> None:
        status = "interrupted" if isinstance(cause, KeyboardInterrupt) else "failed"
        self._monitor.search_ended(status)
        if self._checkpoints:
            try:
                self._save(status)
            except OSError as error:
                cause.add_note(f"error: {error}")
            self._note_how_to_resume(cause)

    def _note_how_to_resume(self, error: BaseException) -> None:
        if self._checkpoints and self._checkpoints.exist:
            resume = call("resume", self._checkpoints.folder)
            error.add_note(f"To carry on from the last checkpoint: {resume}")

    def _save(self, status: str) -> Run:
        """The front so far, which goes to the folder if there is one."""
        subject, folder = self._subject, self._checkpoints.folder if self._checkpoints else None
        result = result_of(self._state, subject.evaluator)
        try:
            self._checkpoint()
            found = findings_of(subject, result, self._polished, self._state.settings.archive)
            record = self._record(status, found)
            scenario = subject.mine.scenario if subject.mine else None
            run = Run(folder, record, found.columns, found.rows, scenario, found.solutions)
            if folder:
                self._logs.finish(self._state)
                write_findings(folder, found, scenario)
                _write_record(folder, record)
        except OSError as error:
            raise OSError(f"the run could not be saved: {error}") from error
        self._monitor.saved(run)
        if folder:
            self._write_report(folder)
        return run

    def _write_report(self, folder: Path) -> None:
        """The run is saved by now, and no fault in its report may make it look lost."""
        path = folder / REPORT
        try:
            path.unlink(missing_ok=True)  # or one from before a resume could pass for this one
            from pitwolf.reports.run_report import report

            self._monitor.tell(f"\nThe report is in {report(folder)}")
        except Exception as error:
            retry = call("report", folder)
            self._monitor.warn(f"{path} could not be written: {error!r}. Try: {retry}")

    def _checkpoint(self) -> None:
        if self._checkpoints:
            self._logs.sync()
            self._checkpoints.write(Checkpoint(self._state, self._notes | {"nodes": self._nodes()}))
            self._checkpoint_due = time.monotonic() + SECONDS_BETWEEN_CHECKPOINTS

    def _nodes(self) -> list[str]:
        return sorted({*self._earlier_nodes, *self._runtime.nodes})

    def _record(self, status: str, found: Findings) -> dict[str, Any]:
        state, subject = self._state, self._subject
        asked = {"problem": subject.name, "objectives": subject.evaluator.objective_names}
        versions = {name: version(name) for name in _RECORDED_VERSIONS}
        has_fixed_budget = state.settings.seconds is None and not self._notes.get("was_extended")
        record = {
            "format": FORMAT,
            "status": status,
            "settings": asked | {"actors": self._notes["actors"]} | vars(state.settings),
            "reproducible": state.settings.is_reproducible and has_fixed_budget,
            "generations": state.generation,
            "evaluations": state.evaluations,
            "failed_evaluations": state.failures,
            "seconds": round(state.seconds, 3),
            "chosen": found.chosen,
            "missed": found.missed,
            "bounds": subject.bounds,
            "versions": versions | {"python": platform.python_version()},
            "nodes": self._nodes(),
        }
        return dict(json.loads(json.dumps(record, default=repr)))  # as it would be read back


def _write_record(folder: Path, record: dict[str, Any]) -> None:
    write_atomically(folder / RECORD, f"{json.dumps(record, indent=2)}\n".encode())
