"""A plan as JSON: its KPIs, and an object for each row of its schedule."""

import json
from pathlib import Path

from pydantic import ConfigDict, TypeAdapter, ValidationError

from problem.errors import InputError
from problem.files import refuse_newer, write_atomically
from problem.mine.io.exports.handout import Handout
from problem.mine.schedule import COLUMNS, Activity
from problem.tables.faults import Faults
from problem.tables.text import read_text

FORMAT = 1

_HEADING = {"kind": "pitwolf plan", "format": FORMAT}
_MOST_MEGABYTES = 256


def write(handout: Handout, path: Path) -> None:
    document = _HEADING | {
        "mine": handout.scenario.name,
        "id": handout.plan_id,
        "kpis": handout.kpis,
        "schedule": [dict(zip(COLUMNS, row, strict=True)) for row in handout.activities],
    }
    write_atomically(path, f"{_text(document)}\n".encode())


def wrote(path: Path) -> bool:
    opening = _text(_HEADING).removesuffix("\n}").encode() + b","
    with path.open("rb") as file:
        return file.read(len(opening)) == opening


def read(path: Path) -> list[Activity]:
    rows = _rows(path)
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


def _rows(path: Path) -> list[list[object]]:
    text = read_text(path, _MOST_MEGABYTES)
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


def _text(document: object) -> str:
    return json.dumps(document, indent=2, ensure_ascii=False)
