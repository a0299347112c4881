"""A Ray cluster: joining it or saying plainly why not, and sharing actors among its nodes."""

import logging
import os
import socket
import time
from collections import Counter
from typing import Any
from unittest.mock import patch

import ray
from ray._private import ray_constants
from ray.exceptions import AuthenticationError

from problem.errors import InputError

CONNECT_SECONDS = 5
NODE_WAIT_SECONDS = 90


def join(address: str) -> None:
    if address != "auto":
        _check_reachable(address)
    try:
        # Ray would try for minutes, as when `auto` finds a head that has since gone.
        with patch.object(ray_constants, "NUM_REDIS_GET_RETRIES", 2):
            ray.init(address=address, logging_level=logging.ERROR, log_to_driver=False)
    except AuthenticationError:
        raise InputError(
            f"the cluster at address {address!r} needs its token: "
            "put it in RAY_AUTH_TOKEN or in ~/.ray/auth_token"
        ) from None
    except (OSError, RuntimeError, ValueError) as error:
        raise InputError(f"cannot join address {address!r}: {_reason(error)}") from None


def check_joined(address: str | None) -> None:
    """A process can be in one cluster only, so the address must be that of the one it is in."""
    joined = ray.get_runtime_context().gcs_address
    if address is None or address in ("auto", joined):
        return
    if _endpoints(address).isdisjoint(_endpoints(joined)):
        raise InputError(f"address {address!r} cannot be joined: this process has joined {joined}")


def _endpoints(address: str) -> set[object]:
    """What a host's name stands for, with the port. Empty if the name is unknown."""
    try:
        return {found[-1] for found in socket.getaddrinfo(*_host_and_port(address))}
    except (OSError, UnicodeError):
        return set()


def _host_and_port(address: str) -> tuple[str, int]:
    host, _, port = address.rpartition(":")
    return host.strip("[]"), int(port)


def _check_reachable(address: str) -> None:
    """Ray itself takes over a minute to give up on a wrong address."""
    try:
        with socket.create_connection(_host_and_port(address), CONNECT_SECONDS) as connection:
            is_head = os.environ.get("RAY_USE_TLS", "0") != "0" or _speaks_grpc(connection)
    except (OSError, UnicodeError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(
            f"cannot reach address {address!r}: {reason}. Is the cluster's head running there?"
        ) from None
    if not is_head:
        raise InputError(f"address {address!r} is not a Ray head, whose port is usually 6379")


def is_listening(host: str, port: int, seconds: float) -> bool:
    """Whether a process reacts to a greeting in time. The kernel connects even to a frozen one."""
    try:
        with socket.create_connection((host, port), seconds) as connection:
            _speaks_grpc(connection)
    except OSError as error:
        return isinstance(error, ConnectionResetError)  # which is how TLS may turn it away
    return True


def _speaks_grpc(connection: socket.socket) -> bool:
    """Whether HTTP/2's greeting is answered with a SETTINGS frame (RFC 9113, section 3.4)."""
    connection.sendall(b"PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n")
    return connection.recv(4, socket.MSG_WAITALL)[3:] == b"\x04"


def _reason(error: BaseException) -> str:
    """Ray wraps what went wrong, such as differing versions, in a general failure to connect."""
    cause = str(error.__cause__ or error).strip()
    if cause.startswith("Version mismatch"):
        return f"{cause}\nEvery machine needs the same versions of Ray and Python."
    return cause.splitlines()[-1] if "Traceback" in cause else cause


def is_shared() -> bool:
    """Whether this process joined its Ray, as opposed to starting it."""
    node: Any = ray._private.worker.global_worker.node
    return node is None or not node.is_head()


def living_nodes() -> dict[str, float]:
    """The CPUs of each node, by its id."""
    nodes = [node for node in ray.nodes() if node["Alive"]]
    return {node["NodeID"]: node["Resources"].get("CPU", 0.0) for node in nodes}


def wait_for_nodes(count: int) -> None:
    deadline = time.monotonic() + NODE_WAIT_SECONDS
    while (found := len(living_nodes())) < count:
        if time.monotonic() > deadline:
            raise InputError(
                f"nodes {count} is more than the cluster has: {found} after {NODE_WAIT_SECONDS} s"
            )
        time.sleep(0.5)


def spread(actors: int, cpus: dict[str, float]) -> list[str]:
    """A node for each actor: one on each first, then in proportion to their CPUs.

    A node that offers no CPU, as heads often do, gets none while there are others.
    """
    usable = {node: count for node, count in cpus.items() if count} or dict.fromkeys(cpus, 1.0)
    load: Counter[str] = Counter()
    for _ in range(actors):
        load[min(usable, key=lambda node: (load[node] / usable[node], -usable[node]))] += 1
    return list(load.elements())
