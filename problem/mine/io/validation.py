"""Turning a draft into a scenario, or into a list of all its faults and where they stand."""

from collections.abc import Mapping
from math import nan
from typing import Any

from pydantic import ValidationError

from problem.errors import InputError
from problem.mine.io.advice import advice
from problem.mine.io.checks import GRADE_KEYS, Location, conflicts
from problem.mine.io.draft import REPORTED, Draft, Entries
from problem.mine.io.interpretation import interpret
from problem.mine.io.schema import LISTS, SECTIONS, SETTINGS, TOP, fields
from problem.mine.scenario import FORMAT, Scenario
from problem.tables.faults import shown

_MESSAGES = {
    "greater_than": "{value} must be above {gt}",
    "greater_than_equal": "{value} must be at least {ge}",
    "less_than_equal": "{value} must be at most {le}",
    "finite_number": "{value} must be a finite number; for no limit, leave it out",
    "int_from_float": "{value} must be a whole number",
    "int_parsing_size": "{value} is too large",
    "string_too_short": "the name is empty",
    "string_too_long": "{value} is longer than the limit of {max_length} characters",
    "too_long": "{actual_length} entries are more than the limit of {max_length}",
    "literal_error": "{value} must be {expected}",
    "value_error": "{error}",
}


def validate(draft: Draft) -> Scenario:
    entries = interpret(draft)
    _refuse_newer_format(entries, draft)
    try:
        scenario = Scenario.model_validate(_document(entries))
    except ValidationError as failure:
        _report(failure, entries, draft)
        draft.faults.raise_any()
        raise
    draft.faults.raise_any()
    for location, message in advice(scenario):
        draft.faults.doubt(_place(draft, location), message)
    return scenario


def _refuse_newer_format(entries: Entries, draft: Draft) -> None:
    """Alone, because its other faults may be none in the version that wrote it."""
    version = entries.get(TOP, [{}])[0].get("format")
    if isinstance(version, float) and version > FORMAT:
        raise InputError(
            f"{_place(draft, ('format',))}: format {shown(version)} is newer than this pitwolf "
            f"reads, which is {FORMAT}; upgrade pitwolf"
        )


def _document(entries: Entries) -> dict[str, Any]:
    document: dict[str, Any] = dict(entries.get(TOP, [{}])[0])
    document |= {table: entries[table][0] for table in SECTIONS if table in entries}
    return document | {table: entries[table] for table in LISTS if table in entries}


def _report(failure: ValidationError, entries: Entries, draft: Draft) -> None:
    # With the defaults in and the faulty values out, the entries are what `conflicts` takes.
    usable = {table: [_defaults(table) | row for row in rows] for table, rows in entries.items()}
    usable.setdefault(TOP, [_defaults(TOP)])
    for error in failure.errors():
        location = error["loc"]
        if not location:  # the model's own call of `conflicts`
            continue
        table, index, key = _split(location)
        if error["input"] is not REPORTED and table not in draft.unreadable:
            draft.faults.add(_place(draft, location), _message(error, draft))
        if key[1:] and key[0] in GRADE_KEYS:
            usable[table][index][key[0]][key[1]] = nan  # the element is still there
        elif key:
            usable[table][index].pop(key[0], None)
    for location, message in conflicts(_document(usable)):
        draft.faults.add(_place(draft, location), message)


def _defaults(table: str) -> dict[str, Any]:
    return {key: field.default for key, field in fields(table).items() if not field.is_required()}


def _split(location: Location) -> tuple[str, int, tuple[str, ...]]:
    """The table, the entry's index and the key. The key is empty for a whole table."""
    first, *rest = location
    if first in LISTS:
        return str(first), int(rest[0]) if rest else 0, tuple(map(str, rest[1:3]))
    if first in SETTINGS:
        return str(first), 0, tuple(map(str, rest))
    return TOP, 0, (str(first),)


def _place(draft: Draft, location: Location) -> str:
    name, index, key = _split(location)
    if name not in draft.tables:
        return draft.place
    table = draft.tables[name]
    if not key:
        return table.place
    record = table.records[index]
    # An element may be spelled in another letter case here than in the rest of the scenario.
    alike = (each for each in record.labels if str(each).casefold() == str(key).casefold())
    return record.place_of(next(alike, key if key[0] in GRADE_KEYS else key[:1]))


def _message(error: Mapping[str, Any], draft: Draft) -> str:
    table, _, key = _split(error["loc"])
    if error["type"] == "missing":
        if table not in draft.tables:
            return f"the table {table} is missing" + (f", with its {key[0]}" if key else "")
        meaning = "" if key == ("name",) else f" {fields(table)[key[0]].description}"
        return f"{key[0]} is missing.{meaning}"
    context = error.get("ctx", {}).items()
    details = {name: shown(value) if isinstance(value, float) else value for name, value in context}
    template = _MESSAGES.get(error["type"], "{value}: {message}")
    return template.format(value=shown(error["input"]), message=error["msg"], **details)
