"""A Ray of the run's own, which stays on loopback and leaves nothing behind.

Left alone, Ray listens on the machine's address, finds that address by aiming a socket at a public
DNS server, and asks three clouds' metadata services where it is. Not all of that has a switch, so
this leans on Ray's internals. tests/command/test_loopback.py notices if they change.
"""

import logging
import os
import secrets
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from unittest.mock import patch

import ray
from ray._private import ray_constants
from ray._private.node import Node
from ray._raylet import AuthenticationTokenLoader  # type: ignore[attr-defined]

from islands.errors import RunFailedError
from islands.runtime.actors import THREAD_LIMITS
from islands.runtime.environment import environment

# A socket's path holds 103 bytes on macOS and 107 on Linux, and Ray's own part takes about 70.
_LONGEST_TEMPORARY_ROOT = 16

# Waits for its input to close, which also happens if we are killed. Ray's processes then take a
# moment to follow us, and may still be writing their logs.
_JANITOR = """
import shutil, sys, time
if not sys.stdin.read():
    time.sleep(3)
shutil.rmtree(sys.argv[1], ignore_errors=True)
"""


def start(folder: Path, processes: int) -> None:
    variables = {name: os.environ.get(name, "1") for name in THREAD_LIMITS} | {
        "RAY_ENABLE_WINDOWS_OR_OSX_CLUSTER": "0",  # means loopback only, on Linux too
        "RAY_USAGE_STATS_ENABLED": "0",
        "RAY_AUTH_TOKEN": secrets.token_hex(32),  # or else Ray writes one in the home folder
    }
    forget_token()
    try:
        with (
            environment(variables),
            patch.object(ray_constants, "ENABLE_RAY_CLUSTER", False),
            patch.object(Node, "start_api_server"),  # the process that asks the clouds
        ):
            ray.init(
                address="local",
                num_cpus=min(processes, os.cpu_count() or 1),  # Ray starts a worker for each
                include_dashboard=False,
                logging_level=logging.ERROR,
                log_to_driver=False,
                _temp_dir=str(folder),
            )
    except Exception as error:  # Ray raises plain ones
        raise RunFailedError(f"Ray did not start: {error}") from error


def forget_token() -> None:
    """Ray remembers a token for the life of the process, and ours suits no other cluster."""
    AuthenticationTokenLoader.instance().reset_cache()


@contextmanager
def temporary_folder() -> Iterator[Path]:
    """A folder for Ray's sockets and logs, which is removed even if this process is killed."""
    root = os.environ.get("RAY_TMPDIR") or tempfile.gettempdir()
    if len(os.fsencode(root)) > _LONGEST_TEMPORARY_ROOT and sys.platform != "win32":
        root = "/tmp"
    folder = tempfile.mkdtemp(prefix="pitwolf-", dir=root)
    janitor = subprocess.Popen(
        [sys.executable, "-I", "-S", "-c", _JANITOR, folder],
        stdin=subprocess.PIPE,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        start_new_session=True,
    )
    try:
        yield Path(folder).absolute()
    finally:
        janitor.communicate(b"now")
