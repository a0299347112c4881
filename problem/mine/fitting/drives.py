"""The distances and times of the drives in one direction, loaded or empty."""

from statistics import fmean, median
from typing import NamedTuple

from problem.mine.fitting.cycles import Cycle, Notes
from problem.mine.fitting.samples import sound_values

Ends = tuple[str, str]  # a face and a dump

_FEW = 5  # drives, which alone would let one faulty record make a short cut that every plan takes
_TOO_FAST = 3  # times the median speed


class Direction(NamedTuple):
    word: str
    dump: str  # this and the next two are fields of a cycle
    km: str
    minutes: str
    speed_key: str
    usual_kmh: float

    def ends(self, cycle: Cycle) -> Ends:
        return cycle.face, getattr(cycle, self.dump)


LOADED = Direction("loaded", "dump", "haul_km", "haul_min", "loaded_kmh", 20)
EMPTY = Direction("empty", "previous_dump", "empty_km", "empty_min", "empty_kmh", 30)


class Drives:
    """Those of a shift. Where it has few on a road, those of the `others` count too."""

    def __init__(
        self, way: Direction, cycles: list[Cycle], others: list[Cycle], notes: Notes
    ) -> None:
        self._way = way
        cycles = [cycle for cycle in cycles if getattr(cycle, way.dump)]
        speeds = [kmh for cycle in cycles if (kmh := self._kmh(cycle)) > 0]
        self.kmh = median(speeds) if speeds else way.usual_kmh
        self._km = sound_values(cycles, way.km, way.ends, notes, f"{way.word} distances")
        self.times = sound_values(cycles, way.minutes, way.ends, notes, f"{way.word} times")
        rare = {ends for ends in map(way.ends, cycles) if len(self.times.get(ends, ())) < _FEW}
        more = [cycle for cycle in cycles + others if way.ends(cycle) in rare]
        self._km |= sound_values(more, way.km, way.ends)
        # So few may all be wrong, and then only their speed gives them away.
        possible = (cycle for cycle in more if self._kmh(cycle) <= _TOO_FAST * self.kmh)
        self._minutes = {ends: own for ends, own in self.times.items() if ends not in rare}
        self._minutes |= sound_values(possible, way.minutes, way.ends)
        if not speeds:
            lacks = "times" if self._km else "distances" if self._minutes else "drives"
            notes.assumptions.append(
                f"{way.speed_key}: {self.kmh:g}, which stands in for the {way.word} {lacks} that "
                "the log lacks."
            )

    def km(self, ends: Ends) -> float | None:
        if ends in self._km:
            return median(self._km[ends])  # a mean would count detours
        return fmean(self._minutes[ends]) * self.kmh / 60 if ends in self._minutes else None

    def minutes(self, ends: Ends) -> float | None:
        return fmean(self._minutes[ends]) if ends in self._minutes else None

    def _kmh(self, cycle: Cycle) -> float:
        km, minutes = getattr(cycle, self._way.km), getattr(cycle, self._way.minutes)
        return float(60 * km / minutes) if km > 0 and minutes > 0 else 0.0
