"""What each truck is called. It works on a scenario's `trucks` as plain mappings."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

from problem.mine.limits import MOST_TRUCKS

Types = Sequence[Mapping[str, Any]]


def unit_names(types: Types, singles: Collection[str] | None = None) -> list[list[str]]:
    """By type: its `units`, or else numbers after its name. `singles` have no number."""
    singles = single_types(types) if singles is None else singles

    def numbered(name: str, count: int) -> list[str]:
        return [name] if name in singles else [f"{name}-{n + 1}" for n in range(count)]

    return [
        list(own.get("units") or numbered(own["name"], min(int(own["count"]), MOST_TRUCKS)))
        for own in types
    ]


def single_types(types: Types) -> set[str]:
    """Those whose one truck goes by the type's name, since no numbered truck can have it."""
    names = {own["name"] for own in types}
    singles = (own["name"].rpartition("-") for own in types if own["count"] == 1)
    return {"".join(parts) for parts in singles if not (parts[0] in names and parts[2].isdigit())}
