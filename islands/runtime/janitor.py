"""A small process that clears up after a local Ray, even if the driver is killed."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterable
from pathlib import Path

# A socket's path holds 103 bytes on macOS and 107 on Linux, and Ray's own part takes about 70.
_LONGEST_TEMPORARY_ROOT = 16

# Its input closes when the driver ends, and lacks the last word if that was by a kill.
_PROGRAM = """
import contextlib, os, shutil, signal, sys, time
words = sys.stdin.read().split()
if "done" not in words:
    for process in words:
        with contextlib.suppress(OSError):
            os.kill(int(process), signal.SIGKILL)
    time.sleep(3)  # for the rest of Ray to die, and stop writing logs
shutil.rmtree(sys.argv[1], ignore_errors=True)
"""


class Janitor:
    """`folder` is for Ray's sockets and logs."""

    def __init__(self) -> None:
        root = Path(os.environ.get("RAY_TMPDIR") or tempfile.gettempdir()).absolute()
        if len(os.fsencode(root)) > _LONGEST_TEMPORARY_ROOT or not os.access(root, os.W_OK):
            root = Path("/tmp")
        self.folder = tempfile.mkdtemp(prefix="pitwolf-", dir=root)
        self._process = subprocess.Popen(
            [sys.executable, "-I", "-S", "-c", _PROGRAM, self.folder],
            bufsize=0,
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
        )

    def watch(self, process_ids: Iterable[int]) -> None:
        """Have these killed if the driver is."""
        if self._process.stdin is not None:
            self._process.stdin.write("".join(f"{number} " for number in process_ids).encode())

    def close(self) -> None:
        self._process.communicate(b"done")
