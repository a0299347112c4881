"""From a fleet's log to a scenario, and to the shift as it was run."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from pitwolf.errors import named
from pitwolf.scenarios import refuse_to_replace
from problem.errors import InputError
from problem.files import checked_path, real_path, write_atomically
from problem.mine.fitting.as_run import WORK, minutes_of
from problem.mine.fitting.columns import columns_of, columns_text, read_columns
from problem.mine.fitting.cycles import Cycle, Notes, total_min
from problem.mine.fitting.fitted import fit_shift
from problem.mine.fitting.guessing import guess_columns, is_like_a_heading
from problem.mine.fitting.log_reader import read_cycles
from problem.mine.fitting.log_table import LogTable
from problem.mine.fitting.shifts import choose_shift, split_into_shifts
from problem.mine.fitting.stops import AsRun
from problem.mine.io.scenarios import write_scenario
from problem.mine.io.schedules import write_schedule
from problem.mine.limits import LONGEST_NAME
from problem.mine.scenario import Scenario
from problem.mine.schedule import Activity
from problem.mine.verifier import verify
from problem.tables.spelling import as_key


@dataclass(frozen=True)
class Fit:
    """What `fit` made of one shift of a log.

    scenario: the mine, with that shift's tonnages to haul again.
    schedule, kpis: the shift's own assignments in that scenario, and what they score there.
    shift, shifts: its name, and those of all the log's shifts in order.
    logged, replayed: truck-hours in the log and in `schedule`: "working", "queueing" and "stopped".
        In the log, the trucks are stopped for all of the shift that their cycles leave unexplained.
    repairs, assumptions: a sentence for all that was replaced or left out, and for each key
        that the log could not tell.
    columns: the columns that were read, as given or as guessed.
    files: the paths of what was written: "scenario", "schedule" and, if guessed, "columns".
    """

    scenario: Scenario = field(repr=False)
    schedule: list[Activity] = field(repr=False)
    kpis: dict[str, float]
    shift: str
    shifts: list[str] = field(repr=False)
    logged: dict[str, float]
    replayed: dict[str, float]
    repairs: list[str]
    assumptions: list[str]
    columns: dict[str, Any] = field(repr=False)
    files: dict[str, Path]


def fit(
    log: str | Path,
    *,
    columns: str | Path | Mapping[str, str | Sequence[str]] | None = None,
    shift: str | int | None = None,
    out: str | Path | None = None,
    force: bool = False,
) -> Fit:
    """Make a scenario of one shift in a log of haul cycles.

    log: a CSV file or a workbook, with a row for each cycle.
    columns: which column holds what, as a TOML file or a dict. Without it, they are guessed.
    shift: which one. The default is the last whole shift.
    out: where to write the scenario, as `convert` would. The shift's own schedule goes beside it,
        and so does a guess at the columns. Without it, no file is written.
    force: whether to replace those files.
    """
    log = checked_path(log)
    files = {} if out is None else _files(checked_path(out), has_guess=columns is None)
    _protect(files, [log, columns], force=force)
    notes = Notes()
    if columns is None:
        cycles, document = _read_by_guess(log, files.get("columns"), notes, force=force)
    else:
        cycles, document = _read_as_given(log, columns, notes)
    shifts = split_into_shifts(cycles, notes)
    shift = choose_shift(shifts, None if shift is None else str(shift))
    try:
        as_run = fit_shift(shifts, shift, f"Shift {shift}"[:LONGEST_NAME], notes)
    except ValidationError as failure:
        [fault, *_] = failure.errors()
        why = f"{'.'.join(map(str, fault['loc']))} {fault['msg']}".strip()
        raise InputError(f"{log}: shift {shift} makes no scenario: {why}") from None
    if files:
        write_scenario(as_run.scenario, files["scenario"], notes=_preface(log, notes))
        write_schedule(as_run.schedule, files["schedule"])
    return Fit(
        scenario=as_run.scenario,
        schedule=as_run.schedule,
        kpis=verify(as_run.scenario, as_run.schedule).kpis,
        shift=shift,
        shifts=list(shifts),
        logged=_logged_hours(as_run),
        replayed=truck_hours(as_run.schedule),
        repairs=notes.repairs,
        assumptions=notes.assumptions,
        columns=document,
        files=files,
    )


def truck_hours(schedule: Sequence[Activity]) -> dict[str, float]:
    uses = {"working": WORK, "queueing": ("wait",), "stopped": ("maintenance",)}
    return {use: minutes_of(schedule, *activities) / 60 for use, activities in uses.items()}


def _logged_hours(as_run: AsRun) -> dict[str, float]:
    cycles = [cycle for route in as_run.routes.values() for cycle in route.cycles]
    in_cycles = sum(cycle.minutes for cycle in cycles) / 60
    queueing = total_min(cycle.queue_min for cycle in cycles) / 60
    stopped = max(len(as_run.routes) * as_run.scenario.shift_min / 60 - in_cycles, 0)
    return {"working": in_cycles - queueing, "queueing": queueing, "stopped": stopped}


def _files(out: Path, *, has_guess: bool) -> dict[str, Path]:
    beside = out if out.stem not in ("", "..") else real_path(out)
    files = {"scenario": out, "schedule": beside.parent / f"{beside.stem}-as-run.csv"}
    return files | ({"columns": beside.parent / f"{beside.stem}-columns.toml"} if has_guess else {})


def _protect(files: dict[str, Path], sources: list[object], *, force: bool) -> None:
    read = [real_path(checked_path(own)) for own in sources if isinstance(own, str | Path)]
    for what, path in files.items():
        if real_path(path) in read:
            raise InputError(f"{path} is being read, so give {named('out')} another name")
        if not force and what != "columns":
            refuse_to_replace(path, with_notes=True)


def _read_as_given(log: Path, columns: object, notes: Notes) -> tuple[list[Cycle], dict[str, Any]]:
    if isinstance(columns, Mapping):
        document, place = dict(columns), "columns"
    else:
        document, place = read_columns(checked_path(str(columns))), str(columns)
    found = columns_of(document, place)
    wanted = {as_key(column.heading) for own in found.values() for column in own}
    return read_cycles(LogTable(log, lambda text: as_key(text) in wanted), found, notes), document


def _read_by_guess(
    log: Path, guess_file: Path | None, notes: Notes, *, force: bool
) -> tuple[list[Cycle], dict[str, Any]]:
    table = LogTable(log, is_like_a_heading)
    guess = guess_columns(table)
    if guess_file:
        _write_guess(guess_file, columns_text(guess, table.headings), force=force)
    try:
        return read_cycles(table, columns_of(guess, str(log)), notes), guess
    except InputError as error:
        advice = f"Correct {guess_file}, and pass it as" if guess_file else "Name them in"
        raise InputError(
            f"{error}\nThe columns were guessed. {advice} {named('columns')}."
        ) from None


def _write_guess(path: Path, text: str, *, force: bool) -> None:
    if not force and path.exists() and path.read_bytes() != text.encode():
        raise InputError(
            f"{path} already exists; pass it as {named('columns')}, or pass "
            f"{named('force=True')} to replace it with a new guess"
        )
    path.parent.mkdir(parents=True, exist_ok=True)
    write_atomically(path, text.encode())


def _preface(log: Path, notes: Notes) -> list[str]:
    return [
        f"Fitted to {log.name!r}. Each dump must get what it got, from what each face gave.",
        "A truck's maintenance_min is the time that its cycles leave unexplained: breaks, fuel, "
        "repairs, a late start or an early end.",
        "A road whose haul_min is the whole shift was only driven empty, and is closed to loads.",
        *(f"Assumed: {assumption}" for assumption in notes.assumptions),
        *(f"Repaired: {repair}" for repair in notes.repairs),
    ]
