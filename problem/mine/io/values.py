"""Reading a cell as what its key calls for, in the key's own unit."""

import re
from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from math import inf
from typing import Any, NamedTuple

from problem.mine.io.checks import BATTERY_LEVELS, GRADE_KEYS
from problem.mine.io.headings import meant_by
from problem.mine.io.ranges import Midpoint
from problem.mine.io.schema import MOMENTS, UNITS, keywords, value_type
from problem.mine.kpis import KPIS
from problem.tables.cells import (
    CellError,
    DecimalMark,
    as_boolean,
    as_keyword,
    as_names,
    as_quantity,
    as_text,
)
from problem.tables.faults import Faults, shown
from problem.tables.keys import Heading, Key
from problem.tables.records import Record
from problem.tables.spelling import as_key
from problem.tables.times import as_clock, as_duration
from problem.tables.units import MONEY, currency_in, factors, is_same_currency

READ_FIRST = ("currency", "power", "battery_kwh")  # other keys' units depend on these

# Any other is usually under an hour.
_USUALLY_UNDER_MIN = {"shift_min": inf, "minutes": 180, "maintenance_min": 180, "repair_min": 180}
_NO_USUAL_UNIT = ("shift_min", "rate_t_per_min")
_EASILY_MISTAKEN = re.compile("min|km|/h")  # for seconds or metres, whereas tonnes are tonnes


class Clock(NamedTuple):
    """A time of day that has yet to be placed in the shift."""

    minutes: float  # after midnight


class Cell(NamedTuple):
    """A value, with all that bears on its meaning."""

    table: str
    key: Key
    record: Record
    mark: DecimalMark | None
    entry: Mapping[str, Any]  # the record's keys that have been read so far

    @property
    def heading(self) -> Heading:
        return self.record.headings.get(self.key, Heading(self.key))


class ValueReader:
    """For one scenario, all of which must be in one currency, and in one unit for each element."""

    def __init__(self, faults: Faults) -> None:
        self._faults = faults
        self._currency = ""
        self._grade_units: dict[str, str] = {}
        self._doubted: set[tuple[str, Key]] = set()

    def read(self, cell: Cell) -> object:
        name, value = cell.key[0], cell.record.values[cell.key]
        wanted = value_type(cell.table, name)
        if name == "objectives":
            return _objectives(value)
        if name == "start_time":
            return value  # the scenario's class reads it
        if name == "currency":
            self._currency = as_text(value)
        if name in GRADE_KEYS and len(cell.key) == 1:
            raise CellError(f"{shown(value)} needs its element, as in {name} = {{ fe = 31 }}")
        if wanted == "keyword":
            word = meant_by(as_text(value), "keywords") or value
            return as_keyword(word, keywords(cell.table, name))
        if wanted == "number":
            return self._number(value, cell)
        return {"text": as_text, "names": as_names, "boolean": as_boolean}[wanted](value)

    def _number(self, value: object, cell: Cell) -> object:
        name = cell.key[0]
        if isinstance(value, Midpoint):
            return float(sum(self._grade(end, cell) for end in value) / 2)
        if name in GRADE_KEYS:
            return float(self._grade(value, cell))
        if name in MOMENTS and (minutes := as_clock(value)) is not None:
            return Clock(minutes)
        is_time = UNITS.get(name) == ("min",)
        if (
            is_time
            and (minutes := as_duration(value, _USUALLY_UNDER_MIN.get(name, 60))) is not None
        ):
            return minutes
        number, unit = as_quantity(value, cell.mark)
        unit = unit or self._unit_of_heading(number, cell)
        return self._converted(number, unit, cell) if unit else float(number)

    def _grade(self, value: object, cell: Cell) -> Decimal:
        """Grades are not converted, as those without a unit could be in any."""
        number, unit = as_quantity(value, cell.mark)
        if unit := unit or cell.heading.unit or "":
            kinds = [kind for kind in UNITS["grade"] if 1 in factors(unit, kind)]
            if not kinds:
                raise CellError(f"{shown(unit)} is not a grade's unit; use % or g/t, or none")
            kind = "%" if "%" in kinds else "g/t"
            first = self._grade_units.setdefault(cell.key[1].casefold(), kind)
            if kind != first:
                same = number.scaleb(4 if kind == "%" else -4).normalize()
                raise CellError(
                    f"this element's other grades are in {first}; write {same:f} {first}"
                )
        return number

    def _unit_of_heading(self, number: Decimal, cell: Cell) -> str:
        """That of a bare number, or nothing for the key's own."""
        name, (_, unit, aside) = cell.key[0], cell.heading
        if unit or name not in UNITS or not number.is_finite():
            return unit or ""
        sizes, own = _sizes(aside, cell) if aside else (), UNITS[name][0].removeprefix(MONEY)
        if unit == "" and sizes:
            return aside
        if sizes not in ((), (1,)):
            # Files that were read so before must keep their meaning.
            self._doubt(
                cell,
                f"{name} is read as it stands, although it is marked {aside}; put the unit in its "
                f"name or its cells, as '{number:f} {aside}' is {_times(number, sizes[0]):g}",
            )
        elif unit == "" and name in _NO_USUAL_UNIT:
            raise CellError(f"{number:f} needs a unit, such as {own}, here or in its heading")
        elif unit == "" and _EASILY_MISTAKEN.search(own):
            self._doubt(
                cell, f"the heading of {name} has no unit, so its numbers are read in {own}"
            )
        return ""

    def _doubt(self, cell: Cell, message: str) -> None:
        """Once a column."""
        if (cell.table, cell.key) not in self._doubted:
            self._doubted.add((cell.table, cell.key))
            self._faults.doubt(cell.record.place_of(cell.key), message)

    def _converted(self, number: Decimal, unit: str, cell: Cell) -> float:
        name, sizes = cell.key[0], _sizes(unit, cell)
        typed = f"'{number:g} {unit[:40]}'"
        if not sizes:
            raise CellError(f"{typed} {_why_not(unit, cell)}")
        if len(sizes) > 1:
            either = " or ".join(f"{_times(number, size):g}" for size in sizes)
            raise CellError(f"{typed} could make {name} {either}; write the one that you mean")
        if money := currency_in(unit):
            self._currency = self._currency or money
            if not is_same_currency(money, self._currency):
                raise CellError(f"{typed} is not in the scenario's currency, {self._currency}")
        return _times(number, sizes[0])


def _units(cell: Cell) -> tuple[str, ...]:
    if cell.key[0] in ("loaded_per_km", "empty_per_km"):
        return ("l/km", "l") if cell.entry.get("power") == "diesel" else ("kWh/km", "kWh")
    return UNITS.get(cell.key[0], ())


def _sizes(unit: str, cell: Cell) -> tuple[Fraction, ...]:
    """What one of this unit may be worth in the key's own."""
    for wanted in _units(cell):
        if sizes := factors(unit, wanted):
            if wanted != "%":
                return sizes
            whole = cell.entry.get("battery_kwh", 0) if cell.key[0] in BATTERY_LEVELS else 1
            if isinstance(whole, float | int) and 0 < whole < inf:
                return (sizes[0] * Fraction(str(whole)) / 100,)
    return ()


def _why_not(unit: str, cell: Cell) -> str:
    if cell.key[0] in BATTERY_LEVELS and factors(unit, "%"):
        return "needs a battery_kwh to be a share of"
    own = next(iter(_units(cell)), "%")
    if own in ("%", "pcs"):
        return "is not a plain number"
    return f"cannot be converted to {own.replace(MONEY, 'money')}"


def _times(number: Decimal, size: Fraction) -> float:
    return float(number * size.numerator / size.denominator)


def _objectives(cell: object) -> list[str]:
    """From a list, or from text such as `cost, wait_min` or `["cost", "wait_min"]`."""
    text = ",".join(map(as_text, cell if isinstance(cell, list) else [cell]))
    names: list[str] = []
    for part in re.split("[,;|\uff0c\u3001]", text):
        words = [part] if as_key(part) in KPIS else part.split()
        names += filter(None, map(as_key, words))
    return names
