"""Making an island's algorithm from its settings, and holding the user's own to the protocol."""

from collections.abc import Mapping
from dataclasses import fields, is_dataclass, replace
from functools import partial
from typing import Any

import numpy as np
from numpy.random import Generator

from islands.algorithms import ALGORITHMS, Algorithm
from islands.choices import ISLAND_KEYS
from migration.user_policies import members_of
from problem.arrays import Floats, Ints
from problem.errors import InputError, suggestion
from problem.population import Population, copied
from problem.user_code import call_user_code

_METHODS = ("ask", "tell", "elites")
_KINDS = {bool: "true or false", int: "a whole number", float: "a number", str: "text"}


def configured(name: str, settings: Mapping[str, Any], found: Any) -> Algorithm:
    """`found` is an algorithm, or a class or function that makes one from the settings."""
    algorithm: Algorithm
    if isinstance(found, type) or (callable(found) and not hasattr(found, "ask")):
        algorithm = call_user_code(f"making {name}", partial(found, **settings))
    else:
        algorithm = _with_settings(found, settings)
    if missing := [method for method in _METHODS if not hasattr(algorithm, method)]:
        raise InputError(f"an algorithm needs {', '.join(_METHODS)}, and this has no {missing[0]}")
    is_ours = type(algorithm) in map(type, ALGORITHMS.values())
    return algorithm if is_ours else _UsersAlgorithm(name, algorithm)


def _with_settings(algorithm: Any, settings: Mapping[str, Any]) -> Any:
    names = [field.name for field in fields(algorithm)] if is_dataclass(algorithm) else []
    present = {name: getattr(algorithm, name) for name in names}
    kinds = {name: type(value) for name, value in present.items() if not callable(value)}
    changes = dict(settings)
    for name, value in settings.items():
        if name not in kinds:
            hint = suggestion(str(name), [*kinds, *ISLAND_KEYS])
            raise InputError(f"an island has no setting {name!r}; {hint}")
        if kinds[name] is float and type(value) is int:
            changes[name] = float(value)
        elif kinds[name] in _KINDS and type(value) is not kinds[name]:
            raise InputError(f"{name} {value!r} must be {_KINDS[kinds[name]]}")
    if not changes:
        return algorithm
    return call_user_code("changing its settings", partial(replace, algorithm, **changes))


class _UsersAlgorithm:
    """It is handed copies, and what it returns is checked."""

    def __init__(self, name: str, algorithm: Algorithm) -> None:
        self._name, self._algorithm = name, algorithm

    def ask(self, population: Population, count: int, progress: float, rng: Generator) -> Floats:
        genes = self._array("ask", population, count, progress, rng)
        shape = (count, population.genes.shape[1])
        if genes.shape != shape or genes.dtype.kind not in "biuf" or np.isnan(genes).any():
            raise InputError(
                f"{self._name}'s ask must return numbers of shape {shape} with no NaN, "
                f"but returned {genes.dtype} of shape {genes.shape}"
            )
        return np.ascontiguousarray(genes.clip(0, 1), dtype=np.float64)

    def tell(self, candidates: Population, size: int) -> Population:
        what, wanted = f"{self._name}'s tell", min(size, len(candidates))
        chosen = call_user_code(what, self._algorithm.tell, copied(candidates), size)
        return members_of(candidates, chosen, range(wanted, wanted + 1), what)

    def elites(self, population: Population, count: int, rng: Generator) -> Ints:
        rows = self._array("elites", population, count, rng)
        if rows.ndim != 1 or len(rows) > count or not np.isin(rows, range(len(population))).all():
            raise InputError(
                f"{self._name}'s elites must return at most {count} row numbers "
                f"below {len(population)}, but returned {rows}"
            )
        return rows.astype(np.int64)

    def _array(self, method: str, population: Population, *arguments: object) -> np.ndarray:
        what = f"{self._name}'s {method}"
        function = getattr(self._algorithm, method)
        answer = call_user_code(what, function, copied(population), *arguments)
        return call_user_code(f"making an array of {what}", np.asarray, answer)
