"""Finding the problem that a name stands for."""

from typing import TYPE_CHECKING

from problem.errors import InputError, suggestion
from problem.files import is_bare_word, source_path
from problem.functions import TEST_FUNCTIONS
from problem.protocol import Problem
from problem.user_file import FileProblem, UserFile

if TYPE_CHECKING:
    from problem.mine.scenario import Scenario


def load_problem(name: str) -> Problem:
    if name in TEST_FUNCTIONS:
        return TEST_FUNCTIONS[name]
    if file := user_file(name):
        return file.load()
    scenario = load_mine(name)

    from problem.mine.haulage import MineProblem

    return MineProblem(scenario)


def names_a_mine(name: str) -> bool:
    return name not in TEST_FUNCTIONS and user_file(name) is None


def is_mine(problem: object) -> bool:
    """Whether `load_problem` made this from a scenario. Asking does not import the simulator."""
    return not isinstance(problem, FileProblem) and hasattr(problem, "scenario")


def user_file(name: str) -> UserFile | None:
    """The file behind a name of the form `file.py:name`."""
    path, _, attribute = name.rpartition(":")
    if name.endswith((".py", ".py:")):
        raise InputError(f"{name!r} does not say which object to use: write it as file.py:name")
    return UserFile.read(source_path(path), attribute) if path.endswith(".py") else None


def load_mine(name: str) -> "Scenario":
    # Other problems should not wait for the mine's readers and simulator to be imported.
    from problem.mine.io.catalogue import BUILT_IN_MINES, load_scenario

    if name not in BUILT_IN_MINES and is_bare_word(name):
        hint = suggestion(name, [*BUILT_IN_MINES, *TEST_FUNCTIONS])
        raise InputError(f"{name!r} is not a file, a folder or a built-in problem; {hint}")
    return load_scenario(name)
