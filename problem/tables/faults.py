"""Collecting all that is wrong with a file, so that its author can mend it in one go."""

import logging
import re
import reprlib

from problem.errors import InputError

MOST_SHOWN = 200
_MOST_WARNINGS = 20

_shortened = reprlib.Repr()
_shortened.maxstring = _shortened.maxother = 80


def shown(value: object) -> str:
    """A value as a message quotes it."""
    if isinstance(value, float):
        return f"{value:.12g}"
    return _shortened.repr(value)


def warn(place: str, message: str) -> None:
    """Tell the user of a guess made, or of something left unread."""
    logging.getLogger("pitwolf").warning("warning: %s: %s", place, message)


class Faults:
    def __init__(self) -> None:
        self._lines: dict[str, None] = {}  # each once
        self._doubts: dict[tuple[str, str], None] = {}

    def add(self, place: str, message: str) -> None:
        self._lines[f"{place}: {message}"] = None

    def include(self, error: InputError) -> None:
        self._lines[str(error)] = None

    def doubt(self, place: str, message: str) -> None:
        """Note something that is accepted, but may not be what its author meant."""
        self._doubts[place, message] = None

    def tell_doubts(self) -> None:
        doubts = list(self._doubts)
        for place, message in doubts[:_MOST_WARNINGS]:
            warn(place, message)
        if rest := doubts[_MOST_WARNINGS:]:
            warn(rest[0][0], f"{len(rest):,} more warnings, from here on, are not shown")

    def raise_any(self) -> None:
        lines = sorted(self._lines, key=_reading_order)
        if len(lines) == 1:
            raise InputError(lines[0])
        if lines:
            rest = [f"and {len(lines) - MOST_SHOWN:,} more"] if len(lines) > MOST_SHOWN else []
            raise InputError("\n  ".join([f"{len(lines):,} faults", *lines[:MOST_SHOWN], *rest]))


def _reading_order(line: str) -> str:
    """Sorts row 9 before row 10."""
    return re.sub(r"\d+", lambda number: number[0].zfill(9), line)
