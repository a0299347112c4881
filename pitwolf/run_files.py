"""The files of a run folder, and reading run.json with all in it that others rely on."""

import json
from pathlib import Path
from typing import Any

from pydantic import BaseModel, ConfigDict, Field, NonNegativeInt, ValidationError

from problem.errors import InputError
from problem.files import refuse_newer

FORMAT = 1
RUNS = Path("runs")  # where folders go that nobody has named
RECORD, SCENARIO, FRONT = "run.json", "scenario.toml", "front.csv"
SCHEDULE, TRIPS, REPORT = "schedule.csv", "trips.msgpack", "report.html"
HISTORY, MIGRATIONS, ORIGINS = "history.csv", "migrations.csv", "origins.csv"
SOLUTIONS, FAILURES = "solutions.msgpack", "failures.csv"
RESULTS = {FRONT, SCHEDULE, TRIPS, SOLUTIONS, REPORT, HISTORY, MIGRATIONS, ORIGINS, FAILURES}
BRED = "bred"  # stands for the move of a candidate that local search did not make


class _Strict(BaseModel):
    model_config = ConfigDict(strict=True, allow_inf_nan=False)


class _Settings(_Strict):
    problem: str
    objectives: list[str] = Field(min_length=1)
    islands: list[Any]
    seed: NonNegativeInt
    max: dict[str, float] = {}
    min: dict[str, float] = {}


class _Versions(_Strict):
    pitwolf: str


class _Record(_Strict):
    format: int
    status: str
    settings: _Settings
    generations: int
    evaluations: int
    failed_evaluations: int
    seconds: float
    chosen: int | None
    missed: list[str] = []
    bounds: dict[str, float]
    bound_at_blend: float | None = None
    versions: _Versions


def read_record(path: Path) -> dict[str, Any]:
    if not path.is_file():
        raise InputError(f"{path.parent} is not a run folder: it has no {path.name}")
    try:
        record = dict(json.loads(path.read_bytes()))
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}") from error
    except (ValueError, TypeError, RecursionError) as error:
        raise InputError(f"{path} is damaged: {error}") from error
    refuse_newer(path, record.get("format"), FORMAT)
    try:
        _Record.model_validate(record)
    except ValidationError as failure:
        first = failure.errors()[0]
        key = ".".join(map(str, first["loc"]))
        raise InputError(f"{path} is damaged: {key}: {first['msg']}") from failure
    return record
