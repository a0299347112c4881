"""Compiled code on disk, which one process on a machine writes and the others load.

numba's own cache needs a folder that it can write to, trips over a damaged file, and lets every
process that starts at the same time compile the same function.
"""

import gc
import hashlib
import inspect
import os
import pickle
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path
from typing import Any, TypeVar

import numba
from numba.core import config
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from numba.core.compiler_lock import global_compiler_lock
from numba.core.dispatcher import Dispatcher
from numba.core.serialize import dumps

from problem.files import write_atomically

Jitted = TypeVar("Jitted")

LONGEST_WAIT_SECONDS = 300  # for another process to compile, since that one may be frozen
_CHECKSUM_BYTES = hashlib.sha256().digest_size
_may_compile = ContextVar("may_compile", default=True)


def cached(function: Jitted) -> Jitted:
    """Its name must change whenever its code does."""
    if isinstance(function, Dispatcher):  # which it is not under NUMBA_DISABLE_JIT
        cache = _Cache(function)
        vars(function).update(_cache=cache, compile=cache.compile)
    return function


def runs_from_cache(job: Callable[[], object]) -> bool:
    """Runs it, but only as far as it gets without compiling."""
    token = _may_compile.set(False)
    try:
        job()
    except _NotCompiledError:
        return False
    finally:
        _may_compile.reset(token)
    return True


class _NotCompiledError(Exception):
    pass


class _Cache(NullCache):
    """A file for each signature: a checksum, and then what numba would store."""

    def __init__(self, dispatcher: Any) -> None:
        self._dispatcher, self._compile = dispatcher, dispatcher.compile
        self._source = Path(inspect.getfile(dispatcher.py_func))

    def compile(self, signature: Any) -> Any:
        with global_compiler_lock, ExitStack() as stack:
            if self._stored(signature) is None:
                if not _may_compile.get():
                    raise _NotCompiledError
                self._take_turn(signature, stack)
                stack.enter_context(_no_garbage_collection())
            return self._compile(signature)

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        target_context.refresh()
        stored = self._stored(sig)
        return stored and CompileResult._rebuild(target_context, *pickle.loads(stored))

    def save_overload(self, sig: Any, cres: Any) -> None:
        if cres.library.has_dynamic_globals:  # addresses, which hold in this process only
            return
        stored = dumps(cres._reduce())
        for folder in _folders(self._source):
            with suppress(OSError):
                folder.mkdir(parents=True, exist_ok=True)
                write_atomically(folder / self._name(sig), hashlib.sha256(stored).digest() + stored)
                return

    def _stored(self, signature: Any) -> bytes | None:
        for folder in _folders(self._source):
            with suppress(OSError):
                content = (folder / self._name(signature)).read_bytes()
                checksum, stored = content[:_CHECKSUM_BYTES], content[_CHECKSUM_BYTES:]
                if hashlib.sha256(stored).digest() == checksum:
                    return stored
        return None

    def _take_turn(self, signature: Any, stack: ExitStack) -> None:
        """Waits for any process that is compiling the same, and then makes others wait."""
        from filelock import FileLock, Timeout

        for folder in _folders(self._source):
            lock = FileLock(folder / f"{self._name(signature)}.lock", LONGEST_WAIT_SECONDS)
            with suppress(OSError, NotImplementedError):
                with suppress(Timeout):
                    stack.enter_context(lock)
                return

    def _name(self, signature: Any) -> str:
        machine = self._dispatcher.targetctx.codegen().magic_tuple()
        tools = sys.implementation.cache_tag, numba.__version__, vars(config)["BOUNDSCHECK"]
        key = hashlib.sha256(repr((self._source, signature, machine, tools)).encode()).hexdigest()
        return f"{self._source.stem}.{self._dispatcher.__qualname__.split('.')[-1]}.{key[:16]}.nbc"


def _folders(source: Path) -> Iterator[Path]:
    """All are read, and the first that can be is written to."""
    chosen = vars(config)["CACHE_DIR"]  # NUMBA_CACHE_DIR
    yield Path(chosen) if chosen else source.with_name("__pycache__")
    with suppress(RuntimeError):  # no home folder
        yield Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "pitwolf")
    with suppress(OSError, AttributeError):  # Windows has no user ids
        shared = Path(tempfile.gettempdir(), f"pitwolf-cache-{os.getuid()}")
        shared.mkdir(mode=0o700, exist_ok=True)
        found = shared.lstat()
        if found.st_uid == os.getuid() and not found.st_mode & 0o077:  # what is there gets run
            yield shared


@contextmanager
def _no_garbage_collection() -> Iterator[None]:
    """It would take a tenth of the time of compiling."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()
