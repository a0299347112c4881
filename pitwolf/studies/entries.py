"""The tables of a study file, whose values are checked as they are taken."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from typing import Any

from problem.errors import InputError, suggestion
from problem.tables.faults import shown
from problem.tables.keys import Keys
from problem.tables.spelling import Names, tidy

_LONGEST_NAME = 200
_KINDS = {int: "a whole number", float: "a number", bool: "true or false", str: "text"}
_KINDS |= {list: "a [list]", dict: "a table"}


@contextmanager
def within(place: object) -> Iterator[None]:
    """Say where in the file any refusal belongs."""
    try:
        yield
    except InputError as error:
        if str(error).startswith(f"{place}"):
            raise
        raise InputError(f"{place}: {error}") from None


class Entries:
    """One table. Its keys may be in any letter case, and unknown ones are refused."""

    def __init__(self, table: object, known: Collection[str]) -> None:
        if not isinstance(table, dict):
            raise InputError(f"expected a table of keys and values, not {shown(table)}")
        keys = Keys(known)
        self.values: dict[str, Any] = {}
        for written, value in table.items():
            if (key := keys.find(written)) is None:
                raise InputError(f"unknown key {shown(written)}; {suggestion(written, known)}")
            if key[0] in self.values:
                raise InputError(f"{shown(written)} is given twice")
            self.values[key[0]] = value

    def get(self, key: str, kinds: type | tuple[type, ...], default: Any = None) -> Any:
        """Without a default, the key must be there."""
        value = self.values.get(key, default)
        if value is None:
            raise InputError(f"{key} is missing")
        kinds = kinds if isinstance(kinds, tuple) else (kinds,)
        if type(value) not in kinds:
            wanted = " or ".join(_KINDS[kind] for kind in kinds)
            raise InputError(f"{key} {shown(value)} must be {wanted}")
        return value

    def listed(self, key: str, default: list[Any] | None = None) -> list[Any]:
        """A lone value stands for a list of one."""
        value = self.get(key, (list, str, dict), default)
        if value == [] and default is None:
            raise InputError(f"{key} is empty")
        return value if isinstance(value, list) else [value]

    def fraction(self, key: str, default: float) -> float:
        value = self.get(key, (float, int), default)
        if not 0 < value < 1:
            raise InputError(f"{key} {shown(value)} must be above 0 and below 1")
        return float(value)


def name_of(key: str, text: str) -> str:
    """A name that the user chose, on one line."""
    if not 0 < len(name := tidy(text)) <= _LONGEST_NAME:
        raise InputError(f"{key} {shown(text)} must have from 1 to {_LONGEST_NAME} characters")
    return name


def one_of(key: str, written: object, known: Collection[str]) -> str:
    name = Names(known).respell(str(written))
    if name not in known:
        raise InputError(f"{key} {shown(written)} is not known; {suggestion(name, known)}")
    return name


def refuse_repeats(key: str, values: Collection[object]) -> None:
    seen = set()
    for value in values:
        if value in seen:
            raise InputError(f"{key} has {shown(value)} twice")
        seen.add(value)
