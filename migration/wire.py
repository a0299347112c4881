"""msgpack, for everything that is sent or stored.

Arrays and populations become plain maps that say what they are, so any msgpack reader can open
them: {"dtype", "shape", "data"} for an array, and a map of those for a population, with a list
of "solutions" and an array of "constraints" if it has those columns.
"""

from collections.abc import Mapping
from functools import partial
from typing import Any, cast

import msgpack
import numpy as np

from problem.population import Population, solution_column

_ARRAY_KEYS = {"dtype", "shape", "data"}
_POPULATION_KEYS = ("genes", "objectives", "violation", "island", "serial")


def pack(value: object) -> bytes:
    return Channel().pack(value)


def unpack(data: bytes) -> Any:
    return Channel().unpack(data)


class Channel:
    """One end of an exchange in which requests and replies alternate.

    A solution that was in the message before is sent as its position there. Most are, since an
    island or an archive goes back and forth with few changes.
    """

    def __init__(self) -> None:
        self._solutions: list[bytes | None] = []  # of the latest message, in either direction

    def pack(self, value: object) -> bytes:
        known = {solution: at for at, solution in enumerate(self._solutions) if solution}
        self._solutions = []
        return cast(bytes, msgpack.packb(value, default=partial(self._encode, known)))

    def unpack(self, data: bytes) -> Any:
        known, self._solutions = self._solutions, []
        return msgpack.unpackb(data, object_hook=partial(self._decode, known))

    def _encode(self, known: Mapping[Any, int], value: object) -> dict[str, Any]:
        if isinstance(value, np.ndarray):
            return {"dtype": value.dtype.str, "shape": value.shape, "data": value.tobytes()}
        if not isinstance(value, Population):
            raise TypeError(f"cannot pack a {type(value).__name__}")
        columns = {key: getattr(value, key) for key in _POPULATION_KEYS}
        if value.solutions is not None:
            self._solutions += value.solution_list()
            columns["solutions"] = [known.get(each, each) for each in value.solutions]
        if value.constraints is not None:
            columns["constraints"] = value.constraints
        return columns

    def _decode(self, known: list[bytes | None], entries: dict[str, Any]) -> object:
        if entries.keys() == _ARRAY_KEYS:
            array = np.frombuffer(entries["data"], entries["dtype"]).reshape(entries["shape"])
            return array.copy()  # a view of bytes is read-only, and numba would compile anew for it
        if tuple(entries)[: len(_POPULATION_KEYS)] != _POPULATION_KEYS:
            return entries
        if "solutions" in entries:
            sent = entries["solutions"]
            solutions = [known[each] if isinstance(each, int) else each for each in sent]
            self._solutions += solutions
            entries["solutions"] = solution_column(solutions)
        return Population(**entries)
