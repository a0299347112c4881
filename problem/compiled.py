"""How hot loops are compiled: numba, a disk cache, and no fastmath, so results repeat exactly.

Compiled code never allocates; its caller passes in the arrays to fill. That lets it do without
numba's reference counts, so it can be many small functions and still run as one loop.
"""

import hashlib
import inspect
from collections.abc import Callable, Sequence
from pathlib import Path
from types import ModuleType
from typing import Any, TypeVar, cast

import numba

from problem.code_cache import cached

Function = TypeVar("Function", bound=Callable[..., Any])

OPTIONS: Any = {"error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}


def _jit(function: Function, **options: Any) -> Function:
    return cast(Function, numba.njit(**options, **OPTIONS)(function))


def compiled(function: Function) -> Function:
    """A helper that only other compiled code calls."""
    return _jit(function, forceinline=True, no_cpython_wrapper=True)


def called(function: Function) -> Function:
    """A large helper with several callers, which is not copied into each."""
    return _jit(function, no_cpython_wrapper=True)


def spliced(function: Function) -> Function:
    """A helper that has one caller and many callees, and is pasted into that caller.

    LLVM optimises each function anew with everything below it, so every level of calls that is
    spliced away shortens the first run.
    """
    return _jit(function, inline="always")


def entry_point(
    function: Function, borrows_from: Sequence[ModuleType] = (), releases_gil: bool = False
) -> Function:
    """A function that Python calls. It is cached on disk with all that it calls.

    numba notices edits to the function's own file only. Helpers live in the files beside it, in
    the packages that it `borrows_from`, or in rng.py, so a digest of those and of this file goes
    into the name that the cache is filed under.
    """
    files = [inspect.getfile(function), *map(inspect.getfile, borrows_from)]
    folders = [Path(file).parent for file in files]
    sources = [source for folder in folders for source in sorted(folder.glob("*.py"))]
    sources += [Path(__file__), Path(__file__).with_name("rng.py")]
    digest = hashlib.sha256(b"".join(source.read_bytes() for source in sources)).hexdigest()
    function.__qualname__ += f"_{digest[:12]}"
    return cached(_jit(function, nogil=releases_gil))
