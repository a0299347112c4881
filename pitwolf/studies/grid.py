"""A study's configurations: each mix with each strategy, and the baselines."""

from collections.abc import Iterator
from typing import Any

from islands import defaults
from islands.choices import algorithm_names, algorithm_settings, as_mapping
from islands.settings import Settings
from islands.strategy import Strategy
from islands.study.design import Configuration
from pitwolf.studies.entries import Entries, name_of, one_of, refuse_repeats, within
from problem.errors import InputError

POPULATION = 25
ARCHIVE = 100
STRATEGY_KEYS = (
    *("topology", "selection", "replacement", "interval", "migrants"),
    *("timing", "lag", "adaptive"),
)
ISOLATED, SINGLE = BASELINES = ("isolated", "single")

# The same for every budget. Islands share a process here, so a lag would spare no waiting.
_UNLESS_SET: dict[str, Any] = {"interval": 20, "timing": "lockstep"}
_ALONE: dict[str, Any] = {"topology": "isolated", "adaptive": False}
# Unused without edges, but stored with the runs, so they must not follow a change of defaults.
_ALONE |= {"interval": 10, "migrants": 1}


def read_configurations(top: Entries, is_memetic: bool) -> dict[str, Configuration]:
    """What the study sets for all cannot be set by a strategy, so that none has an advantage.

    is_memetic: whether local search and the warm start are on unless the file says otherwise.
    """
    local_search = top.get("local_search", bool, is_memetic and top.get("warm_start", bool, True))
    shared = {
        "population": top.get("population", int, POPULATION),
        "archive": top.get("archive", int, ARCHIVE),
        "warm_start": top.get("warm_start", bool, local_search),
        "local_search": local_search,
    }
    Settings(**shared)
    written = top.listed("baselines", list(BASELINES))
    baselines = [one_of("baselines", name, BASELINES) for name in written]
    mixes = _mixes(top, shared)
    strategies = _strategies(top, list(mixes))
    if ISOLATED in baselines:
        strategies.setdefault(ISOLATED, (_ALONE, list(mixes)))
    grid = [
        _configuration(mix, label, shared | keywords | {"islands": settings.islands})
        for mix, settings in mixes.items()
        for label, (keywords, applies_to) in strategies.items()
        if mix in applies_to
    ]
    if SINGLE in baselines:
        grid += _single_populations(list(mixes.values()), shared)
    if not grid:
        raise InputError("there is nothing to run: no strategy has any mixes")
    refuse_repeats("the grid", [configuration.name for configuration in grid])
    return {configuration.name: configuration for configuration in grid}


def _mixes(top: Entries, shared: dict[str, Any]) -> dict[str, Settings]:
    mixes = {}
    for name, islands in _named(top, "mixes", default=defaults.ISLANDS):
        with within(f"mixes.{name}"):
            mixes[name] = Settings(islands=islands, **shared)
    return mixes


def _strategies(top: Entries, mixes: list[str]) -> dict[str, tuple[dict[str, Any], list[str]]]:
    """Each one's keywords, and the mixes that it is tried with."""
    strategies = {}
    for name, table in _named(top, "strategies", default={}):
        with within(f"strategies.{name}"):
            entries = Entries(table, (*STRATEGY_KEYS, "mixes"))
            keywords = {key: value for key, value in entries.values.items() if key != "mixes"}
            applies_to = [one_of("mixes", mix, mixes) for mix in entries.listed("mixes", mixes)]
            strategies[name] = keywords, applies_to
    return strategies


def _named(top: Entries, key: str, default: object) -> Iterator[tuple[str, Any]]:
    table = top.get(key, dict, {"default": default})
    if not table:
        raise InputError(f"{key} is empty")
    names = [name_of(key, name) for name in table]
    refuse_repeats(key, names)
    return zip(names, table.values(), strict=True)


def _single_populations(mixes: list[Settings], shared: dict[str, Any]) -> list[Configuration]:
    """One population runs one algorithm, so a mix gets one for each of its algorithms."""
    islands = [island for mix in mixes for island in mix.islands]
    sizes = [mix.population * len(mix.islands) for mix in mixes for _ in mix.islands]
    distinct = dict(zip(zip(algorithm_names(islands), sizes, strict=True), islands, strict=True))
    singles = []
    for (name, size), island in distinct.items():
        alone = {"algorithm": as_mapping(island)["algorithm"]} | algorithm_settings(island)
        keywords = shared | _ALONE | {"islands": [alone], "population": size}
        singles.append(_configuration(name, f"{SINGLE}-{size}", keywords))
    return singles


def _configuration(mix: str, label: str, keywords: dict[str, Any]) -> Configuration:
    with within(f"mix {mix!r} with strategy {label!r}"):
        return Configuration(mix, label, Strategy(Settings(**_UNLESS_SET | keywords)))
