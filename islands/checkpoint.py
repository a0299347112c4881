"""Checkpoints: a run's state on disk, which every later version must still be able to open.

A file is the msgpack map {"format", "sha256", "content"}. Its content is msgpack too: the map
{"state", "notes"}, where the state is `RunState.to_record()`. Change that record, and FORMAT must
rise, with a step here that brings older content up to date.
"""

import hashlib
from pathlib import Path
from typing import Any, NamedTuple

from islands.state import RunState
from migration import wire
from problem.errors import InputError
from problem.files import refuse_newer, write_atomically

FORMAT = 3
LATEST, PREVIOUS = "checkpoint.msgpack", "checkpoint.previous.msgpack"


class Checkpoint(NamedTuple):
    """`notes` are the caller's own, such as how to find the problem again."""

    state: RunState
    notes: dict[str, Any]


class Checkpoints:
    """The latest checkpoint in a folder, and the one before it in case that is damaged."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._last_good: bytes | None = None
        self.fell_back = False

    @property
    def exist(self) -> bool:
        return self._last_good is not None

    def write(self, checkpoint: Checkpoint) -> None:
        content = wire.pack({"state": checkpoint.state.to_record(), "notes": checkpoint.notes})
        data = wire.pack({"format": FORMAT, "sha256": _digest(content), "content": content})
        if data != self._last_good:
            write_atomically(self.folder / PREVIOUS, self._last_good or data)
        write_atomically(self.folder / LATEST, data)
        self._last_good = data

    def read(self) -> Checkpoint:
        paths = [self.folder / name for name in (LATEST, PREVIOUS)]
        for path in filter(Path.is_file, paths):
            data = path.read_bytes()
            if (record := _intact_record(data, path)) is not None:
                self._last_good, self.fell_back = data, path.name == PREVIOUS
                return Checkpoint(RunState.from_record(record["state"]), record["notes"])
        raise InputError(f"{self.folder / LATEST} is damaged, and so is the checkpoint before it")


def _intact_record(data: bytes, path: Path) -> dict[str, Any] | None:
    try:
        envelope = wire.unpack(data)
    except (TypeError, ValueError):
        return None
    if not isinstance(envelope, dict):
        return None
    refuse_newer(path, envelope.get("format"), FORMAT)
    content = envelope.get("content")
    is_intact = isinstance(content, bytes) and _digest(content) == envelope.get("sha256")
    if not is_intact or envelope.get("format") not in range(1, FORMAT + 1):
        return None
    record: dict[str, Any] = wire.unpack(envelope["content"])
    if envelope["format"] == 1:
        _upgrade_format_1(record["state"])
    if envelope["format"] <= 2:
        record["state"] |= {"pinned": None, "failed": [], "plateau": None}
        for island in record["state"]["islands"]:
            island["adaptation"] = None  # so the run goes on with the search that it began with
    return record


def _upgrade_format_1(state: dict[str, Any]) -> None:
    """In place. It had no local search, so each evaluation made one candidate."""
    state["settings"]["local_search"], state["reserved"] = False, 0.0
    state["coordinator"]["moves"] = [""] * len(state["coordinator"]["makers"])
    for island in state["islands"]:
        island["immigrants"], island["next_serial"] = island.pop("guests"), island["evaluations"]
        island |= {"tasks_finished": 0, "direction": None, "memory": b"", "debt": 0}


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
