"""How hot loops are compiled: numba, a disk cache, and no fastmath, so results repeat exactly."""

import hashlib
import inspect
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., Any])


def compiled(function: Function) -> Function:
    """A helper that only other compiled code calls. It may not allocate arrays.

    Without numba's reference counts, passing a tuple of arrays costs nothing, so the code can be
    many small functions and still run as one loop.
    """
    options = {"_nrt": False, "no_cpython_wrapper": True, "no_cfunc_wrapper": True}
    return cast(Function, numba.njit(error_model="numpy", forceinline=True, **options)(function))


def entry_point(function: Function) -> Function:
    """A function that Python calls. It may allocate, and is cached on disk with all that it calls.

    numba notices edits to the function's own file only. Helpers live in the files beside it, so
    a digest of those goes into the name that the cache is filed under.
    """
    sources = sorted(Path(inspect.getfile(function)).parent.glob("*.py"))
    digest = hashlib.sha256(b"".join(source.read_bytes() for source in sources)).hexdigest()
    function.__qualname__ += f"_{digest[:12]}"
    return cast(Function, numba.njit(error_model="numpy", cache=True)(function))
