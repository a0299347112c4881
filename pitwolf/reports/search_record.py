"""How the search went, from history.csv, migrations.csv and origins.csv."""

import csv
from collections import Counter, defaultdict
from collections.abc import Iterator
from math import ceil
from pathlib import Path
from typing import Any

from pitwolf.figures import finite
from pitwolf.reports.measures import objective_keys
from pitwolf.run_files import BRED, HISTORY, MIGRATIONS, ORIGINS
from pitwolf.runs import Run
from problem.errors import InputError

_MOST_POINTS = 200  # on one island's curve
_MOST_POINTS_IN_ALL = 10_000

Row = dict[str, str]


def search_record(run: Run, folder: Path) -> dict[str, Any]:
    columns = _curves(run)
    path = folder / HISTORY
    try:
        islands = _islands(path, columns)
        path = folder / MIGRATIONS
        flows = _flows(path)
        path = folder / ORIGINS
        origins = _origins(path) if path.exists() else {}
    except (OSError, KeyError, ValueError, TypeError, csv.Error) as error:
        raise InputError(f"{path} is missing or damaged: {error}") from error
    moves = Counter(move for _, _, move in origins.values())
    return {
        "islands": islands,
        "flows": flows,
        "count": len(run.record["settings"]["islands"]),
        "origins": origins,
        "moves": moves.most_common() if set(moves) != {BRED} else [],
    }


def _curves(run: Run) -> dict[str, str]:
    """What to draw for each island, and its column in history.csv."""
    if not run.rows:
        return {"least_violation": "least_violation"}
    names = zip(objective_keys(run), run.objectives, strict=True)
    bests = {key: f"best_{name}" for key, name in names}
    return {"hypervolume": "hypervolume"} | bests if len(bests) > 1 else bests


def _islands(path: Path, columns: dict[str, str]) -> list[dict[str, Any]]:
    rows_by_island = Counter(int(row["island"]) for row in _rows(path))
    points = max(min(_MOST_POINTS, _MOST_POINTS_IN_ALL // max(len(rows_by_island), 1)), 2)
    seen: Counter[int] = Counter()
    kept = defaultdict(list)
    for row in _rows(path):
        number = int(row["island"])
        count = rows_by_island[number]
        if seen[number] % ceil(count / points) == 0 or seen[number] == count - 1:
            kept[number].append(row)
        seen[number] += 1
    return [_island(number, kept[number], columns) for number in sorted(kept)]


def _island(number: int, rows: list[Row], columns: dict[str, str]) -> dict[str, Any]:
    return {
        "number": number,
        "algorithm": ", ".join(dict.fromkeys(row["algorithm"] for row in rows)),
        "on_front": int(rows[-1]["in_archive"]),
        "evaluations": [int(row["evaluations"]) for row in rows],
        "curves": {
            curve: [finite(float(row[column] or "nan")) for row in rows]
            for curve, column in columns.items()
            if column in rows[0]
        },
    }


def _flows(path: Path) -> list[dict[str, int]]:
    sent: Counter[tuple[int, int]] = Counter()
    accepted = sent.copy()
    for row in _rows(path):
        edge = int(row["source"]), int(row["destination"])
        sent[edge] += 1
        accepted[edge] += row["fate"] == "accepted"
    return [
        {"source": edge[0], "destination": edge[1], "sent": sent[edge], "accepted": accepted[edge]}
        for edge in sorted(sent)
    ]


def _origins(path: Path) -> dict[int, tuple[str, str, str]]:
    """By id. A file from before local search has no moves, and no island for a polished plan."""
    origins = {}
    for row in _rows(path):
        move = row.get("move") or (BRED if row["island"] else row["algorithm"])
        origins[int(row["id"])] = row["island"], row["algorithm"], move
    return origins


def _rows(path: Path) -> Iterator[Row]:
    """One at a time, since a long run's logs are large."""
    with path.open(encoding="utf-8-sig", newline="") as file:
        yield from csv.DictReader(file)
