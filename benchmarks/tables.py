"""Markdown tables."""

from collections.abc import Iterable, Mapping, Sequence
from statistics import median


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = (header, ["---"] * len(header), *rows)
    return "\n".join(f"| {' | '.join(map(str, cells))} |" for cells in lines)


def spread_table(runs: Sequence[Mapping[str, float]], decimals: int = 2) -> str:
    """A row for each figure, over the runs."""
    rows = (
        (name, *(f"{pick(run[name] for run in runs):,.{decimals}f}" for pick in (median, min, max)))
        for name in runs[0]
    )
    return table(("", "median", "least", "most"), rows)
