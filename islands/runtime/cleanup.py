"""A small process that clears up after a local Ray, even if the driver is killed."""

import os
import subprocess
import sys
import tempfile
import warnings
from collections.abc import Iterable
from pathlib import Path
from typing import IO, cast

# A socket's path holds 103 bytes on macOS and 107 on Linux, and Ray's own part takes about 70.
_LONGEST_TEMPORARY_ROOT = 16

# Its input closes when the driver ends, and lacks the last word if that was by a kill.
_PROGRAM = """
import contextlib, os, shutil, signal, sys, time
processes = []
for line in sys.stdin:
    if line.startswith("done"):
        break
    processes.append(int(line))
else:
    for process in processes:
        with contextlib.suppress(OSError):
            os.kill(process, signal.SIGKILL)
    time.sleep(3)  # for the rest of Ray to die, and stop writing logs
shutil.rmtree(sys.argv[1], ignore_errors=True)
"""


class Cleanup:
    """`folder` is for Ray's sockets and logs."""

    def __init__(self) -> None:
        self.folder = tempfile.mkdtemp(prefix="pitwolf-", dir=_temporary_root())
        self._process = subprocess.Popen(
            [sys.executable, "-I", "-S", "-c", _PROGRAM, self.folder],
            bufsize=0,
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
        )
        self._input = cast(IO[bytes], self._process.stdin)
        if hasattr(os, "register_at_fork"):  # a fork of the user's would keep the input open
            os.register_at_fork(after_in_child=self._input.close)

    def watch(self, process_ids: Iterable[int]) -> None:
        """Have these killed if the driver is."""
        self._input.write("".join(f"{number}\n" for number in process_ids).encode())

    def close(self) -> None:
        self._process.communicate(b"done\n")


def _temporary_root() -> Path:
    asked = os.environ.get("RAY_TMPDIR")
    root = Path(asked or tempfile.gettempdir()).absolute()
    if len(os.fsencode(root)) <= _LONGEST_TEMPORARY_ROOT and os.access(root, os.W_OK):
        return root
    if asked:
        warnings.warn(
            f"Ray's files go in /tmp, since RAY_TMPDIR {asked!r} is not a writable folder "
            f"with a path of at most {_LONGEST_TEMPORARY_ROOT} bytes",
            stacklevel=1,
        )
    return Path("/tmp")
