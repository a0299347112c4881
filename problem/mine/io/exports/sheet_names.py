"""Names that Excel accepts for the trucks' sheets, whatever the trucks are called."""

import re
from collections.abc import Iterable

_LONGEST = 31  # in UTF-16 units
_KEPT_AT_THE_END = 6  # characters, as a truck's name ends with its number
_RESERVED = "History"
_FORBIDDEN = re.compile(r"[][:*?/\\\x00-\x1f]|^'|'$")


def sheet_names(trucks: Iterable[str], others: Iterable[str]) -> dict[str, str]:
    """No two are alike, nor like the other sheets' names, in any letter case."""
    taken = {name.casefold() for name in (*others, _RESERVED)}
    names = {}
    for truck in trucks:
        allowed = _FORBIDDEN.sub("_", truck)
        name, copy = _shortened(allowed), 1
        while name.casefold() in taken:
            copy += 1
            name = _shortened(f"({copy}) {allowed}")
        taken.add(name.casefold())
        names[truck] = name
    return names


def _shortened(name: str) -> str:
    start, end = name[:-_KEPT_AT_THE_END], name[-_KEPT_AT_THE_END:]
    while len(name.encode("utf-16-le")) > 2 * _LONGEST:
        start = start[:-1]
        name = f"{start}…{end}"
    return name
