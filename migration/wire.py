"""msgpack, for everything that is sent or stored.

Arrays and populations become plain maps that say what they are, so any msgpack reader can open
them: {"dtype", "shape", "data"} for an array, and a map of those for a population, with a list
of "solutions" if it has that column.
"""

from dataclasses import replace
from typing import Any, cast

import msgpack
import numpy as np

from problem.population import Population, solution_column

_ARRAY_KEYS = {"dtype", "shape", "data"}
_POPULATION_KEYS = ("genes", "objectives", "violation", "island", "serial")


def pack(value: object) -> bytes:
    return cast(bytes, msgpack.packb(value, default=_encode))


def unpack(data: bytes) -> Any:
    return msgpack.unpackb(data, object_hook=_decode)


def _encode(value: object) -> dict[str, Any]:
    if isinstance(value, np.ndarray):
        return {"dtype": value.dtype.str, "shape": value.shape, "data": value.tobytes()}
    if isinstance(value, Population):
        columns = {key: getattr(value, key) for key in _POPULATION_KEYS}
        return (
            columns if value.solutions is None else columns | {"solutions": value.solution_list()}
        )
    raise TypeError(f"cannot pack a {type(value).__name__}")


def _decode(entries: dict[str, Any]) -> object:
    if entries.keys() == _ARRAY_KEYS:
        array = np.frombuffer(entries["data"], entries["dtype"]).reshape(entries["shape"])
        return array.copy()  # a view of bytes is read-only, and numba would compile again for it
    if tuple(entries) == _POPULATION_KEYS:
        return Population(**entries)
    if tuple(entries) == (*_POPULATION_KEYS, "solutions"):
        *columns, solutions = entries.values()
        return replace(Population(*columns), solutions=solution_column(solutions))
    return entries
