"""Having a Ray for the length of a run: the caller's, a cluster's, or one of our own."""

import os
import signal
import threading
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from unittest.mock import patch

import ray
from ray._private import ray_constants, utils

from islands.runtime import cluster, local_ray
from islands.runtime.cleanup import Cleanup
from islands.runtime.local_ray import environment
from islands.settings import Placement
from problem.errors import InputError


@contextmanager
def ray_session(placement: Placement, processes: int) -> Iterator[None]:
    """Afterwards the process is as it was: a Ray that was running still is, and no other."""
    with ExitStack() as stack:
        if ray.is_initialized():
            cluster.check_joined(placement.address)
        elif placement.address is not None:
            stack.callback(_shut_down)
            with _process_left_alone(), _naming_the_variable(placement.address):
                cluster.join(placement.address)
        else:
            with _signals_held(), _process_left_alone():
                cleanup = stack.enter_context(closing(Cleanup()))
                stack.callback(local_ray.forget_token)
                stack.callback(_shut_down)
                local_ray.start(cleanup, processes)
        cluster.wait_for_nodes(placement.nodes or 1)
        yield


@contextmanager
def _naming_the_variable(address: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        if address == os.environ.get("RAY_ADDRESS"):
            error.add_note("That is RAY_ADDRESS. The address local runs on this machine instead.")
        raise


def _shut_down() -> None:
    with _signals_held(), environment({}):
        ray.shutdown(wait_for_processes=True)


@contextmanager
def _process_left_alone() -> Iterator[None]:
    """Keep `ray.init` from changing the environment and the handler of SIGTERM."""
    with (
        environment({}),
        patch.object(utils, "set_sigterm_handler"),
        # Its handler in C++ would print a dump of the stack, as if an orderly stop were a crash.
        patch.object(ray_constants, "RAY_DISABLE_FAILURE_SIGNAL_HANDLER", True),
        # Under `uv run`, Ray would copy the folder and build a second environment from it.
        patch.object(ray_constants, "RAY_ENABLE_UV_RUN_RUNTIME_ENV", False),
    ):
        yield


@contextmanager
def _signals_held() -> Iterator[None]:
    """Put off Ctrl-C and SIGTERM, since a Ray half started or half stopped cannot be cleared up."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    held: list[int] = []
    handlers = {
        number: signal.signal(number, lambda received, _: held.append(received))
        for number in (signal.SIGINT, signal.SIGTERM)
    }
    try:
        yield
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
        if held:
            signal.raise_signal(held[0])
