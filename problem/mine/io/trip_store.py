"""Every plan's trips in one file, so that no later decoder can change a stored plan.

The file is msgpack: `format`, `fields` (names and numpy types), and `plans`, a list in the order of
the plans' ids. A plan is a zlib-compressed little-endian array for each field.
"""

import zlib
from collections.abc import Iterable
from pathlib import Path

import msgpack
import numpy as np

from problem.errors import InputError
from problem.files import refuse_newer, write_atomically
from problem.mine.records import Table
from problem.mine.trips import PLAN_TRIP

FORMAT = 1


def write_trips(path: Path, plans: Iterable[Table]) -> None:
    names = PLAN_TRIP.names or ()
    stored = {
        "format": FORMAT,
        "fields": [(name, PLAN_TRIP[name].str) for name in names],
        "plans": [[zlib.compress(trips[name].tobytes()) for name in names] for trips in plans],
    }
    write_atomically(path, msgpack.packb(stored))


def read_trips(path: Path) -> list[Table]:
    try:
        stored = msgpack.unpackb(path.read_bytes())
        refuse_newer(path, stored["format"], FORMAT)
        return [_unpacked(stored["fields"], columns) for columns in stored["plans"]]
    except InputError:
        raise
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}") from error
    except (ValueError, KeyError, TypeError, zlib.error) as error:
        raise InputError(f"{path} is damaged: {error}") from error


def _unpacked(fields: list[tuple[str, str]], packed: list[bytes]) -> Table:
    columns = {
        name: np.frombuffer(zlib.decompress(data), dtype)
        for (name, dtype), data in zip(fields, packed, strict=True)
    }
    trips = np.empty(len(columns["truck"]), PLAN_TRIP)
    for name in PLAN_TRIP.names or ():
        trips[name] = columns[name]
    return trips
