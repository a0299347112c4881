"""The mines that come with pitwolf, and finding a mine by name or path."""

import os
from importlib import resources
from importlib.resources.abc import Traversable
from pathlib import Path

from problem.errors import InputError, suggestion
from problem.mine.files import read_scenario
from problem.mine.scenario import Scenario

_FOLDER = resources.files("problem.mine") / "scenarios"

BUILT_IN_MINES = tuple(
    sorted(
        file.name.removesuffix(".toml") for file in _FOLDER.iterdir() if file.name.endswith(".toml")
    )
)


def load_scenario(name_or_path: str | Path) -> Scenario:
    """A built-in mine, or else the scenario at that path. `./paper` means the folder."""
    if name_or_path in BUILT_IN_MINES:
        return _read_packaged(_FOLDER / f"{name_or_path}.toml")
    name, path = str(name_or_path), Path(name_or_path)
    if name == path.stem and not os.path.lexists(path):
        hint = suggestion(name, BUILT_IN_MINES)
        raise InputError(f"{name!r} is not a file, a folder or a built-in mine; {hint}")
    return read_scenario(path)


def template_mine() -> Scenario:
    """A small mine with an example of every table, for a planner to start from."""
    return _read_packaged(resources.files("problem.mine.files") / "template.toml")


def _read_packaged(file: Traversable) -> Scenario:
    with resources.as_file(file) as path:
        return read_scenario(path)
