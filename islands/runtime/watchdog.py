"""Telling a frozen actor, or one on a silent node, from one that is only slow.

Ray's server in each actor has threads of its own, which need no lock of Python's. So it answers
a greeting however long an evaluation takes, and falls silent only if the process or its node does.
"""

import threading
import time
from contextlib import suppress
from typing import Any

import ray
from ray.exceptions import RayError

from islands.runtime.cluster import is_listening

PROBE_SECONDS = 2.0
SILENT_PROBES = 5  # in a row. They are counted, as the clock also runs while the driver is frozen
# Until it has a process, Ray's own limits apply. Installing a job's libraries may take ten minutes.
_PROBES_TO_START = 450


class Watchdog:
    """Of one actor. It probes only while a reply is overdue, and never keeps its caller waiting."""

    def __init__(self, actor: Any) -> None:
        self._actor_id = actor._actor_id.hex()
        self._probing: threading.Thread | None = None
        self._unstarted = 0
        self.expect_reply()

    def expect_reply(self) -> None:
        self._due, self._unanswered = time.monotonic() + PROBE_SECONDS, 0

    def is_silent(self) -> bool:
        if time.monotonic() > self._due and not (self._probing and self._probing.is_alive()):
            self._due = time.monotonic() + PROBE_SECONDS
            self._probing = threading.Thread(target=self._probe, daemon=True)
            self._probing.start()
        return self._unanswered >= SILENT_PROBES or self._unstarted >= _PROBES_TO_START

    def _probe(self) -> None:
        with suppress(RayError, KeyError):  # Ray may have shut down, or forgotten the actor
            address = ray._private.state.state.actor_table(self._actor_id)["Address"]
            if not address["Port"]:
                self._unstarted += 1
            elif is_listening(address["IPAddress"], address["Port"], PROBE_SECONDS):
                self._unanswered = 0
            else:
                self._unanswered += 1
