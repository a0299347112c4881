"""Finished cells on disk, a file each.

A file is the msgpack map {"format", "content"}. Its content is msgpack too, compressed by zlib,
whose checksum shows any damage: the map {"cell", "outcome"}.
"""

import hashlib
import re
import zlib
from pathlib import Path

from islands.study.cell import CellResult
from islands.study.design import Cell
from migration import wire
from problem.errors import InputError
from problem.files import refuse_newer, write_atomically

FORMAT = 1


class Store:
    def __init__(self, folder: Path) -> None:
        self._folder = folder

    def write(self, cell: Cell, outcome: CellResult) -> None:
        content = wire.pack({"cell": cell._asdict(), "outcome": outcome._asdict()})
        self._folder.mkdir(exist_ok=True)
        envelope = {"format": FORMAT, "content": zlib.compress(content)}
        write_atomically(self._path(cell), wire.pack(envelope))

    def finished(self) -> dict[Cell, CellResult]:
        """All but the failed and the damaged, which running again may mend."""
        entries = filter(None, map(_read, sorted(self._folder.glob("*.msgpack"))))
        return {cell: outcome for cell, outcome in entries if outcome.error is None}

    def _path(self, cell: Cell) -> Path:
        """Readable, with a digest that keeps apart names that a file system would confuse."""
        words = re.sub(r"[^a-z0-9]+", "-", f"{cell.problem} {cell.configuration}".lower())
        digest = hashlib.sha256(wire.pack(cell)).hexdigest()
        return self._folder / f"{words.strip('-')[:80]}_{cell.seed}_{digest[:12]}.msgpack"


def _read(path: Path) -> tuple[Cell, CellResult] | None:
    try:
        envelope = wire.unpack(path.read_bytes())
        refuse_newer(path, envelope["format"], FORMAT)
        record = wire.unpack(zlib.decompress(envelope["content"]))
        return Cell(**record["cell"]), CellResult(**record["outcome"])
    except InputError:
        raise
    except (KeyError, TypeError, ValueError, zlib.error):
        return None
