"""The run folder: which files are ours, who may write there, and run.json."""

import itertools
import json
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout

from cli.run_files import FORMAT, RECORD, RESULTS, SCENARIO
from islands import checkpoint
from problem.errors import InputError
from problem.files import real_path, refuse_newer, write_atomically

_LOCK = ".lock"
_DRAFT = re.compile(r"\.[0-9a-f]{16}\.tmp")  # what `write_atomically` leaves if it is killed
_SIGNS_OF_A_RUN = {RECORD, checkpoint.LATEST, checkpoint.PREVIOUS}
_OUR_FILES = _SIGNS_OF_A_RUN | RESULTS | {SCENARIO}


def fresh_folder(problem_name: str) -> Path:
    """Make the first of runs/NAME-1, runs/NAME-2 and so on that does not exist."""
    stem = re.sub(r"[^\w-]+", "-", Path(problem_name).stem).strip("-") or "run"
    folders = (Path("runs", f"{stem}-{number}") for number in itertools.count(1))
    while True:
        folder = next(folders)
        try:
            folder.mkdir(parents=True)
        except FileExistsError:
            continue
        return folder


def check_usable(folder: Path, *, force: bool, source: Path) -> None:
    """Refuse a folder in which a new run would cost the user something. This writes nothing."""
    nearest = next(path for path in (folder, *folder.absolute().parents) if os.path.lexists(path))
    if not nearest.is_dir():
        raise InputError(f"--out {folder} cannot be used: {nearest} is not a folder")
    if not os.access(nearest, os.W_OK | os.X_OK):
        raise InputError(f"--out {folder} cannot be used: {nearest} is not writable")
    names = {path.name for path in folder.glob("*") if not _is_litter(path)}
    if names and not force:
        raise InputError(
            f"--out {folder} is not empty. Choose another folder, "
            "or add --force to replace any run in it"
        )
    in_the_way = _replaced_files(folder, source)
    if in_the_way and not names & _SIGNS_OF_A_RUN:
        raise InputError(
            f"--out {folder} holds no run, so its {in_the_way[0].name} is not replaced"
        )


def clear(folder: Path, *, source: Path) -> None:
    """Remove an earlier run's files, and no others."""
    for path in _replaced_files(folder, source):
        path.unlink()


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


def write_record(folder: Path, record: dict[str, Any]) -> None:
    text = json.dumps({"format": FORMAT} | record, indent=2)
    write_atomically(folder / RECORD, f"{text}\n".encode())


def check_is_run(folder: Path) -> None:
    if not any((folder / name).is_file() for name in (checkpoint.LATEST, checkpoint.PREVIOUS)):
        raise InputError(f"there is no run to resume in {folder}: it has no {checkpoint.LATEST}")
    try:
        found = json.loads((folder / RECORD).read_bytes())["format"]
    except (OSError, ValueError, KeyError, TypeError):
        return  # it is written afresh from the checkpoint
    refuse_newer(folder / RECORD, found, FORMAT)


def _replaced_files(folder: Path, source: Path) -> list[Path]:
    """A scenario.toml that is the new run's own source stays as its author wrote it."""
    present = [folder / name for name in sorted(_OUR_FILES) if os.path.lexists(folder / name)]
    own = real_path(source)
    return [path for path in present if path.name != SCENARIO or real_path(path) != own]


def _is_litter(path: Path) -> bool:
    return path.name == _LOCK or _DRAFT.fullmatch(path.name) is not None
