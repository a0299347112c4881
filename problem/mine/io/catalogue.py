"""The mines that come with pitwolf, and finding a mine by name or path."""

from importlib import resources
from importlib.resources.abc import Traversable
from pathlib import Path

from problem.errors import InputError, suggestion
from problem.files import is_bare_word
from problem.mine.io.scenarios import read_scenario
from problem.mine.io.sheet_reader import table_files
from problem.mine.scenario import Scenario
from problem.tables.faults import warn

_FOLDER = resources.files("problem.mine") / "scenarios"

BUILT_IN_MINES = tuple(
    sorted(
        file.name.removesuffix(".toml") for file in _FOLDER.iterdir() if file.name.endswith(".toml")
    )
)


def load_scenario(name_or_path: str | Path) -> Scenario:
    """A built-in mine, or else the scenario at that path. `./paper` means the folder."""
    name, path = str(name_or_path), Path(name_or_path)
    if name_or_path in BUILT_IN_MINES:
        if path.is_dir() and table_files(path):
            warn(name, f"this is the built-in mine; for the folder of that name, write ./{name}")
        return _read_packaged(_FOLDER / f"{name}.toml")
    if is_bare_word(name):
        hint = suggestion(name, BUILT_IN_MINES)
        raise InputError(f"{name!r} is not a file, a folder or a built-in mine; {hint}")
    return read_scenario(path)


def template_mine() -> Scenario:
    """A small mine with an example of every table, for a planner to start from."""
    return _read_packaged(resources.files("problem.mine.io") / "template.toml")


def _read_packaged(file: Traversable) -> Scenario:
    with resources.as_file(file) as path:
        return read_scenario(path, quiet=True)
