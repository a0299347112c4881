"""The answer "no", and wording a refusal as its reader typed: in keywords, or in flags."""

import shlex
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path
from typing import TYPE_CHECKING

from problem.errors import InputError, suggestion

if TYPE_CHECKING:
    from pitwolf.runs import Plan

on_command_line = ContextVar("on_command_line", default=False)


class InfeasibleError(ValueError):
    """The input is sound, but no plan does what was asked.

    reasons: a sentence for each limit or rule that stands in the way.
    nearest: the plan that comes closest, where one was being chosen by limits.
    """

    def __init__(self, verdict: str, reasons: Sequence[str] = (), nearest: "Plan | None" = None):
        super().__init__("\n  ".join([verdict, *reasons]))
        self.reasons, self.nearest = list(reasons), nearest


def named(keyword: str) -> str:
    """`load_cv` or `force=True`, which on the command line are `--load-cv` and `--force`."""
    if on_command_line.get():
        return "--" + keyword.removesuffix("=True").replace("_", "-")
    return keyword


def call(function: str, folder: Path) -> str:
    """What to type in order to use that function on the folder."""
    if on_command_line.get():
        return f"pitwolf {function} {shlex.quote(str(folder))}"
    return f"pitwolf.{function}({str(folder)!r})"


@contextmanager
def naming_keywords() -> Iterator[None]:
    """For the checks of other packages, whose refusals start with the keyword at fault."""
    try:
        yield
    except InputError as error:
        keyword, space, rest = str(error).partition(" ")
        raise InputError(named(keyword) + space + rest) from None


def refuse_unknown(keywords: Iterable[str], known: Collection[str]) -> None:
    for keyword in keywords:
        if keyword not in known:
            raise InputError(f"there is no keyword {keyword!r}; {suggestion(keyword, known)}")
