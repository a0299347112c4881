"""What is optimised, and what "better" means."""

from os import PathLike, fspath
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from problem.protocol import Problem

__all__ = ["load"]


def load(name: str | PathLike[str]) -> "Problem":
    """A built-in problem or mine, the scenario at a path, or the object at `file.py:name`."""
    from problem.loading import load_problem  # importing this package must stay quick

    return load_problem(fspath(name))
