"""Every plan's trips in one file, so that no later decoder can change a stored plan.

The file is msgpack: `format`, `fields` (names and numpy types), and `plans`, a list in the order of
the plans' ids. Each is packed as `Solution.to_bytes` does it. Format 1 has fewer fields, and no
duties after them.
"""

import zlib
from collections.abc import Iterable
from pathlib import Path

import msgpack

from problem.errors import InputError
from problem.files import refuse_newer, write_atomically
from problem.mine.solution import FIELDS, Solution

FORMAT = 2


def write_trips(path: Path, solutions: Iterable[Solution]) -> None:
    plans = [msgpack.unpackb(solution.to_bytes()) for solution in solutions]
    write_atomically(path, msgpack.packb({"format": FORMAT, "fields": FIELDS, "plans": plans}))


def read_trips(path: Path) -> list[Solution]:
    try:
        stored = msgpack.unpackb(path.read_bytes())
        refuse_newer(path, stored["format"], FORMAT)
        return [
            Solution.from_bytes(msgpack.packb(own), stored["fields"]) for own in stored["plans"]
        ]
    except InputError:
        raise
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}") from error
    except (ValueError, KeyError, TypeError, zlib.error) as error:
        raise InputError(f"{path} is damaged: {error}") from error
