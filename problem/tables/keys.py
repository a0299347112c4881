"""The keys that a table may have, and recognising them in a header."""

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple, TypeVar

from problem.tables.faults import Faults, shown
from problem.tables.spelling import as_key, is_typo, nearest, tidy
from problem.tables.units import is_unit

Key = tuple[str, ...]  # ("ore_t",), or ("grade", "fe") for the column grade.fe
Position = TypeVar("Position")

_NOTES = {
    *("note", "notes", "remark", "remarks", "comment", "comments", "description"),
    *("备注", "说明", "序号"),
}


class Heading(NamedTuple):
    key: Key
    unit: str | None = None  # None for the one in the key's name, and empty if it names none
    aside: str = ""  # a unit that stands near it, as in a column of units


@dataclass(frozen=True)
class Keys:
    plain: Collection[str]
    grouped: Collection[str] = ()  # those that take a column for each member, as grade.fe
    elsewhere: Mapping[str, str] = field(default_factory=dict)  # where other tables' keys belong
    allows_others: bool = False
    in_other_words: Callable[[str], Heading | None] = lambda _: None

    def read(self, heading: object) -> Heading | None:
        if key := self.exactly(heading):
            return Heading(key, aside="%" if len(key) == 1 and "%" in str(heading) else "")
        is_heading = isinstance(heading, str) and not heading.startswith("#")
        return self.in_other_words(str(heading)) if is_heading else None

    def find(self, heading: object) -> Key | None:
        return found.key if (found := self.read(heading)) else None

    def exactly(self, heading: object) -> Key | None:
        """The key that the heading names in the key's own words."""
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
    ) -> dict[Position, Heading]:
        """What each (position, heading, place) is, reporting unknown and repeated ones."""
        found: dict[Key, tuple[Position, Heading]] = {}
        unknown = []
        for position, text, place in headings:
            heading = self.read(text)
            if heading and heading.key in found:
                again = "" if self.exactly(text) else f" is {'.'.join(heading.key)}, which"
                faults.add(place, f"{shown(text)}{again} is given twice")
            elif heading:
                found[heading.key] = position, heading
            elif not str(text).startswith("#"):
                unknown.append((position, text, place))
        for position, text, place in unknown:
            meant = self.guess(text)
            is_slip = meant is not None and meant not in found
            if not self.allows_others and _NOTES & {*as_key(str(text)).split("_")}:
                faults.doubt(
                    place, f"{shown(text)} is not read; start it with # to mark it as notes"
                )
            elif is_slip or not self.allows_others:
                faults.add(place, f"unknown key {shown(text)}; {self.hint(str(text))}")
            if meant and is_slip:  # so that one slip does not bring a fault in every row
                found[meant] = position, Heading(meant)
        return dict(found.values())

    def hint(self, heading: str) -> str:
        """Names a key only if the value could stay as it is under that key."""
        group, dot, member = heading.partition(".")
        key, known = as_key(group), [*self.plain, *self.grouped]
        if key in self.elsewhere and key not in known:
            return f"it belongs {self.elsewhere[key]}"
        words = {word for other in (*known, *self.elsewhere) for word in other.split("_")}
        words |= set(filter(is_unit, key.split("_")))
        if meant := nearest(key, (other for other in known if is_typo(key, other, words))):
            return f"did you mean {meant + dot + member if meant in self.grouped else meant!r}?"
        return f"choose from {', '.join(dict.fromkeys(known))}"
