"""Handing a plan on: as CSV, as JSON, or as a workbook with a trip list for each driver."""

import json
from collections.abc import Callable, Collection
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from pydantic import ConfigDict, TypeAdapter, ValidationError

from problem.errors import InputError
from problem.files import refuse_newer, write_atomically
from problem.mine.io.exports import workbook
from problem.mine.io.exports.handout import Handout
from problem.mine.io.schedules import read_schedule, schedule_limits, write_schedule
from problem.mine.scenario import Scenario
from problem.mine.schedule import COLUMNS, Activity
from problem.mine.verifier import verify
from problem.tables.faults import Faults
from problem.tables.text import read_text

__all__ = ["Handout", "export", "is_export", "read_export"]

FORMAT = 1

_HEADING = {"kind": "pitwolf plan", "format": FORMAT}
_MOST_MEGABYTES = 256


class _Form(NamedTuple):
    write: Callable[[Handout, Path], None]
    wrote: Callable[[Path], bool]


def export(handout: Handout, path: Path, excused: Collection[str] = ()) -> None:
    """Write the plan, but only once a draft of the file has been read back and verified."""
    form = _form(path)
    try:
        with TemporaryDirectory() as folder:
            draft = Path(folder, f"draft{path.suffix}")
            form.write(handout, draft)
            verdict = verify(handout.scenario, read_export(draft, handout.scenario))
            if faults := verdict.beyond(excused):
                raise InputError(
                    f"plan {handout.plan_id} was not exported, as it breaks a rule of the run's "
                    f"scenario: {faults[0]}"
                )
            path.parent.mkdir(parents=True, exist_ok=True)
            write_atomically(path, draft.read_bytes())
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from error


def is_export(path: Path) -> bool:
    """Whether this existing file is one that `export` wrote."""
    try:
        return _form(path).wrote(path)
    except OSError:
        return False


def read_export(path: Path, scenario: Scenario) -> list[Activity]:
    """Read a schedule in any form, whoever wrote it."""
    if path.suffix.lower() == ".json":
        return _read_json(path, max(_MOST_MEGABYTES, schedule_limits(path, scenario).megabytes))
    return read_schedule(path, scenario)


def _form(path: Path) -> _Form:
    if path.suffix.lower() not in _FORMS:
        raise InputError(f"{path}: a plan's file must end in one of {', '.join(_FORMS)}")
    return _FORMS[path.suffix.lower()]


def _write_json(handout: Handout, path: Path) -> None:
    """Its KPIs, and an object for each row of its schedule."""
    document = _HEADING | {
        "mine": handout.scenario.name,
        "id": handout.plan_id,
        "kpis": handout.kpis,
        "schedule": [dict(zip(COLUMNS, row, strict=True)) for row in handout.activities],
    }
    write_atomically(path, f"{_json_text(document)}\n".encode())


def _wrote_json(path: Path) -> bool:
    opening = _json_text(_HEADING).removesuffix("\n}").encode() + b","
    with path.open("rb") as file:
        return file.read(len(opening)) == opening


def _read_json(path: Path, megabytes: int) -> list[Activity]:
    rows = _json_rows(path, megabytes)
    adapter = TypeAdapter(list[Activity], config=ConfigDict(allow_inf_nan=False))
    try:
        return adapter.validate_python(rows)
    except ValidationError as failure:
        faults = Faults()
        for error in failure.errors():
            row, column = map(int, error["loc"])
            faults.add(f"{path}, schedule.{row}.{COLUMNS[column]}", error["msg"])
        faults.raise_any()
        raise


def _json_rows(path: Path, megabytes: int) -> list[list[object]]:
    text = read_text(path, megabytes)
    try:
        document = json.loads(text)
        refuse_newer(path, document["format"], FORMAT)
        return [[row[column] for column in COLUMNS] for row in document["schedule"]]
    except InputError:
        raise
    except KeyError as error:
        raise InputError(f"{path}: not a plan as JSON: the key {error} is missing") from error
    except (ValueError, TypeError, RecursionError) as error:
        raise InputError(f"{path}: not a plan as JSON: {error}") from error


def _json_text(document: object) -> str:
    return json.dumps(document, indent=2, ensure_ascii=False)


def _write_csv(handout: Handout, path: Path) -> None:
    write_schedule(handout.activities, path)


def _wrote_csv(path: Path) -> bool:
    header = ",".join(COLUMNS) + "\n"
    with path.open(encoding="utf-8-sig", errors="replace", newline="") as file:
        return file.read(len(header)) == header


_FORMS = {
    ".csv": _Form(_write_csv, _wrote_csv),
    ".json": _Form(_write_json, _wrote_json),
    ".xlsx": _Form(workbook.write, workbook.wrote),
}
