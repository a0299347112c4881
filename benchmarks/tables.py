"""Markdown tables, and the rows that set a figure against its target."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple


class Target(NamedTuple):
    what: str
    measured: str
    wanted: str
    is_met: bool


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = (header, ["---"] * len(header), *rows)
    return "\n".join(f"| {' | '.join(map(str, cells))} |" for cells in lines)


def targets_table(*targets: Target) -> str:
    rows = ((*target[:3], "met" if target.is_met else "missed") for target in targets)
    return table(("what", "measured", "target", "result"), rows)
