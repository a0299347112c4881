"""What decides a run's result, and what decides only where it runs.

Every refusal here starts with the setting's name, so the command can show it as a flag.
"""

import math
import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from numbers import Integral, Real

from islands import defaults
from islands.algorithms import ALGORITHMS
from migration.topologies import TOPOLOGIES
from problem.errors import InputError, suggestion

SMALLEST_POPULATION = 4
LARGEST_POPULATION = 1_000_000
_LARGEST_STORED = 2**63 - 1


@dataclass(frozen=True, kw_only=True)
class Settings:
    """With the problem, these fix the front. `optimize` says what each means."""

    islands: Sequence[str] = defaults.ISLANDS
    population: int = defaults.POPULATION
    generations: int | None = None
    evaluations: int | None = None
    seconds: float | None = None
    topology: str = defaults.TOPOLOGY
    interval: int = defaults.INTERVAL
    migrants: int | None = None
    archive: int = defaults.ARCHIVE
    seed: int = defaults.SEED
    warm_start: bool = True

    def __post_init__(self) -> None:
        _check_name("topology", self.topology, TOPOLOGIES)
        population = _whole("population", self.population, SMALLEST_POPULATION, LARGEST_POPULATION)
        islands = _algorithm_names(self.islands)
        migrants = self.migrants
        if migrants is None:
            migrants = math.ceil(population * defaults.MIGRANT_SHARE)
        checked = {
            "islands": islands,
            "population": population,
            "interval": _whole("interval", self.interval, 1),
            "migrants": _whole("migrants", migrants, 0, population),
            "archive": _whole("archive", self.archive, 1),
            "seed": _whole("seed", self.seed, 0),
            "warm_start": bool(self.warm_start),
        }
        for name, value in (checked | self._checked_budget(population * len(islands))).items():
            object.__setattr__(self, name, value)

    def quota(self, island: int) -> int | None:
        """How many evaluations that island may make, or None when only time limits it."""
        limits = []
        if self.generations is not None:
            limits.append(self.generations * self.population)
        if self.evaluations is not None:
            share, left_over = divmod(self.evaluations, len(self.islands))
            limits.append(share + (island < left_over))
        return min(limits, default=None)

    def _checked_budget(self, first_generation: int) -> dict[str, float]:
        budget: dict[str, float] = {}
        if self.generations is not None:
            budget["generations"] = _whole("generations", self.generations, 1)
        if self.evaluations is not None:
            budget["evaluations"] = _whole("evaluations", self.evaluations, 1)
            if self.evaluations < first_generation:
                raise InputError(
                    f"evaluations {self.evaluations} is too few: the first generation alone "
                    f"takes {first_generation}, the population times the islands"
                )
        if self.seconds is not None:
            if not (isinstance(self.seconds, Real) and 0 < self.seconds < math.inf):
                raise InputError(f"seconds {self.seconds!r} must be a finite number above 0")
            budget["seconds"] = float(self.seconds)
        return budget or {"generations": defaults.GENERATIONS}


@dataclass(frozen=True, kw_only=True)
class Placement:
    """Where the islands run, which never changes the result."""

    actors: int | None = None
    address: str | None = None
    nodes: int | None = None

    def __post_init__(self) -> None:
        if self.actors is not None:
            _whole("actors", self.actors, 0)
        if self.nodes is not None:
            _whole("nodes", self.nodes, 1)
            if self.address is None:
                raise InputError(f"nodes {self.nodes} needs the address of a cluster")
        if self.address is not None:
            _check_address(self.address)
            if self.actors == 0:
                raise InputError(f"actors 0 runs without Ray, so it cannot use {self.address!r}")


def _whole(name: str, value: object, least: int, most: int = _LARGEST_STORED) -> int:
    if not isinstance(value, Integral) or isinstance(value, bool):
        raise InputError(f"{name} {value!r} must be a whole number")
    if int(value) < least:
        raise InputError(f"{name} {value} must be at least {least}")
    if int(value) > most:
        raise InputError(f"{name} {value} must be at most {most}")
    return int(value)


def _check_name(setting: str, name: object, known: Collection[str]) -> None:
    if not isinstance(name, str) or name not in known:
        raise InputError(f"{setting} {name!r} is not known; {suggestion(str(name), known)}")


def _algorithm_names(islands: object) -> tuple[str, ...]:
    names = [name.strip() for name in islands.split(",")] if isinstance(islands, str) else islands
    if not isinstance(names, Sequence) or not names:
        raise InputError(f"islands {islands!r} must list an algorithm for each island")
    for name in names:
        _check_name("islands", name, ALGORITHMS)
    return tuple(names)


def _check_address(address: str) -> None:
    match = re.fullmatch(r"([\w.-]+|\[[\da-fA-F:]+\]):(?P<port>\d{1,5})", str(address))
    if address != "auto" and not (match and 0 < int(match["port"]) < 2**16):
        raise InputError(f"address {address!r} must be host:port, or auto")
