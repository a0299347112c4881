"""A strategy: the algorithms, topology and policies that the settings name, ready to be called."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

from islands.algorithms import ALGORITHMS, Algorithm
from islands.algorithms.elitist import Elitist
from islands.choices import (
    POLICIES,
    IslandChoice,
    algorithm_settings,
    as_mapping,
    is_file_reference,
    short_name,
)
from islands.configuring import configured
from islands.settings import Settings
from migration.coordinator import Routing
from migration.replacement import REPLACEMENTS, Replacement
from migration.selection import BLIND_TO_RESIDENTS, SELECTIONS
from migration.topologies import TOPOLOGIES, Topology
from migration.user_policies import own_replacement, own_selection, own_topology
from problem.errors import InputError
from problem.user_file import UserFile

_KINDS: dict[str, tuple[Mapping[str, Any], Callable[[str, Any], Any]]] = {
    "topology": (TOPOLOGIES, own_topology),
    "selection": (SELECTIONS, own_selection),
    "replacement": (REPLACEMENTS, own_replacement),
}


def user_files(settings: Settings) -> dict[str, UserFile]:
    """The source behind each `file.py:name` in the settings."""
    choices = [(kind, getattr(settings, kind)) for kind in _KINDS]
    for island in map(as_mapping, settings.islands):
        choices += [("islands", island.get(key)) for key in ("algorithm", *POLICIES)]
    files = {}
    for setting, choice in choices:
        if is_file_reference(choice) and choice not in files:
            path, _, name = choice.rpartition(":")
            with _blaming(setting, short_name(choice)):
                files[choice] = UserFile.read(Path(path), name)
    return files


class Strategy:
    """Making one runs the user's files, and refuses whatever in the settings could not work.

    files: from `user_files`, for a machine that lacks them or a caller that has read them already.
    """

    def __init__(self, settings: Settings, files: dict[str, UserFile] | None = None) -> None:
        self.settings = settings
        self.files = user_files(settings) if files is None else files
        self._policies: dict[tuple[str, str], Any] = {}

        islands = dict(zip(settings.algorithms, settings.islands, strict=True))
        self.algorithms = {name: self._algorithm(name, islands[name]) for name in islands}
        self.adaptable = {
            name: algorithm
            for name, algorithm in self.algorithms.items()
            if isinstance(algorithm, Elitist) and algorithm.adapts
        }
        self.replacements: list[Replacement] = self._for_each_island("replacement")
        selections = self._for_each_island("selection")
        self.sends_residents = any(policy not in BLIND_TO_RESIDENTS for policy in selections)
        self.routing = Routing(self._topology(), selections, settings.adaptive, settings.seed)
        self.routing.topology(len(settings.islands), self.routing.generator(0))  # does it fit?

    def _algorithm(self, name: str, island: IslandChoice) -> Algorithm:
        choice = as_mapping(island)["algorithm"]
        make = partial(configured, name, algorithm_settings(island))
        with _blaming("islands", name):
            if is_file_reference(choice):
                return self.files[choice].find(make)
            return make(ALGORITHMS[choice] if isinstance(choice, str) else choice)

    def _topology(self) -> Topology:
        choice: Any = self.settings.topology
        if isinstance(choice, list):
            return lambda islands, rng: choice
        topology: Topology = self._policy("topology", choice)
        return topology

    def _for_each_island(self, kind: str) -> list[Any]:
        numbers = range(len(self.settings.islands))
        return [self._policy(kind, self.settings.of_island(number, kind)) for number in numbers]

    def _policy(self, kind: str, choice: Any) -> Any:
        built_in, wrap = _KINDS[kind]
        name = short_name(choice)
        if callable(choice):
            return wrap(name, choice)
        if choice in built_in:
            return built_in[choice]
        if (kind, choice) not in self._policies:
            with _blaming(kind, name):
                self._policies[kind, choice] = wrap(name, self.files[choice].find(_function))
        return self._policies[kind, choice]


def _function(found: object) -> object:
    if not callable(found):
        raise InputError(f"it must be a function, but is {type(found).__name__}")
    return found


@contextmanager
def _blaming(setting: str, value: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{setting} {value!r}: {error}") from None
