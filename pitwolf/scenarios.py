"""A mine before any search: reading it, changing it and writing it."""

from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from pydantic import BaseModel, ValidationError

from pitwolf.errors import named
from problem.errors import InputError, suggestion
from problem.mine.io.catalogue import load_scenario, template_mine
from problem.mine.io.scenarios import refuse_to_overwrite, write_scenario
from problem.mine.scenario import Scenario


def open_scenario(scenario: Scenario | str | Path) -> Scenario:
    """A built-in mine, the scenario at a path, or a checked copy of one made in code."""
    if isinstance(scenario, Scenario):
        return _validated(_given(scenario))  # pydantic's model_copy checks nothing
    if not isinstance(scenario, str | PathLike):
        raise InputError(f"a scenario is a name, a path or a Scenario, not {type(scenario)}")
    return load_scenario(scenario)


def vary(scenario: Scenario | str | Path, /, **changes: Any) -> Scenario:
    """A checked copy of a scenario, with some of its keys changed.

    changes: a value replaces the old one, as in `shift_min=600`, and a list replaces a table.
        A dict changes only what it names, as in `trucks={"EV58": {"count": 12}}`.
        A road is named by `(face, dump)`, and a tariff by `(start_min, end_min)`.
    """
    return _validated(_changed(_given(open_scenario(scenario)), _given(changes), "the scenario"))


def init(path: str | Path, *, force: bool = False, lang: str = "en") -> Scenario:
    """Write a small example mine with every key explained, as `convert` would, and return it.

    lang: "en", or "zh" for headings and explanations in Chinese.
    """
    return _write(template_mine(), Path(path), force=force, explain=True, lang=lang)


def convert(source: Scenario | str | Path, target: str | Path, *, force: bool = False) -> Scenario:
    """Check a scenario, write it in another form, and return it.

    target: a .toml file, an .xlsx workbook, or a folder for CSV files.
    force: whether to replace what is there.
    """
    return _write(open_scenario(source), Path(target), force=force, explain=False)


def _write(
    scenario: Scenario, path: Path, *, force: bool, explain: bool, lang: str = "en"
) -> Scenario:
    if not force:
        refuse_to_replace(path)
    write_scenario(scenario, path, explain=explain, lang=lang)
    return scenario


def refuse_to_replace(path: Path, *, with_notes: bool = False) -> None:
    try:
        refuse_to_overwrite(path, with_notes=with_notes)
    except InputError as error:
        advice = f"pass {named('force=True')}"
        raise InputError(str(error).replace("pass --force", advice)) from None


def _given(value: Any) -> Any:
    """As plain dicts and lists, without the keys that were left to their defaults."""
    if isinstance(value, BaseModel):
        given, fields = value.model_fields_set, type(value).model_fields
        value = {k: v for k, v in vars(value).items() if k in given or v != fields[k].default}
    if isinstance(value, Mapping):
        return {key: _given(member) for key, member in value.items()}
    return list(map(_given, value)) if isinstance(value, list | tuple) else value


def _changed(old: Any, new: Any, table: str) -> Any:
    if not isinstance(new, dict) or not isinstance(old, dict | list):
        return new
    if isinstance(old, dict):
        if table == "trucks" and new.get("units"):  # they are counted afresh
            old = {key: value for key, value in old.items() if key != "count"}
        return old | {key: _changed(old.get(key), value, key) for key, value in new.items()}
    names = [_name_of(entry) for entry in old]
    for name in new:
        if name not in names:
            raise InputError(f"{table} has no {name!r}; {suggestion(str(name), map(str, names))}")
    entries = zip(names, old, strict=True)
    return [_changed(entry, new.get(name, entry), table) for name, entry in entries]


def _name_of(entry: Any) -> Any:
    if not isinstance(entry, dict):
        return entry
    ends = ("face", "dump") if "face" in entry else ("start_min", "end_min")
    return entry.get("name") or entry.get("where") or tuple(entry[end] for end in ends)


def _validated(tables: dict[str, Any]) -> Scenario:
    try:
        return Scenario.model_validate(tables)
    except ValidationError as failure:
        faults = (
            f"{'.'.join(map(str, fault['loc']))} {fault['input']!r:.80}: {fault['msg']}"
            if fault["loc"]
            else fault["msg"].removeprefix("Value error, ")
            for fault in failure.errors()
        )
        raise InputError("\n  ".join(["the scenario is not valid", *faults])) from None
