"""How batches get from an actor in mid-call to the driver's journal: through Ray's head."""

import secrets
from contextlib import suppress
from typing import Any

import ray
from ray.exceptions import RayError

from islands.journal import Entry, Journal
from migration import wire

_NAMESPACE = b"pitwolf"
_TIMEOUT_SECONDS = 2  # the head may be gone, as after a signal to the whole job


class Outbox:
    """Actors and driver share it by its `name`. What is lost here is only evaluated again."""

    def __init__(self, name: bytes | None = None) -> None:
        self.name = name or secrets.token_bytes(16)
        worker = ray._private.worker.global_worker
        self._store: Any = getattr(worker, "gcs_client", None)  # which Ray Client lacks

    def post(self, entry: Entry) -> None:
        key = self.name + wire.pack((entry.island, entry.serial))
        with suppress(RayError):
            self._store.internal_kv_put(key, wire.pack(entry), True, _NAMESPACE, _TIMEOUT_SECONDS)

    def empty_into(self, journal: Journal) -> None:
        if self._store is None:
            return
        with suppress(RayError):
            for key in self._store.internal_kv_keys(self.name, _NAMESPACE, _TIMEOUT_SECONDS):
                packed = self._store.internal_kv_get(key, _NAMESPACE, _TIMEOUT_SECONDS)
                journal.add(Entry.from_record(wire.unpack(packed)))
                self._store.internal_kv_del(key, False, _NAMESPACE, _TIMEOUT_SECONDS)
