"""What replaying a truck establishes, for the rules and KPIs that span all trucks."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from problem.mine.scenario import Face, TruckType
from problem.mine.schedule import Activity
from problem.mine.verifier.verdict import Rule, Violation


class Load(NamedTuple):
    """A truckload, with the row that loaded it or, as a delivery, the row that unloaded it."""

    row: Activity
    face: Face
    material: str
    tonnes: float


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


@dataclass
class TruckLog:
    type: TruckType
    rows: list[Activity]
    loads: list[Load] = field(default_factory=list)
    deliveries: list[Load] = field(default_factory=list)
    bookings: list[Booking] = field(default_factory=list)
    violations: list[Violation] = field(default_factory=list)
    km: float = 0.0
    loaded_km: float = 0.0
    kwh: float = 0.0
    litres: float = 0.0
    driving_min: float = 0.0
    queueing_min: float = 0.0
    charging_min: float = 0.0
    maintenance_min: float = 0.0

    def report(self, row: Activity, rule: Rule, message: str) -> None:
        self.violations.append(Violation.at(row, rule, message))
