"""The one Ray actor: a shell that unpacks requests for a handler, and packs its replies.

Ray starts an actor with the user's folder first on its path, where their own problem.py would hide
our package. So this module is sent by value, and imports nothing of ours until that is mended.
"""

import os
import signal
import sys
from importlib import import_module

# Actors already fill the cores, so libraries inside them should not start threads of their own.
THREAD_LIMITS = ("NUMBA_NUM_THREADS", "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")


class Actor:
    def __init__(self, users_folder: str, our_folder: str, module: str, handler: str) -> None:
        # In a checkout the two are one, and another installation must not take its place.
        sys.path.sort(key=lambda entry: entry == users_folder != our_folder)
        if os.access(users_folder, os.X_OK):
            os.chdir(users_folder)
        for name in THREAD_LIMITS:
            os.environ.setdefault(name, "1")
        # Ray would raise SystemExit inside the user's code, where it would pass for their error.
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
        self._handler = getattr(import_module(module), handler)()
        self._channel = import_module("migration.wire").Channel()

    def call(self, method: str, request: bytes) -> bytes:
        reply = getattr(self._handler, method)(*self._channel.unpack(request))
        return bytes(self._channel.pack(reply))
