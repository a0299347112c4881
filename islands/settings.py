"""What decides a run's result, and what decides only where it runs.

Every refusal here starts with the setting's name, so the command can show it as a flag.
"""

import logging
import math
import os
import re
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from numbers import Real
from typing import Any, Self

from islands import defaults
from islands.choices import (
    IslandChoice,
    Policy,
    TopologyChoice,
    algorithm_names,
    as_mapping,
    island_choices,
    one_of,
    policy_choice,
    topology_choice,
    whole,
    yes_or_no,
)
from problem.errors import InputError
from problem.guard import Tolerance

SMALLEST_POPULATION = 4
LARGEST_POPULATION = 1_000_000
TIMINGS = ("lockstep", "lagged", "gradual", "async")
ON_ERROR = ("stop", "skip")
BUDGETS = ("generations", "evaluations", "seconds")


@dataclass(frozen=True, kw_only=True)
class Settings:
    """With the problem, these fix the front. `optimize` says what each means.

    They are plain data, but for any function or algorithm that was given as a Python object.
    """

    islands: Sequence[IslandChoice] = defaults.ISLANDS
    population: int = defaults.POPULATION
    generations: int | None = None
    evaluations: int | None = None
    seconds: float | None = None
    topology: TopologyChoice | None = None
    selection: Policy = defaults.SELECTION
    replacement: Policy = defaults.REPLACEMENT
    interval: int | None = None
    migrants: int | None = None
    timing: str = defaults.TIMING
    lag: int | None = None
    adaptive: bool = defaults.ADAPTIVE
    archive: int = defaults.ARCHIVE
    seed: int = defaults.SEED
    warm_start: bool = True
    local_search: bool = False
    on_error: str = "stop"
    evaluation_timeout: float | None = None
    patience: int | None = None

    @classmethod
    def for_problem(cls, can_improve: bool, **keywords: Any) -> Self:
        """Local search has a larger default budget. Unless it is named, it goes with a warm start.

        can_improve: that of the problem's `Evaluator`.
        """
        if keywords.get("local_search") is None:
            keywords["local_search"] = can_improve and bool(keywords.get("warm_start", True))
        if yes_or_no("local_search", keywords["local_search"]) and not can_improve:
            raise InputError("local_search True needs a problem with the method improve(task, rng)")
        if keywords["local_search"] and all(keywords.get(budget) is None for budget in BUDGETS):
            keywords["generations"] = defaults.LOCAL_SEARCH_GENERATIONS
        return cls(**keywords)

    def __post_init__(self) -> None:
        population = whole("population", self.population, SMALLEST_POPULATION, LARGEST_POPULATION)
        islands = island_choices(self.islands, population)
        migrants = self.migrants
        if migrants is None:
            migrants = math.ceil(population * defaults.MIGRANT_SHARE)
        topology = self.topology
        if topology is None:
            topology = "full" if len(islands) <= defaults.MOST_FULLY_JOINED else "ring"
        checked = {
            "islands": islands,
            "population": population,
            "topology": topology_choice(topology, len(islands)),
            "selection": policy_choice("selection", self.selection),
            "replacement": policy_choice("replacement", self.replacement),
            "timing": one_of("timing", self.timing, TIMINGS),
            "lag": self._checked_lag(),
            "adaptive": yes_or_no("adaptive", self.adaptive),
            "migrants": whole("migrants", migrants, 0, population),
            "archive": whole("archive", self.archive, 1),
            "seed": whole("seed", self.seed, 0),
            "warm_start": yes_or_no("warm_start", self.warm_start),
            "local_search": yes_or_no("local_search", self.local_search),
            "on_error": one_of("on_error", self.on_error, ON_ERROR),
            "evaluation_timeout": _duration("evaluation_timeout", self.evaluation_timeout),
            "patience": None if self.patience is None else whole("patience", self.patience, 1),
        }
        for name, value in (checked | self._checked_budget(population * len(islands))).items():
            object.__setattr__(self, name, value)
        object.__setattr__(self, "interval", self.migration_interval)

    @property
    def algorithms(self) -> list[str]:
        """What to call the algorithm that each island starts with."""
        return algorithm_names(self.islands)

    @property
    def is_reproducible(self) -> bool:
        """Whether migrants arrive at the same point of the search, however fast each island is."""
        return self.timing != "async"

    @property
    def migration_interval(self) -> int:
        """`interval`, or what suits the budget if none was given."""
        if self.interval is not None:
            return whole("interval", self.interval, 1)
        if (quota := self.quota(0)) is None:
            return defaults.LONGEST_INTERVAL
        interval = quota // self.population // defaults.MIGRATIONS
        return min(max(interval, 1), defaults.LONGEST_INTERVAL)

    def tolerance(self, is_actor: bool) -> Tolerance:
        return Tolerance(self.on_error == "skip", self.evaluation_timeout, is_actor)

    def of_island(self, island: int, setting: str) -> Any:
        """The island's own value, or else the run's."""
        return as_mapping(self.islands[island]).get(setting, getattr(self, setting))

    def local_search_share(self, island: int) -> float:
        """Of that island's evaluations, if the problem can improve."""
        own = as_mapping(self.islands[island]).get("local_search_share")
        return float(defaults.LOCAL_SEARCH_SHARE if own is None else own) * self.local_search

    def without_move(self, island: int) -> str:
        return str(as_mapping(self.islands[island]).get("without_move", ""))

    def quota(self, island: int) -> int | None:
        """How many evaluations that island may make, or None when only time limits it."""
        limits = []
        if self.generations is not None:
            limits.append(self.generations * self.population)
        if self.evaluations is not None:
            share, left_over = divmod(self.evaluations, len(self.islands))
            limits.append(share + (island < left_over))
        return min(limits, default=None)

    def _checked_lag(self) -> int | None:
        if self.timing in ("lagged", "gradual"):
            return defaults.LAG if self.lag is None else whole("lag", self.lag, 1)
        if self.lag is not None:
            raise InputError(
                f"lag {self.lag!r} is for the timing 'lagged' or 'gradual', not {self.timing!r}"
            )
        return None

    def _checked_budget(self, first_generation: int) -> dict[str, float]:
        budget: dict[str, float] = {}
        if self.generations is not None:
            budget["generations"] = whole("generations", self.generations, 1)
        if self.evaluations is not None:
            budget["evaluations"] = whole("evaluations", self.evaluations, 1)
            if self.evaluations < first_generation:
                raise InputError(
                    f"evaluations {self.evaluations} is too few: the first generation alone "
                    f"takes {first_generation}, the population times the islands"
                )
        if seconds := _duration("seconds", self.seconds):
            budget["seconds"] = seconds
        return budget or {"generations": defaults.GENERATIONS}


def _duration(name: str, seconds: object) -> float | None:
    if seconds is None:
        return None
    if not (isinstance(seconds, Real) and 0 < float(seconds) < math.inf):
        raise InputError(f"{name} {seconds!r} must be a finite number above 0")
    return float(seconds)


@dataclass(frozen=True, kw_only=True)
class Placement:
    """Where the islands run, which never changes the result.

    Without an `address`, it is the environment's RAY_ADDRESS. `local` stands for none.
    """

    actors: int | None = None
    address: str | None = None
    nodes: int | None = None

    def __post_init__(self) -> None:
        if self.address is None and self.actors != 0:
            object.__setattr__(self, "address", _address_in_environment())
        if self.address == "local":
            object.__setattr__(self, "address", None)
        if self.actors is not None:
            whole("actors", self.actors, 0)
        if self.nodes is not None:
            whole("nodes", self.nodes, 1)
            if self.address is None:
                raise InputError(f"nodes {self.nodes} needs the address of a cluster")
        if self.address is not None:
            if not _is_address(self.address):
                raise InputError(f"address {self.address!r} must be host:port, or auto")
            if self.actors == 0:
                raise InputError(f"actors 0 runs without Ray, so it cannot use {self.address!r}")

    def check_suits(self, settings: Settings) -> None:
        if self.actors == 0 and (seconds := settings.evaluation_timeout):
            raise InputError(f"evaluation_timeout {seconds:g} needs actors, and there are 0")


def is_in_ray() -> bool:
    """Whether the caller's program has a Ray. Asking does not import it."""
    return "ray" in sys.modules and bool(sys.modules["ray"].is_initialized())


def _address_in_environment() -> str | None:
    address = os.environ.get("RAY_ADDRESS")
    if not address or address == "local" or is_in_ray():
        return None
    if _is_address(address):
        return address
    warning = "RAY_ADDRESS %r is not a head's host:port, or auto, so this runs on this machine."
    logging.getLogger(__name__).warning(warning, address)
    return None


def _is_address(address: str) -> bool:
    match = re.fullmatch(r"([\w.-]+|\[[\da-fA-F:]+\]):(?P<port>\d{1,5})", str(address))
    return address == "auto" or bool(match and 0 < int(match["port"]) < 2**16)
