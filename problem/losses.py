"""Saying that a bound or a start was lost, from however deep in the work that happens."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_noting: ContextVar[tuple[list[str], bool]] = ContextVar("losses")


def report_loss(sentence: str) -> None:
    """What was lost, and why. It is logged as a warning, unless it has been noted already."""
    noted, is_quiet = _noting.get(([], False))
    if sentence not in noted:
        noted.append(sentence)
        if not is_quiet:
            logging.getLogger("pitwolf").warning(sentence)


def noted_losses() -> list[str]:
    return list(_noting.get(([], False))[0])


@contextmanager
def noting_losses(*, quietly: bool = False) -> Iterator[None]:
    """Begins a new list of them. They are noted `quietly` for another process to report."""
    token = _noting.set(([], quietly))
    try:
        yield
    finally:
        _noting.reset(token)
