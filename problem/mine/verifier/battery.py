"""A battery's level, as far as a schedule's rounded times can tell it."""

from problem.mine.scenario import TruckType
from problem.mine.verifier.tolerances import COLUMN, DRIFT_MIN, NOISE, ROUNDING_MIN, agrees


class Battery:
    """Eq. 12: after every leg the charge lies between the reserve and a full battery.

    A charge is known only by its rounded times, so each adds a little doubt about the level,
    and the schedule gets the benefit of it.
    """

    def __init__(self, full_kwh: float, kwh: float) -> None:
        self.full_kwh = full_kwh
        self.kwh = kwh
        self.doubt_kwh = NOISE

    @classmethod
    def of(cls, truck: TruckType) -> "Battery | None":
        if truck.power == "diesel" or truck.battery_kwh is None:
            return None
        start_kwh = truck.battery_kwh if truck.start_kwh is None else truck.start_kwh
        return cls(truck.battery_kwh, start_kwh)

    def draw(self, kwh: float) -> float:
        """Returns what was really drawn: regeneration stops at full."""
        drawn = max(kwh, self.kwh - self.full_kwh)
        self.kwh -= drawn
        return drawn

    def charge(self, power_kw: float, minutes: float) -> float:
        """Returns the kWh that did not fit, or 0 if rounding explains them."""
        kwh_per_min = power_kw / 60
        if self.doubt_kwh < kwh_per_min * DRIFT_MIN:
            self.doubt_kwh += kwh_per_min * ROUNDING_MIN
        reached = self.kwh + kwh_per_min * minutes
        self.kwh = min(reached, self.full_kwh)
        excess = reached - self.full_kwh
        return excess if excess > self.doubt_kwh else 0.0

    def swap(self) -> float:
        """Returns the kWh gained. A full pack leaves no doubt."""
        gained = self.full_kwh - self.kwh
        self.kwh, self.doubt_kwh = self.full_kwh, NOISE
        return gained

    def is_below(self, kwh: float) -> bool:
        return self.kwh < kwh - self.doubt_kwh

    def could_hold(self, kwh: float) -> bool:
        return agrees(kwh, self.kwh, COLUMN + self.doubt_kwh)
