"""Checks on single settings, and the one plain form that a topology, policy or island is kept in.

A refusal starts with the setting's name and value. Nothing here runs the user's code.
"""

import math
import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from contextlib import suppress
from itertools import cycle, islice
from numbers import Integral
from pathlib import Path
from typing import Any

import numpy as np

from islands import defaults
from islands.algorithms import ALGORITHMS, Algorithm
from migration.replacement import REPLACEMENTS
from migration.selection import SELECTIONS
from migration.topologies import TOPOLOGIES, checked_edges
from problem.errors import InputError, suggestion
from problem.files import source_path

Policy = str | Callable[..., Any]
TopologyChoice = Policy | Sequence[Sequence[int]]
IslandChoice = str | Algorithm | Mapping[str, Any]

POLICIES: dict[str, Collection[str]] = {"selection": SELECTIONS, "replacement": REPLACEMENTS}
# An island's own settings. Any other key is its algorithm's.
ISLAND_KEYS = (*POLICIES, "migrants", "local_search_share", "without_move")
MOST_ISLANDS = 10_000  # when only their number is given
_LARGEST_STORED = 2**63 - 1


def is_file_reference(choice: object) -> bool:
    return isinstance(choice, str) and choice.rpartition(":")[0].endswith(".py")


def policy_choice(setting: str, choice: Any) -> Any:
    return choice if callable(choice) else _name_or_file(setting, choice, POLICIES[setting])


def topology_choice(choice: Any, islands: int) -> Any:
    """Edges may be written as text, in which `0-1,1-2` sends from 0 to 1 and from 1 to 2."""
    if isinstance(choice, str) and re.fullmatch(r"\s*\d[\d\s,-]*", choice):
        pairs = [tuple(map(int, re.findall(r"\d{1,18}", pair))) for pair in choice.split(",")]
        return checked_edges(pairs, islands, repr(choice))
    if isinstance(choice, Iterable) and not isinstance(choice, str):
        return checked_edges(choice, islands, repr(choice))
    return choice if callable(choice) else _name_or_file("topology", choice, TOPOLOGIES)


def island_choices(islands: object, population: int) -> tuple[IslandChoice, ...]:
    """Each is an algorithm alone, or a dict with the key `algorithm` and at least one other.

    A number stands for so many islands, which take the default algorithms in turn.
    """
    islands = _value(islands) if isinstance(islands, str) else islands
    if isinstance(islands, Integral):
        return tuple(islice(cycle(defaults.ISLANDS), whole("islands", islands, 1, MOST_ISLANDS)))
    entries = islands.split(",") if isinstance(islands, str) else islands
    if not isinstance(entries, Sequence) or not entries:
        raise InputError(
            f"islands {islands!r} must list an algorithm for each island, or count them"
        )
    return tuple(_island_choice(entry, population) for entry in entries)


def as_mapping(island: IslandChoice) -> Mapping[str, Any]:
    return island if isinstance(island, Mapping) else {"algorithm": island}


def algorithm_settings(island: IslandChoice) -> dict[str, Any]:
    keys = as_mapping(island)
    return {key: keys[key] for key in keys if key not in ("algorithm", *ISLAND_KEYS)}


def algorithm_names(islands: Sequence[IslandChoice]) -> list[str]:
    """Such as `nsga2+crossover_rate=0.5`. Different algorithms of one name are numbered apart."""
    namesakes: dict[str, list[object]] = {}
    names = []
    for island in islands:
        algorithm, settings = as_mapping(island)["algorithm"], algorithm_settings(island)
        name = "+".join([short_name(algorithm), *(f"{key}={settings[key]}" for key in settings)])
        identity = algorithm if isinstance(algorithm, str) else id(algorithm)
        known = namesakes.setdefault(name, [])
        if identity not in known:
            known.append(identity)
        names.append(f"{name}#{known.index(identity) + 1}" if identity != known[0] else name)
    return names


def short_name(choice: object) -> str:
    if isinstance(choice, str):
        return Path(choice).name
    return getattr(choice, "__name__", type(choice).__name__)


def _island_choice(entry: Any, population: int) -> IslandChoice:
    keys = _spelled_out(entry) if isinstance(entry, str) else dict(as_mapping(entry))
    if "algorithm" not in keys:
        raise InputError(f"islands {entry!r} does not name its algorithm")
    algorithm = keys.pop("algorithm")
    if not (hasattr(algorithm, "ask") or callable(algorithm)):
        algorithm = _name_or_file("islands", algorithm, ALGORITHMS)
    try:
        keys = {key: _island_setting(key, value, population) for key, value in keys.items()}
    except InputError as error:
        raise InputError(f"islands {entry!r}: {error}") from None
    return {"algorithm": algorithm} | keys if keys else algorithm


def _island_setting(key: str, value: Any, population: int) -> Any:
    if key in POLICIES:
        return policy_choice(key, value)
    if key == "migrants":
        return whole(key, value, 0, population)
    value = value.item() if isinstance(value, np.generic) else value
    if key == "without_move" and not isinstance(value, str):
        raise InputError(f"without_move {value!r} must be the name of a move")
    if key == "local_search_share" and not (type(value) in (int, float) and 0 <= value <= 1):
        raise InputError(f"{key} {value!r} must be a number from 0 to 1")
    if isinstance(value, list | tuple):
        return [_island_setting(key, part, population) for part in value]
    if isinstance(value, int) and not isinstance(value, bool):
        return whole(key, value, -(2**63))
    if isinstance(value, bool | str) or (isinstance(value, float) and math.isfinite(value)):
        return value
    raise InputError(f"{key} {value!r} must be a finite number, text, true or false")


def _spelled_out(text: str) -> dict[str, Any]:
    """The keys of an island written as `nsga2+crossover_rate=0.5+selection=random`."""
    algorithm, *pairs = re.split(r"\+(\w+)=", text.strip())
    return {"algorithm": algorithm} | dict(zip(pairs[::2], map(_value, pairs[1::2]), strict=True))


def _value(text: str) -> Any:
    if text.lower() in ("true", "false"):
        return text.lower() == "true"
    for number in (int, float):
        with suppress(ValueError):
            return number(text)
    return text


def _name_or_file(setting: str, choice: Any, known: Collection[str]) -> str:
    """A file's path is made absolute, so that the run can be resumed from any folder."""
    if is_file_reference(choice):
        path, _, name = choice.rpartition(":")
        return f"{source_path(path)}:{name}"
    if str(choice).endswith(".py"):
        raise InputError(f"{setting} {choice!r} does not say what to use: write it as file.py:name")
    return one_of(setting, choice, known)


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
