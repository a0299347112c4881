"""Tables of named fields, which compiled code reads as `truck.battery` and changes in place."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

Table = NDArray[Any]
Row = Any  # one record of a Table; numba checks its fields when it compiles

NONE = -1  # in a field that holds a row number


def record(**fields: Any) -> np.dtype[Any]:
    return np.dtype(list(fields.items()), align=True)


def table(dtype: np.dtype[Any], rows: Iterable[Mapping[str, Any]]) -> Table:
    return np.array([tuple(row[field] for field in dtype.names or ()) for row in rows], dtype)
