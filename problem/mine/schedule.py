"""A schedule is a list of activities: what each truck does, where and when."""

from typing import Literal, NamedTuple

ActivityKind = Literal["empty", "wait", "load", "haul", "unload", "charge", "maintenance", "break"]
DRIVES = ("empty", "haul")


class Activity(NamedTuple):
    """A row of a schedule file. `origin` and `destination` are its `from` and `to` columns."""

    truck: str
    type: str
    activity: ActivityKind
    start_min: float
    end_min: float
    origin: str
    destination: str
    slot: str = ""  # the shovel's or break's name, or the number of the bay or pile from 1
    material: str = ""
    tonnes: float = 0.0
    km: float = 0.0
    battery_kwh: float | None = None  # at the row's end; None for a diesel truck


COLUMNS = [{"origin": "from", "destination": "to"}.get(field, field) for field in Activity._fields]
