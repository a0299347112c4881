"""A study's folder: one writer at a time, and only ever the runs of one study."""

import json
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from importlib.metadata import version
from pathlib import Path
from typing import Any

from islands.study.design import Cell, Configuration, Study
from islands.study.store import Store
from pitwolf.errors import named
from pitwolf.folders import check_writable, locked
from problem.errors import InputError
from problem.files import refuse_newer, write_atomically
from problem.tables.faults import warn

FORMAT = 1
RECORD, CELLS = "study.json", "cells"
_PARTS = ("problems", "configurations")

Record = dict[str, Any]


@contextmanager
def claimed(folder: Path) -> Iterator[Store]:
    """Be the only writer of a folder that is new, empty or a study's."""
    check_writable(folder)
    if any(folder.glob("[!.]*")) and not (folder / RECORD).exists():
        out = f"{named('out')} {folder}"
        raise InputError(f"{out} is not empty, and holds no study. Choose another folder")
    folder.mkdir(parents=True, exist_ok=True)
    with locked(folder):
        yield Store(folder / CELLS)


def record_study(folder: Path, study: Study, finished: Collection[Cell]) -> None:
    """Put the study on record, unless it has changed something that finished runs rest on."""
    record = _record_of(study)
    if (folder / RECORD).exists():
        earlier = _in_use(_read_record(folder / RECORD), finished)
        _refuse_changes(earlier, record, folder)
        if earlier["pitwolf"] != record["pitwolf"]:
            warn(str(folder), f"begun by pitwolf {earlier['pitwolf']}, whose runs may differ")
        # What the study no longer names stays on record, since its runs stay in the folder.
        record |= earlier | {part: record[part] | earlier[part] for part in _PARTS}
    write_atomically(folder / RECORD, f"{json.dumps(record, indent=2)}\n".encode())


def began_with_genes_only(folder: Path) -> bool:
    """Whether it holds a study without local search, as all did before there was any."""
    if not (folder / RECORD).is_file():
        return False
    configurations = _read_record(folder / RECORD)["configurations"].values()
    return not any("local_search" in facts for facts in configurations)


def labelled(digests: Mapping[str, str]) -> dict[str, str]:
    return {name: f"sha256:{digest}" for name, digest in digests.items()}


def _record_of(study: Study) -> Record:
    """All that a run's result depends on but its seed, with the defaults written out."""
    problems = {
        name: {"evaluations": evaluations, "objectives": evaluator.objective_names} | sources
        for name, (evaluator, evaluations, sources) in study.problems.items()
    }
    configurations = {name: _facts(each) for name, each in study.configurations.items()}
    record = {"problems": problems, "configurations": configurations}
    return {"format": FORMAT, "pitwolf": version("pitwolf"), **json.loads(json.dumps(record))}


def _facts(configuration: Configuration) -> Record:
    facts = configuration.description
    for file in configuration.strategy.files.values():
        facts |= labelled(file.digests())
    return facts


def _read_record(path: Path) -> Record:
    try:
        record = dict(json.loads(path.read_bytes()))
        refuse_newer(path, record["format"], FORMAT)
        return {"format": FORMAT, "pitwolf": record["pitwolf"]} | {
            part: {name: dict(facts) for name, facts in record[part].items()} for part in _PARTS
        }
    except InputError:
        raise
    except (ValueError, TypeError, KeyError, AttributeError):
        advice = f"Choose another {named('out')}"
        raise InputError(f"{path} is damaged, or is not a study's. {advice}") from None


def _in_use(record: Record, finished: Collection[Cell]) -> Record:
    """The rest is free to change, so that a policy whose every run failed can be mended."""
    used = {cell.problem for cell in finished}, {cell.configuration for cell in finished}
    return record | {
        part: {name: facts for name, facts in record[part].items() if name in names}
        for part, names in zip(_PARTS, used, strict=True)
    }


def _refuse_changes(earlier: Record, now: Record, folder: Path) -> None:
    changes = [
        f"{name}: {change}"
        for part in _PARTS
        for name, facts in now[part].items()
        for change in _changes(earlier[part].get(name, facts), facts)
    ]
    if changes:
        heading = f"the study has changed since the runs in {folder} were made"
        advice = "Undo the change, give what has changed a new name, or choose another"
        raise InputError("\n  ".join([heading, *changes]) + f"\n{advice} {named('out')}")


def _changes(then: Record, now: Record) -> Iterator[str]:
    for key in then | now:
        before, after = (json.dumps(facts.get(key), ensure_ascii=False) for facts in (then, now))
        if then.get(key) != now.get(key):
            is_digest = "sha256:" in before + after
            yield f"{key} has changed" if is_digest else f"{key} was {before} and is now {after}"
