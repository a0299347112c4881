"""The Ray actors: thin shells that pass bytes to `islands.runtime.work`.

Ray starts an actor with the user's folder first on its path, where their own problem.py would hide
our package. So this module is sent by value, and imports nothing of ours until that is mended.
"""

import os
import signal
import sys

# Actors already fill the cores, so libraries inside them should not start threads of their own.
THREAD_LIMITS = ("NUMBA_NUM_THREADS", "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")


def settle_in(users_folder: str) -> None:
    sys.path.sort(key=lambda entry: entry == users_folder)
    if os.access(users_folder, os.X_OK):
        os.chdir(users_folder)
    for name in THREAD_LIMITS:
        os.environ.setdefault(name, "1")
    # Ray would raise SystemExit inside the user's code, where it would pass for their own error.
    signal.signal(signal.SIGTERM, signal.SIG_DFL)


class IslandActor:
    def __init__(self, users_folder: str) -> None:
        settle_in(users_folder)
        from islands.runtime.work import IslandWork

        self._work = IslandWork()

    def prepare(self, request: bytes) -> bytes:
        return self._work.prepare(request)

    def advance(self, request: bytes) -> bytes:
        return self._work.advance(request)


class CoordinatorActor:
    def __init__(self, users_folder: str) -> None:
        settle_in(users_folder)
        from islands.runtime.work import CoordinatorWork

        self._work = CoordinatorWork()

    def prepare(self, request: bytes) -> bytes:
        return self._work.prepare(request)

    def coordinate(self, request: bytes) -> bytes:
        return self._work.coordinate(request)
