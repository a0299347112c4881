"""Writing, recognising and reading an export, in the form that its suffix calls for."""

from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from problem.errors import InputError
from problem.files import write_atomically
from problem.mine.io.exports import json_form, workbook
from problem.mine.io.exports.handout import Handout
from problem.mine.io.schedules import read_schedule, write_schedule
from problem.mine.scenario import Scenario
from problem.mine.schedule import COLUMNS, Activity
from problem.mine.verifier import verify


class _Form(NamedTuple):
    write: Callable[[Handout, Path], None]
    wrote: Callable[[Path], bool]


def _write_csv(handout: Handout, path: Path) -> None:
    write_schedule(handout.activities, path)


def _wrote_csv(path: Path) -> bool:
    header = ",".join(COLUMNS) + "\n"
    with path.open(encoding="utf-8-sig", errors="replace", newline="") as file:
        return file.read(len(header)) == header


_FORMS = {
    ".csv": _Form(_write_csv, _wrote_csv),
    ".json": _Form(json_form.write, json_form.wrote),
    ".xlsx": _Form(workbook.write, workbook.wrote),
}


def export(handout: Handout, path: Path) -> None:
    """Write the plan, but only once a draft of the file has been read back and verified."""
    form = _form(path)
    try:
        with TemporaryDirectory() as folder:
            draft = Path(folder, f"draft{path.suffix}")
            form.write(handout, draft)
            verdict = verify(handout.scenario, read_export(draft, handout.scenario))
            if not verdict.valid:
                raise InputError(
                    f"plan {handout.plan_id} was not exported, as it breaks a rule of the run's "
                    f"scenario: {verdict.violations[0]}"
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
        return json_form.read(path)
    return read_schedule(path, scenario)


def _form(path: Path) -> _Form:
    if path.suffix.lower() not in _FORMS:
        raise InputError(f"{path}: a plan's file must end in one of {', '.join(_FORMS)}")
    return _FORMS[path.suffix.lower()]
