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

FORMAT = 1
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
            if (content := _intact_content(data, path)) is not None:
                self._last_good, self.fell_back = data, path.name == PREVIOUS
                record = wire.unpack(content)
                return Checkpoint(RunState.from_record(record["state"]), record["notes"])
        raise InputError(f"{self.folder / LATEST} is damaged, and so is the checkpoint before it")


def _intact_content(data: bytes, path: Path) -> bytes | None:
    try:
        envelope = wire.unpack(data)
    except (TypeError, ValueError):
        return None
    if not isinstance(envelope, dict):
        return None
    refuse_newer(path, envelope.get("format"), FORMAT)
    content = envelope.get("content")
    is_intact = isinstance(content, bytes) and _digest(content) == envelope.get("sha256")
    return content if is_intact else None


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
