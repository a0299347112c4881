"""The keys that a table may have, and recognising them in a header."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from typing import TypeVar

from problem.errors import suggestion
from problem.tables.faults import Faults, shown
from problem.tables.spelling import as_key, nearest, tidy

Key = tuple[str, ...]  # ("ore_t",), or ("grade", "fe") for the column grade.fe
Position = TypeVar("Position")


@dataclass(frozen=True)
class Keys:
    plain: Collection[str]
    grouped: Collection[str] = ()  # those that take a column for each member, as grade.fe
    elsewhere: Mapping[str, str] = field(default_factory=dict)  # where other tables' keys belong
    allows_others: bool = False

    def find(self, heading: object) -> Key | None:
        if not isinstance(heading, str):
            return None
        if as_key(heading) in self.plain:
            return (as_key(heading),)
        group, _, member = heading.partition(".") if "." in heading else heading.rpartition(" ")
        if as_key(group) in self.grouped and tidy(member):
            # In GRADE.FE the capitals are the header's style; in grade.Fe they are the member's.
            return as_key(group), tidy(member if group.islower() else member.lower())
        return None

    def guess(self, heading: object) -> Key | None:
        """The key that a heading is, or is probably a slip for."""
        group, dot, member = str(heading).partition(".")
        meant = nearest(as_key(group), self.grouped if dot else self.plain)
        return self.find(heading) or (self.find(meant + dot + member) if meant else None)

    def match(
        self, headings: Iterable[tuple[Position, object, str]], faults: Faults
    ) -> dict[Position, Key]:
        """The key for each (position, heading, place), reporting unknown and repeated ones."""
        found: dict[Key, Position] = {}
        unknown = []
        for position, heading, place in headings:
            key = self.find(heading)
            if key in found:
                faults.add(place, f"{shown(heading)} is given twice")
            elif key:
                found[key] = position
            elif not str(heading).startswith("#"):
                unknown.append((position, heading, place))
        for position, heading, place in unknown:
            meant = self.guess(heading)
            is_slip = meant is not None and meant not in found
            if is_slip or not self.allows_others:
                faults.add(place, f"unknown key {shown(heading)}; {self._hint(str(heading))}")
            if meant and is_slip:
                found[meant] = position  # so that one slip does not bring a fault in every row
        return {position: key for key, position in found.items()}

    def _hint(self, heading: str) -> str:
        key = as_key(heading)
        if key in self.grouped:
            return f"it needs the name of what it measures, as in {key}.fe"
        if key in self.elsewhere and not nearest(key, self.plain):
            return f"it belongs {self.elsewhere[key]}"
        member = heading.partition(".")[2] or (key.rpartition("_")[2] if "_" in key else "fe")
        return suggestion(heading, [*self.plain, *(f"{group}.{member}" for group in self.grouped)])
