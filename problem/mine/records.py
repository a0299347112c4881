"""Tables of named fields, which compiled code reads as `truck.battery` and changes in place."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

from problem.arrays import Floats

Table = NDArray[Any]
Row = Any  # one record of a Table; numba checks its fields when it compiles

# A field that holds a row number. Unsigned, it spares compiled code the test for a negative index.
INDEX = np.uint32
NONE = -1  # no row

# numba makes a float of a variable that may hold either an INDEX or NONE, unless it is converted.
signed = cast(Callable[[int], int], np.int64)


def record(**fields: Any) -> np.dtype[Any]:
    return np.dtype(list(fields.items()), align=True)


def table(dtype: np.dtype[Any], rows: Iterable[Mapping[str, Any]]) -> Table:
    return np.array([tuple(row[field] for field in dtype.names or ()) for row in rows], dtype)


def column(entries: Sequence[object], key: str) -> Floats:
    """One attribute of each entry, as of a scenario's table."""
    return np.array([getattr(entry, key) for entry in entries], float)
