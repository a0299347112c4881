"""Checks on single settings. A refusal starts with the setting's name and its value."""

from collections.abc import Collection
from numbers import Integral

from problem.errors import InputError, suggestion

_LARGEST_STORED = 2**63 - 1


def whole(name: str, value: object, least: int, most: int = _LARGEST_STORED) -> int:
    if not isinstance(value, Integral) or isinstance(value, bool):
        raise InputError(f"{name} {value!r} must be a whole number")
    if int(value) < least:
        raise InputError(f"{name} {value} must be at least {least}")
    if int(value) > most:
        raise InputError(f"{name} {value} must be at most {most}")
    return int(value)


def one_of(setting: str, name: object, known: Collection[str]) -> str:
    if not isinstance(name, str) or name not in known:
        raise InputError(f"{setting} {name!r} is not known; {suggestion(str(name), known)}")
    return name


def yes_or_no(name: str, value: object) -> bool:
    if value not in (True, False):
        raise InputError(f"{name} {value!r} must be true or false")
    return bool(value)
