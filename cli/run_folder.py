"""The run folder: where it goes, which files in it are ours, and writing run.json."""

import itertools
import json
import os
import re
from pathlib import Path
from typing import Any

from cli.folders import check_writable, is_litter
from islands import checkpoint
from pitwolf.run_files import FORMAT, FRONT, RECORD, RESULTS, RUNS, SCENARIO, SCHEDULE, TRIPS
from problem.errors import InputError
from problem.files import checked_path, real_path, refuse_newer, write_atomically

_SIGNS_OF_A_RUN = {RECORD, checkpoint.LATEST, checkpoint.PREVIOUS}
_OUR_FILES = _SIGNS_OF_A_RUN | RESULTS | {SCENARIO}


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


def check_usable(folder: Path, *, force: bool, source: Path) -> None:
    """Refuse a folder in which a new run would cost the user something. This writes nothing."""
    check_writable(folder)
    names = {path.name for path in folder.glob("*") if not is_litter(path)}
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


def write_record(folder: Path, record: dict[str, Any]) -> None:
    text = json.dumps({"format": FORMAT} | record, indent=2)
    write_atomically(folder / RECORD, f"{text}\n".encode())


def check_is_run(folder: Path) -> None:
    checked_path(folder)
    if not any((folder / name).is_file() for name in (checkpoint.LATEST, checkpoint.PREVIOUS)):
        raise InputError(f"there is no run to resume in {folder}: it has no {checkpoint.LATEST}")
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


def _replaced_files(folder: Path, source: Path) -> list[Path]:
    """A scenario.toml that is the new run's own source stays as its author wrote it."""
    present = [folder / name for name in sorted(_OUR_FILES) if os.path.lexists(folder / name)]
    own = real_path(source)
    return [path for path in present if path.name != SCENARIO or real_path(path) != own]
