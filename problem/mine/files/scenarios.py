"""Reading and writing a scenario."""

import tomllib
from pathlib import Path

import tomli_w

from problem.errors import InputError
from problem.files import write_atomically
from problem.mine.scenario import Scenario


def read_scenario(path: Path) -> Scenario:
    try:
        return Scenario.model_validate(tomllib.loads(path.read_text(encoding="utf-8")))
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: {error}") from error


def write_scenario(scenario: Scenario, path: Path) -> None:
    write_atomically(path, tomli_w.dumps(scenario.model_dump(exclude_none=True)).encode("utf-8"))
