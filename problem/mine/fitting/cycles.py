"""A log's cycles, and what is said about making a mine of them."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, field
from math import nan
from typing import NamedTuple, TypeVar

Key = TypeVar("Key")
Member = TypeVar("Member")

LONGEST_STAGE_MIN = 240
_ROWS_LISTED = 3


class Cycle(NamedTuple):
    """A truck drives empty to a shovel, is loaded, hauls and unloads. Unknown figures are nan."""

    row: int  # of the log
    truck: str
    shovel: str
    face: str
    dump: str
    shift: str = ""
    previous_dump: str = ""
    material: str = ""
    tonnes: float = nan
    start: float = nan  # minutes since 1970
    end: float = nan
    empty_min: float = nan
    queue_min: float = nan
    load_min: float = nan
    haul_min: float = nan
    unload_min: float = nan
    empty_km: float = nan
    haul_km: float = nan

    @property
    def minutes(self) -> float:
        """As many as it accounts for."""
        stages = self.empty_min, self.queue_min, self.load_min, self.haul_min, self.unload_min
        return total_min(stages)


@dataclass
class Notes:
    """Sentences for the user, who must know where the scenario is not simply the log."""

    repairs: list[str] = field(default_factory=list)
    assumptions: list[str] = field(default_factory=list)

    def leave_out(self, rows: Collection[int], why: str) -> None:
        if rows:
            first = ", ".join(map(str, sorted(rows)[:_ROWS_LISTED]))
            more = f" and {len(rows) - _ROWS_LISTED:,} more" if len(rows) > _ROWS_LISTED else ""
            which = f"Rows {first}{more} are" if len(rows) > 1 else f"Row {first} is"
            self.repairs.append(f"{which} left out: {why}.")


def total_min(stages: Iterable[float]) -> float:
    """Of those that can be times at all."""
    return sum(minutes for minutes in stages if 0 < minutes <= LONGEST_STAGE_MIN)


def grouped(members: Iterable[Member], key: Callable[[Member], Key]) -> dict[Key, list[Member]]:
    groups = defaultdict(list)
    for member in members:
        groups[key(member)].append(member)
    return dict(groups)
