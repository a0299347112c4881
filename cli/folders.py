"""Any folder of results, a run's or a study's: whether it can be written, and by whom."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from filelock import FileLock, Timeout

from problem.errors import InputError
from problem.files import checked_path

_LOCK = ".lock"
_DRAFT = re.compile(r"\.[0-9a-f]{16}\.tmp")  # what `write_atomically` leaves if it is killed


def check_writable(folder: Path) -> None:
    """It need not exist yet. This writes nothing."""
    outwards = (checked_path(folder), *folder.absolute().parents)
    nearest = next(path for path in outwards if os.path.lexists(path))
    if not nearest.is_dir():
        raise InputError(f"--out {folder} cannot be used: {nearest} is not a folder")
    if not os.access(nearest, os.W_OK | os.X_OK):
        raise InputError(f"--out {folder} cannot be used: {nearest} is not writable")


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Be the folder's only writer. The lock goes with this process, however it ends."""
    try:
        lock = FileLock(folder / _LOCK).acquire(blocking=False)
    except Timeout:
        raise InputError(f"{folder} is in use by another pitwolf process") from None
    with lock:
        for path in folder.iterdir():
            if _DRAFT.fullmatch(path.name):
                path.unlink()
        yield


def is_litter(path: Path) -> bool:
    return path.name == _LOCK or _DRAFT.fullmatch(path.name) is not None
