"""A Ray of the run's own, which stays on loopback and leaves nothing behind.

Left alone, Ray listens on the machine's address, finds that address by aiming a socket at a public
DNS server, and asks three clouds' metadata services where it is. Not all of that has a switch, so
this leans on Ray's internals. tests/cli/test_loopback.py notices if they change.
"""

import logging
import os
import secrets
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from typing import Any
from unittest.mock import patch

import psutil
import ray
from ray._private import ray_constants
from ray._private.node import Node
from ray._raylet import AuthenticationTokenLoader  # type: ignore[attr-defined]

from islands.errors import RunFailedError
from islands.runtime.actor import THREAD_LIMITS
from islands.runtime.cleanup import Cleanup
from problem.cores import usable_cores

# Whatever Ray spends comes out of the cores that the islands use.
_FRUGAL = {
    # Each message is read once, so the object store's round trips would only add to its cost.
    "max_direct_call_object_size": 8 * 2**20,
    # These feed the dashboard and the debug logs, which a local run does not keep.
    "enable_metrics_collection": False,
    "event_stats": False,
    "task_events_report_interval_ms": 0,
}
# Or else glibc gives each message's memory back to the system, and faults it in again for the next.
_MEMORY_KEPT = {"MALLOC_MMAP_THRESHOLD_": str(8 * 2**20), "MALLOC_TRIM_THRESHOLD_": str(32 * 2**20)}


def start(cleanup: Cleanup, processes: int) -> None:
    unless_set = dict.fromkeys(THREAD_LIMITS, "1") | _MEMORY_KEPT
    variables = {name: os.environ.get(name, value) for name, value in unless_set.items()} | {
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
            patch.object(Node, "start_monitor"),  # the autoscaler
            patch.object(Node, "start_log_monitor"),  # which forwards what actors print
        ):
            ray.init(
                address="local",
                num_cpus=min(processes, usable_cores()),  # Ray starts a worker for each
                include_dashboard=False,
                logging_level=logging.ERROR,
                log_to_driver=False,
                _temp_dir=cleanup.folder,
                _system_config=dict(_FRUGAL),  # a copy, as Ray adds to it
            )
    except Exception as error:  # Ray raises plain ones
        raise RunFailedError(f"Ray did not start: {error}") from error
    cleanup.watch(_agents())


def forget_token() -> None:
    """Ray remembers a token for the life of the process, and ours suits no other cluster."""
    AuthenticationTokenLoader.instance().reset_cache()


def _agents() -> list[int]:
    """The raylet's helpers. Ray's other processes die with a killed driver, but these linger."""
    node: Any = ray._private.worker.global_worker.node
    [raylet] = node.all_processes[ray_constants.PROCESS_TYPE_RAYLET]
    agents = []
    for child in psutil.Process(raylet.process.pid).children():
        with suppress(psutil.Error):
            if "agent" in " ".join(child.cmdline()[:3]).lower():
                agents.append(child.pid)
    return agents


@contextmanager
def environment(values: Mapping[str, str]) -> Iterator[None]:
    """Afterwards every change is undone, whoever made it.

    Only what changed is touched, because Ray's threads read the environment as they run.
    """
    before = dict(os.environ)
    os.environ.update(values)
    try:
        yield
    finally:
        for name in os.environ.keys() - before.keys():
            del os.environ[name]
        os.environ.update(before.items() - os.environ.items())
