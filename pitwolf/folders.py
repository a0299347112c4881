"""A folder of results: where it goes, who may write to it, and which files in it are a run's."""

import itertools
import json
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from filelock import FileLock, Timeout

from islands.checkpoint import LATEST, PREVIOUS
from pitwolf.errors import named
from pitwolf.run_files import FORMAT, FRONT, RECORD, RESULTS, RUNS, SCENARIO, SCHEDULE, TRIPS
from problem.errors import InputError
from problem.files import checked_path, real_path, refuse_newer

_LOCK = ".lock"
_DRAFT = re.compile(r"\.[0-9a-f]{16}\.tmp")  # what `write_atomically` leaves if it is killed
_SIGNS_OF_A_RUN = {RECORD, LATEST, PREVIOUS}
_OUR_FILES = _SIGNS_OF_A_RUN | RESULTS | {SCENARIO}


def check_writable(folder: Path) -> None:
    """It need not exist yet. This writes nothing."""
    outwards = (checked_path(folder), *folder.absolute().parents)
    nearest = next(path for path in outwards if os.path.lexists(path))
    if not nearest.is_dir():
        raise InputError(f"{named('out')} {folder} cannot be used: {nearest} is not a folder")
    if not os.access(nearest, os.W_OK | os.X_OK):
        raise InputError(f"{named('out')} {folder} cannot be used: {nearest} is not writable")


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


def fresh_folder(problem_name: str) -> Path:
    """Make the first of runs/NAME-1, runs/NAME-2 and so on that does not exist."""
    stem = re.sub(r"[^\w-]+", "-", Path(problem_name).stem).strip("-") or "run"
    RUNS.mkdir(exist_ok=True)
    folders = (RUNS / f"{stem}-{number}" for number in itertools.count(1))
    while True:
        folder = next(folders)
        try:
            folder.mkdir()
        except FileExistsError:
            continue
        return folder


def check_usable(folder: Path, *, force: bool, source: Path | None) -> None:
    """Refuse a folder in which a new run would cost the user something. This writes nothing."""
    check_writable(folder)
    names = {path.name for path in folder.glob("*") if not _DRAFT.fullmatch(path.name)} - {_LOCK}
    out = f"{named('out')} {folder}"
    if names and not force:
        raise InputError(
            f"{out} is not empty. Choose another folder, "
            f"or add {named('force=True')} to replace any run in it"
        )
    in_the_way = replaced_files(folder, source)
    if in_the_way and not names & _SIGNS_OF_A_RUN:
        raise InputError(f"{out} holds no run, so its {in_the_way[0].name} is not replaced")


def replaced_files(folder: Path, source: Path | None) -> list[Path]:
    """An earlier run's. A scenario.toml that is the new run's own source stays as it is."""
    present = [folder / name for name in sorted(_OUR_FILES) if os.path.lexists(folder / name)]
    own = source and real_path(source)
    return [path for path in present if path.name != SCENARIO or real_path(path) != own]


def check_is_run(folder: Path) -> None:
    checked_path(folder)
    if not any((folder / name).is_file() for name in (LATEST, PREVIOUS)):
        raise InputError(f"there is no run to resume in {folder}: it has no {LATEST}")
    try:
        found = json.loads((folder / RECORD).read_bytes())["format"]
    except (OSError, ValueError, KeyError, TypeError):
        return  # it is written afresh from the checkpoint
    refuse_newer(folder / RECORD, found, FORMAT)


def is_finished(folder: Path, evaluations: int) -> bool:
    """Whether the plans of a search that ended after so many evaluations are all written."""
    try:
        record = json.loads((folder / RECORD).read_bytes())
        has_ended = (record["status"], record["evaluations"]) == ("finished", evaluations)
    except (OSError, ValueError, KeyError, TypeError):
        return False
    return has_ended and all((folder / name).is_file() for name in (FRONT, SCHEDULE, TRIPS))
