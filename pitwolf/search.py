"""Seeing a search through, so that however it ends, its folder has all that it found."""

import json
import platform
import time
from collections.abc import Callable, Sequence
from importlib.metadata import version
from math import inf
from pathlib import Path
from typing import Any

from islands.checkpoint import Checkpoint, Checkpoints
from islands.driver import epochs
from islands.errors import STOPS, RunFailedError, keep_with
from islands.result import Result, result_of
from islands.runtime import Runtime
from islands.salvage import salvaged
from islands.state import RunState
from islands.strategy import Strategy
from pitwolf.bounds import bound_at_blend
from pitwolf.errors import call, named, on_command_line
from pitwolf.findings import Findings, findings_of, plan_of, write_findings
from pitwolf.limits import as_keywords
from pitwolf.logs import Logs
from pitwolf.monitor import Monitor
from pitwolf.run_files import FORMAT, RECORD, REPORT
from pitwolf.runs import Run
from pitwolf.subject import Subject
from problem.errors import UserCodeError
from problem.files import write_atomically
from problem.losses import noted_losses
from problem.mine.verifier import verify

SECONDS_BETWEEN_CHECKPOINTS = 3
_CHECKPOINT_SHARE = 0.02  # of the time at most, so that large ones are written less often
# What it takes to verify, save and report a front: in all, by a plan's size, and by the front's.
_SAVING_SECONDS, _SECONDS_A_TRIP, _SECONDS_A_STORED_TRIP = 2.0, 1.2e-3, 6e-6
_LEAST_SECONDS = 0.3  # for the timetables in a report, so that a small one is whole however late
_ASKED = ("confidence", "best_effort")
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
        self._trips = 0  # in a plan, roughly
        self._checkpoints: Checkpoints | None = None

    def keep_in(
        self,
        checkpoints: Checkpoints,
        *,
        nodes: Sequence[str] = (),
        was_extended: bool = False,
        polished: Sequence[bytes] = (),
    ) -> None:
        """`nodes` are those that the run used before it was resumed.

        A run that `was_extended` began under other settings, so its present ones do not repeat it.
        polished: as for `findings_of`.
        """
        self._checkpoints, self._earlier_nodes = checkpoints, nodes
        self._notes |= self._subject.notes(checkpoints.folder)
        self._notes |= {"was_extended": was_extended, "polished": polished}
        self._logs = Logs(checkpoints.folder, self._subject.evaluator, self._state.epoch)

    def see_through(self, observer: Callable[[Result], object] | None) -> Run:
        try:
            self._search(observer)
            self._monitor.search_ended("finished")
        except STOPS as error:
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
            _write_record(
                self._checkpoints.folder, self._record("running", self._state, Findings())
            )
        for state, settled in epochs(self._runtime, self._state, self._seconds_to_save):
            if self._checkpoints:
                self._logs.append(state, settled)
            self._state = state
            if self._checkpoints and time.monotonic() > self._checkpoint_due:
                self._checkpoint()
            if observer is not None:
                observer(result_of(state, self._subject.evaluator))
            self._monitor.epoch_ended(state, self._subject)
            self._monitor.check()

    def _seconds_to_save(self, state: RunState) -> float:
        """An estimate from the size of the front, which may yet grow."""
        mine, archive = self._subject.mine, state.coordinator.archive
        if mine is None:
            return 0.0
        if not self._trips:
            variables = self._subject.evaluator.variables(archive.genes[0])
            self._trips = len(plan_of(mine, variables, archive.solution_list()[0]).solution)
        plans = min(len(archive) + state.settings.population, state.settings.archive)
        return _SAVING_SECONDS + self._trips * (_SECONDS_A_TRIP + plans * _SECONDS_A_STORED_TRIP)

    def _stop_early(self, cause: BaseException) -> None:
        status = "interrupted" if isinstance(cause, KeyboardInterrupt) else "failed"
        self._monitor.search_ended(status)
        try:
            keep_with(cause, self._save(status), is_noted=not on_command_line.get())
        except OSError as error:
            cause.add_note(f"error: {error}")
        self._note_how_to_resume(cause)
        may_be_skipped = (
            isinstance(cause, UserCodeError | RunFailedError) and not self._subject.mine
        )
        if may_be_skipped and self._state.settings.on_error == "stop":
            cause.add_note(f"If only some candidates fail, set {named('on_error')} to skip.")

    def _note_how_to_resume(self, error: BaseException) -> None:
        if self._checkpoints and self._checkpoints.exist:
            resume = call("resume", self._checkpoints.folder)
            error.add_note(f"To carry on from the last checkpoint: {resume}")

    def _save(self, status: str) -> Run:
        """The front so far, which goes to the folder if there is one."""
        subject, folder = self._subject, self._checkpoints.folder if self._checkpoints else None
        settings, scenario = self._state.settings, subject.scenario
        left = 0 if status == "interrupted" else (settings.seconds or inf) - self._state.seconds
        deadline = time.monotonic() + left
        state = salvaged(self._state, self._runtime.journal)
        polished = self._notes.get("polished", ())
        try:
            self._checkpoint()
            found = findings_of(subject, state, polished, self._monitor.warn)
            record = self._record(status, state, found)
            run = Run(
                folder, record, found.columns, found.rows, scenario, found.solutions, found.improved
            )
            if folder:
                self._logs.finish(self._state)
                write_findings(folder, found, scenario, run.excused)
                _write_record(folder, record)
        except OSError as error:
            raise OSError(f"the run could not be saved: {error}") from error
        self._monitor.saved(run)
        if folder:
            self._write_report(run, folder, max((deadline - time.monotonic()) / 2, _LEAST_SECONDS))
        return run

    def _write_report(self, run: Run, folder: Path, seconds: float) -> None:
        """The run is saved by now, and no fault in its report may make it look lost.

        seconds: for the timetables, which are the part that can be cut short.
        """
        path, retry = folder / REPORT, call("report", folder)
        try:
            path.unlink(missing_ok=True)  # or one from before a resume could pass for this one
            from pitwolf.reports.prospects import is_cut_short
            from pitwolf.reports.run_report import write_report

            if is_cut_short(run):
                self._monitor.tell(f"\nFor the report: {retry}")
            else:
                self._monitor.tell(f"\nThe report is in {write_report(folder, seconds)}")
        except Exception as error:
            self._monitor.warn(f"{path} could not be written: {error!r}. Try: {retry}")

    def _checkpoint(self) -> None:
        if self._checkpoints:
            started = time.monotonic()
            self._logs.sync()
            latest = {"nodes": self._nodes(), "journal": self._runtime.journal.entries()}
            notes = self._notes | latest | {"losses": noted_losses()}
            self._checkpoints.write(Checkpoint(self._state, notes))
            pause = (time.monotonic() - started) / _CHECKPOINT_SHARE
            self._checkpoint_due = time.monotonic() + max(pause, SECONDS_BETWEEN_CHECKPOINTS)

    def _nodes(self) -> list[str]:
        return sorted({*self._earlier_nodes, *self._runtime.nodes})

    def _record(self, status: str, state: RunState, found: Findings) -> dict[str, Any]:
        subject = self._subject
        asked: dict[str, Any] = {"problem": subject.name}
        asked["objectives"] = subject.evaluator.objective_names
        at_blend, bounds = None, subject.bounds
        if mine := subject.mine:
            asked |= as_keywords(subject.limits)
            asked |= {key: subject.asked[key] for key in _ASKED if key in subject.asked}
            if found.chosen is not None and subject.scenario:
                first, plan = mine.objective_names[0], found.rows[found.chosen]
                if mine.excused and not verify(subject.scenario, found.schedule).valid:
                    # The other bounds are for plans that meet the minimums.
                    bounds = {kpi: bounds[kpi] for kpi in bounds.keys() & {"shortfall_t"}}
                # Whoever stops a run is waiting, and the price of slack is no fault of the search.
                elif status != "interrupted" and not subject.asked:
                    at_blend = bound_at_blend(mine.scenario, first, subject.limits, plan)
        versions = {name: version(name) for name in _RECORDED_VERSIONS}
        has_fixed_budget = state.settings.seconds is None and not self._notes.get("was_extended")
        record = {
            "format": FORMAT,
            "status": status,
            "settings": asked | {"actors": self._notes["actors"]} | vars(state.settings),
            "reproducible": state.settings.is_reproducible and has_fixed_budget,
            "generations": state.generation,
            "stalled": state.has_stalled,
            "evaluations": state.evaluations,
            "failed_evaluations": state.failures,
            "seconds": round(state.seconds, 3),
            "chosen": found.chosen,
            "missed": found.missed,
            "bounds": bounds,
            "bound_at_blend": at_blend,
            "losses": noted_losses(),
            "versions": versions | {"python": platform.python_version()},
            "nodes": self._nodes(),
        }
        if replan := subject.asked.get("replan"):
            record["replan"] = replan | {
                "changed": subject.changed_lists(found.solutions, found.chosen)
            }
        return dict(json.loads(json.dumps(record, default=repr)))  # as it would be read back


def _write_record(folder: Path, record: dict[str, Any]) -> None:
    write_atomically(folder / RECORD, f"{json.dumps(record, indent=2)}\n".encode())
