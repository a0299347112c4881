"""A scenario's tables, as one shift of a log measures them."""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Mapping
from itertools import pairwise
from math import ceil
from statistics import fmean, median
from typing import Any

from problem.mine.fitting import fleet
from problem.mine.fitting.cycles import Cycle, Notes, grouped
from problem.mine.fitting.drives import EMPTY, LOADED, Drives, Ends
from problem.mine.fitting.places import materials
from problem.mine.fitting.samples import WILD, overall_mean, sound_values, spread
from problem.mine.scenario import Noise, Scenario

Entry = dict[str, Any]

_USUAL_LOAD_MIN, _USUAL_UNLOAD_MIN = 3.0, 1.0
_BAYS_SUFFICE = 0.95  # for this share of the unloads; the rest may overlap by a faulty time
_OVERLAP_MIN = 0.05  # of two times that are only rounded


class Site:
    """All that does not depend on how long the shift lasts, or on how long its trucks stand."""

    def __init__(self, cycles: list[Cycle], others: list[Cycle], notes: Notes) -> None:
        self._cycles, self._notes = cycles, notes
        self._payload_t = fleet.payloads(cycles, notes)
        self._is_mixed = len({*self._payload_t.values()}) > 1
        self._materials = materials(cycles, notes)
        self._loads = sound_values(cycles, "load_min", self._loading, notes, "load times")
        self._unloads = sound_values(cycles, "unload_min", _dump, notes, "unload times")
        self._loaded = Drives(LOADED, cycles, others, notes)
        self._empty = Drives(EMPTY, cycles, others, notes)
        self._faces, self._roads = self._fitted_faces(), self._fitted_roads()
        self._shovels, self._dumps = self._fitted_shovels(), self._fitted_dumps()
        self._noise = self._fitted_noise()
        notes.assumptions += fleet.ASSUMED_ENERGY
        notes.assumptions.append("grade: none, so a plan may change the blend that a dump gets.")

    def scenario(self, shift_min: float, stop_min: Mapping[str, float], **top: str) -> Scenario:
        """`stop_min` is by truck."""
        speeds = {"loaded_kmh": round(self._loaded.kmh, 1), "empty_kmh": round(self._empty.kmh, 1)}
        trucks = fleet.truck_types(self._payload_t, stop_min, speeds)
        hauled = set(map(LOADED.ends, self._cycles))
        tables = {
            "shift_min": shift_min,
            "objectives": ("cost", "trucks"),
            "prices": fleet.ASSUMED_PRICES,
            "noise": self._noise,
            "faces": self._faces,
            "shovels": [self._for_its_trucks(shovel, trucks) for shovel in self._shovels],
            "dumps": self._dumps,
            # A road that was only driven empty must not open a new place to take the face's rock.
            "roads": [
                road if ends in hauled else road | {"haul_min": shift_min}
                for ends, road in self._roads.items()
            ],
            "trucks": trucks,
        }
        return Scenario.model_validate(top | tables)

    def _loading(self, cycle: Cycle) -> tuple[str, float]:
        return cycle.shovel, self._payload_t[cycle.truck]

    def _tonnes(self, cycles: list[Cycle]) -> float:
        return round(sum(self._payload_t[cycle.truck] for cycle in cycles), 1)

    def _fitted_faces(self) -> list[Entry]:
        # Unlike trucks seldom add up to an exact tonnage.
        leeway_t = max(self._payload_t.values()) * self._is_mixed
        faces, start_km = [], self._start_km()
        for name, own in sorted(grouped(self._cycles, lambda cycle: cycle.face).items()):
            by_material = grouped(own, lambda cycle: f"{self._materials[cycle.dump]}_t")
            dug = {key: round(self._tonnes(c) + leeway_t, 1) for key, c in by_material.items()}
            faces.append({"name": name, "ore_t": 0, **dug, "start_km": start_km})
        return faces

    def _start_km(self) -> float:
        """The same for every face, since a log does not say where the trucks were parked."""
        firsts = (cycle for cycle in self._cycles if not cycle.previous_dump)
        longest = WILD * median(max(0, cycle.haul_min, cycle.empty_min) for cycle in self._cycles)
        minutes = [cycle.empty_min for cycle in firsts if 0 <= cycle.empty_min <= longest]
        return round(fmean(minutes or [0]) * self._empty.kmh / 60, 2)

    def _fitted_shovels(self) -> list[Entry]:
        if not self._loads:
            self._notes.assumptions.append(f"load_min: {_USUAL_LOAD_MIN:g}, as the log has none.")
        usual = overall_mean(self._loads) if self._loads else _USUAL_LOAD_MIN
        shovels = []
        for name, own in sorted(grouped(self._cycles, lambda cycle: cycle.shovel).items()):
            loads = Counter(map(self._loading, own))
            minutes = sum(n * fmean(self._loads.get(like, [usual])) for like, n in loads.items())
            pace = {"load_min": round(minutes / len(own), 3)}
            if self._is_mixed:
                pace = {"rate_t_per_min": round(self._tonnes(own) / minutes, 3)}
            shovels.append({"name": name, "face": own[0].face, **pace})
        return shovels

    def _for_its_trucks(self, shovel: Entry, trucks: list[Entry]) -> Entry:
        """Only for the sizes that it loaded."""
        sizes = {self._payload_t[c.truck] for c in self._cycles if c.shovel == shovel["name"]}
        names = [truck["name"] for truck in trucks if truck["payload_t"] in sizes]
        return shovel if len(names) == len(trucks) else shovel | {"trucks": names}

    def _fitted_dumps(self) -> list[Entry]:
        if not self._unloads:
            self._notes.assumptions.append(
                f"unload_min: {_USUAL_UNLOAD_MIN:g}, as the log has none."
            )
        if not any(map(_is_unload_timed, self._cycles)):
            self._notes.assumptions.append("bays: 1, as the log does not say when trucks unloaded.")
        usual = overall_mean(self._unloads) if self._unloads else _USUAL_UNLOAD_MIN
        return [
            {
                "name": name,
                "material": self._materials[name],
                "min_t": self._tonnes(own),
                "unload_min": round(fmean(self._unloads.get(name, [usual])), 3),
                "bays": _bays(own),
            }
            for name, own in sorted(grouped(self._cycles, _dump).items())
        ]

    def _fitted_roads(self) -> dict[Ends, Entry]:
        """Those that a truck drove, either way."""
        driven = set(map(LOADED.ends, self._cycles))
        for own in grouped(self._cycles, lambda cycle: cycle.truck).values():
            driven |= {(cycle.face, before.dump) for before, cycle in pairwise(own)}
        known = {ends: self._loaded.km(ends) or self._empty.km(ends) for ends in sorted(driven)}
        usual_km = median([km for km in known.values() if km] or [0])
        if unknown := [" to ".join(ends) for ends, km in known.items() if not km]:
            self._notes.assumptions.append(
                f"km: the median, {usual_km:.1f}, where no figure is sound: {'; '.join(unknown)}."
            )
        roads = {}
        for ends, km in known.items():
            figures = {
                "km": km or usual_km,
                "return_km": self._empty.km(ends),
                "haul_min": self._loaded.minutes(ends),
                "return_min": self._empty.minutes(ends),
            }
            rounded = {key: round(value, 3) for key, value in figures.items() if value is not None}
            roads[ends] = {"face": ends[0], "dump": ends[1], **rounded}
        return roads

    def _fitted_noise(self) -> Entry:
        measured = {
            "load_cv": spread(*self._loads.values(), *self._unloads.values()),
            "travel_cv": spread(*self._loaded.times.values(), *self._empty.times.values()),
            "energy_cv": None,
        }
        for key in (key for key, cv in measured.items() if cv is None):
            self._notes.assumptions.append(f"{key}: the default, {getattr(Noise(), key):g}.")
        self._notes.assumptions.append(
            "truck_breakdowns, shovel_breakdowns: 0. A log does not tell them from other delays, "
            "so their time is in the trucks' stops, and a replay must not add it again."
        )
        spreads = {key: min(round(cv, 3), 1) for key, cv in measured.items() if cv is not None}
        return spreads | {"truck_breakdowns": 0, "shovel_breakdowns": 0}


def _dump(cycle: Cycle) -> str:
    return cycle.dump


def _is_unload_timed(cycle: Cycle) -> bool:
    return cycle.unload_min > _OVERLAP_MIN and cycle.end >= 0


def _bays(cycles: list[Cycle]) -> int:
    """As many as trucks were seen to unload at once."""
    timed = list(filter(_is_unload_timed, cycles))
    starts = sorted(cycle.end - cycle.unload_min + _OVERLAP_MIN for cycle in timed)
    ends = sorted(cycle.end for cycle in timed)
    at_once = sorted(bisect_right(starts, at) - bisect_left(ends, at) for at in starts)
    return at_once[ceil(_BAYS_SUFFICE * len(at_once)) - 1] if at_once else 1
