"""The user's own policies, wrapped so that a fault in one is shown as theirs, and at once.

Each is handed copies, since a change made in place would reach the run in process but not on Ray.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.random import Generator

from migration.replacement import Landing, Replacement
from migration.selection import Departure, Selection
from migration.topologies import Edges, Topology, checked_edges
from problem.errors import InputError
from problem.population import Population, copied, names
from problem.user_code import call_user_code


def own_topology(name: str, function: Callable[..., Any]) -> Topology:
    def topology(islands: int, rng: Generator) -> Edges:
        pairs = call_user_code(f"topology {name}", function, islands, rng)
        if isinstance(pairs, Iterator):
            pairs = call_user_code(f"topology {name}", list, pairs)
        return checked_edges(pairs, islands, name)

    return topology


def own_selection(name: str, function: Callable[..., Any]) -> Selection:
    def selection(departure: Departure) -> Population:
        what = f"selection {name}"
        chosen = call_user_code(what, function, _with_copies(departure))
        offered = departure.residents + departure.destination + departure.archive
        return members_of(offered, chosen, range(departure.count + 1), what)

    return selection


def own_replacement(name: str, function: Callable[..., Any]) -> Replacement:
    def replacement(landing: Landing) -> Population:
        what, size = f"replacement {name}", len(landing.residents)
        chosen = call_user_code(what, function, _with_copies(landing))
        kept = members_of(landing.residents + landing.migrants, chosen, range(size, size + 1), what)
        return landing.survivors(kept, size)

    return replacement


def members_of(offered: Population, chosen: object, sizes: range, what: str) -> Population:
    """The originals of those that `what` chose, so that genes and scores cannot come apart."""
    if not isinstance(chosen, Population):
        raise InputError(
            f"{what} must return a population, such as residents[rows], "
            f"but returned {type(chosen).__name__}"
        )
    if chosen.violation.ndim != 1:
        raise InputError(f"{what} must index a population by a list or a slice, not one number")
    if len(chosen) not in sizes:
        allowed = sizes[-1] if len(sizes) == 1 else f"at most {sizes[-1]}"
        raise InputError(f"{what} returned {len(chosen)} candidates, but must return {allowed}")
    rows = {name: row for row, name in enumerate(names(offered))}
    if not rows.keys() >= set(names(chosen)):
        raise InputError(f"{what} returned a candidate that it was not given")
    return offered[np.array([rows[name] for name in names(chosen)], dtype=np.int64)]


def _with_copies(given: Departure | Landing) -> Departure | Landing:
    copies: dict[str, Any] = {
        name: copied(value) for name, value in vars(given).items() if isinstance(value, Population)
    }
    return replace(given, **copies)
