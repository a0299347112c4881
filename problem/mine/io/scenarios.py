"""Reading and writing a scenario, in the form that its path calls for."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from problem.errors import InputError
from problem.files import checked_path, write_atomically
from problem.mine.io.draft import Draft, Entries
from problem.mine.io.openmines import read_openmines
from problem.mine.io.schema import FILE_LIMITS, MODELS, SECTIONS, TOP, fields
from problem.mine.io.sheet_reader import read_folder, read_workbook, table_files
from problem.mine.io.sheet_writer import Grid, grids, guide, heading_comments
from problem.mine.io.toml_form import comments, read_toml, toml_text
from problem.mine.io.validation import validate
from problem.mine.io.wording import LANGUAGES, wording_in
from problem.mine.scenario import Scenario
from problem.tables import write_csv
from problem.tables.text import MEGABYTE
from problem.tables.workbooks import is_workbook, write_workbook

_EXACT_INTEGERS = 2**53
_NOTES = "notes"


def read_scenario(path: Path, *, quiet: bool = False) -> Scenario:
    """Read a TOML file, a workbook, a folder of CSV files or an OpenMines JSON file.

    Raises InputError with every fault that it finds. Unless `quiet`, it warns of what is doubtful.
    """
    path = checked_path(path)
    draft = _read_draft(path)
    try:
        return validate(draft)
    finally:
        if not (quiet or _is_a_runs_copy(path)):
            draft.faults.tell_doubts()


def _is_a_runs_copy(path: Path) -> bool:
    """Its warnings were given when the run began."""
    beside = ("run.json", "checkpoint.msgpack")
    return path.name == "scenario.toml" and any(path.with_name(name).exists() for name in beside)


def _read_draft(path: Path) -> Draft:
    suffix = path.suffix.lower()
    if path.is_dir():
        if (inside := path / "scenario.toml").is_file() and not table_files(path):
            raise InputError(f"{path}: it holds no tables as CSV files; did you mean {inside}?")
        return read_folder(path)
    if is_workbook(path):
        return read_workbook(path)
    if suffix == ".json":
        return read_openmines(path)
    if suffix in (".csv", ".tsv"):
        raise InputError(f"{path}: a CSV file holds one table; give the folder that has them all")
    return read_toml(path)


def write_scenario(
    scenario: Scenario,
    path: Path,
    *,
    explain: bool = False,
    lang: str = "en",
    notes: Sequence[str] = (),
) -> None:
    """Write a .toml file, an .xlsx workbook or a folder of CSV files, replacing what is there.

    With `explain`, it says what every key means. `lang` is the language of that, and of headings.
    `notes` become comments at the top, or a sheet of their own.
    """
    tables, words, suffix = _tables(scenario), wording_in(lang), path.suffix.lower()
    is_folder = checked_path(path).is_dir() or not suffix
    if not is_folder and suffix not in (".toml", ".xlsx"):
        raise InputError(
            f"{path}: cannot write a scenario as {suffix}; use .toml, .xlsx, or no extension "
            "for a folder of CSV files"
        )
    try:
        (path if is_folder else path.parent).mkdir(parents=True, exist_ok=True)
        if suffix == ".toml" and not is_folder:
            text = comments(notes) + toml_text(tables, words if explain else None)
            if len(data := text.encode("utf-8")) > FILE_LIMITS.megabytes * MEGABYTE:
                raise InputError(
                    f"{path}: the scenario is larger than the limit of {FILE_LIMITS.megabytes} MB"
                )
            write_atomically(path, data)
            return
        sheets = grids(tables, words)
        if explain:
            sheets[words.phrase("guide")] = guide(tables, words)
        if notes:
            sheets[_NOTES] = [[note] for note in notes]
        if is_folder:
            _write_folder(path, sheets)
        else:
            write_workbook(path, sheets, heading_comments(tables, words) if explain else {})
    except OSError as error:
        raise InputError(
            f"{error.filename or path}: cannot be written: {error.strerror}"
        ) from error


def refuse_to_overwrite(path: Path, *, with_notes: bool = False) -> None:
    """Raise InputError if writing a scenario here would replace anything."""
    is_folder = checked_path(path).is_dir()
    prose = [words().phrase("guide") for words in LANGUAGES.values()] + [_NOTES] * with_notes
    guides = (path / f"{name}.csv" for name in prose)
    for file in [*table_files(path), *guides] if is_folder else [path]:
        if file.exists():
            raise InputError(f"{file} already exists; pass --force to replace it")


def _write_folder(folder: Path, sheets: dict[str, Grid]) -> None:
    targets = {folder / f"{name}.csv": grid for name, grid in sheets.items()}
    for file in table_files(folder):
        if not any(target.exists() and target.samefile(file) for target in targets):
            raise InputError(f"{file} would be read as part of the new scenario; move it first")
    for target, (header, *rows) in targets.items():
        write_csv(target, header, rows)


def _tables(scenario: Scenario) -> Entries:
    """The keys that were given, and no others, so that a converted file reads like its source."""
    given = _plain(scenario.model_dump(exclude_unset=True, exclude_none=True))
    top = {"format": scenario.format} | {key: given[key] for key in fields(TOP) if key in given}
    given |= {TOP: [top]} | {table: [given.get(table, {})] for table in SECTIONS}
    return {table: given.get(table, []) for table in MODELS}


def _plain(value: Any) -> Any:
    """Without empty grades or lists, and with 480 for 480.0."""
    if isinstance(value, dict):
        return {key: _plain(member) for key, member in value.items() if member not in ({}, ())}
    if isinstance(value, tuple):
        return tuple(map(_plain, value))
    is_whole = isinstance(value, float) and value.is_integer() and abs(value) < _EXACT_INTEGERS
    return int(value) if is_whole else value
