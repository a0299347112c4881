"""How much a shift varies."""

from dataclasses import asdict, dataclass, fields
from typing import Self

from problem.errors import InputError

_MOST = {"load_cv": 1, "travel_cv": 1, "energy_cv": 1}
_MOST_OTHERWISE = 10_000


@dataclass(frozen=True)
class Noise:
    """The defaults are assumptions, not measurements. A cv is a standard deviation over a mean."""

    load_cv: float = 0.15  # of each load and unload
    travel_cv: float = 0.10  # of each drive's time
    energy_cv: float = 0.05  # of each drive's energy
    truck_breakdowns: float = 2.0  # in 100 hours of driving
    shovel_breakdowns: float = 2.0  # in 100 hours of loading
    repair_min: float = 45.0  # on average

    def __post_init__(self) -> None:
        for name, value in asdict(self).items():
            most = _MOST.get(name, _MOST_OTHERWISE)
            if not 0 <= value <= most:
                raise InputError(f"{name} {value:g} must be from 0 to {most:,}")

    @classmethod
    def none(cls) -> Self:
        """Every shift goes exactly as planned."""
        return cls(**{field.name: 0.0 for field in fields(cls) if field.name != "repair_min"})
