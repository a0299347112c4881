"""What the verifier answers, and what replaying each truck establishes on the way."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from math import isfinite
from typing import Literal, NamedTuple

from problem.errors import suggestion
from problem.mine.scenario import Face, TruckType
from problem.mine.schedule import Activity

# Scripts match on these names, so they never change.
Rule = Literal[
    "unknown_name",  # a type, truck, activity, place or break that the scenario does not have
    "number",  # a time that is not a finite number
    "truck_type",  # a truck keeps one type
    "start",  # at the depot, or at a face whose start_km is 0
    "end",  # with an unload, or with a charge once it has hauled
    "shift",  # everything lies between 0 and shift_min
    "time_gap",  # a row starts when the one before ends
    "place_gap",  # a row starts where the one before ends, and only driving moves a truck
    "duration",
    "road",
    "place",  # loading is done at a face, unloading at a dump, charging at a charger
    "slot",
    "cargo",  # load, haul and unload come in that order
    "material",
    "payload",
    "km",
    "charging",  # every visit to a charger charges a battery
    "reserve",
    "overcharge",
    "battery",  # the battery_kwh column
    "maintenance",
    "shovel_clash",
    "bay_clash",
    "pile_clash",
    "downtime",
    "count",
    "no_loads",
    "min_t",
    "max_t",
    "ore_t",
    "waste_t",
    "max_loads",
    "max_active_faces",
    "blend",
    "end_kwh",
    "grid_kw",
    "break",
    "hourly_min_t",
    "hourly_max_t",
    "hourly_blend",
    "grade_min",
    "grade_max",
    "shovel_trucks",  # a shovel loads only the types in its `trucks`
]
MINIMUMS: tuple[Rule, ...] = ("min_t", "hourly_min_t")  # which a best effort may miss
BLENDS: tuple[Rule, ...] = ("blend", "grade_min", "grade_max", "hourly_blend")  # and a replan too


class Violation(NamedTuple):
    """A broken rule. It has no truck or time when the shift as a whole breaks it.

    One that an hour as a whole breaks has no truck, and the time when that hour starts.
    """

    rule: Rule
    truck: str | None
    time_min: float | None
    message: str

    @classmethod
    def at(cls, row: Activity, rule: Rule, message: str) -> "Violation":
        return cls(rule, row.truck, row.start_min if isfinite(row.start_min) else None, message)

    @classmethod
    def unknown(cls, row: Activity, what: str, name: str, known: Iterable[str]) -> "Violation":
        return cls.at(
            row, "unknown_name", f"there is no {what} {name!r}; {suggestion(name, known)}"
        )

    def __str__(self) -> str:
        who = "the plan" if self.truck is None else self.truck
        when = "" if self.time_min is None else f" at {figure(self.time_min)} min"
        return f"{who}{when}: {self.message} [{self.rule}]"


@dataclass(frozen=True)
class Verdict:
    """The violations in order of time, and the KPIs of as much as could be replayed."""

    violations: list[Violation]
    kpis: dict[str, float]

    @property
    def valid(self) -> bool:
        return not self.violations

    def beyond(self, excused: Collection[str]) -> list[Violation]:
        """The violations of any other rules than those."""
        return [violation for violation in self.violations if violation.rule not in excused]


def figure(value: float) -> str:
    """A number for a message: fine enough to show any excess that is reported."""
    return f"{round(value, 6) + 0.0:,.12g}"


class Load(NamedTuple):
    """A truckload, with the row that loaded it or, as a delivery, the row that unloaded it."""

    row: Activity
    face: Face
    material: str
    tonnes: float

    def grade(self, element: str) -> float:
        """A face that states no grade for the element has none of it."""
        return self.face.grade.get(element, 0.0)


class Server(NamedTuple):
    """Something that serves one truck at a time."""

    kind: Literal["shovel", "bay", "pile"]
    slot: str
    place: str

    def __str__(self) -> str:
        return f"{self.kind} {self.slot} at {self.place}"


class Booking(NamedTuple):
    row: Activity
    server: Server
    minutes: float  # what the work takes, free of the row's rounding


class Draw(NamedTuple):
    """The part of a charge in which its pile draws power: from `start_min` to the row's end."""

    row: Activity
    start_min: float
    power_kw: float


class Swap(NamedTuple):
    row: Activity
    kwh: float  # what the new battery holds more than the old


@dataclass
class TruckLog:
    type: TruckType
    rows: list[Activity]
    loads: list[Load] = field(default_factory=list)
    deliveries: list[Load] = field(default_factory=list)
    bookings: list[Booking] = field(default_factory=list)
    draws: list[Draw] = field(default_factory=list)
    swaps: list[Swap] = field(default_factory=list)
    violations: list[Violation] = field(default_factory=list)
    km: float = 0.0
    loaded_km: float = 0.0
    kwh: float = 0.0
    litres: float = 0.0
    driving_min: float = 0.0
    queueing_min: float = 0.0
    charging_min: float = 0.0
    maintenance_min: float = 0.0

    @property
    def after_last_unload(self) -> list[Activity]:
        unloads = [at for at, row in enumerate(self.rows) if row.activity == "unload"]
        return self.rows[unloads[-1] + 1 :] if unloads else []

    def report(self, row: Activity, rule: Rule, message: str) -> None:
        self.violations.append(Violation.at(row, rule, message))
