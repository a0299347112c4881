"""A mine and its shift, as plain validated data.

Nothing is derived here: the simulator and the verifier each work out times and energies for
themselves, so that a mistake in one cannot hide in both. The text under each field is what
`pitwolf init` writes beside it.
"""

from collections.abc import Mapping
from math import inf
from typing import Annotated, Any, Final, Literal, Self

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, model_validator

from problem.mine import limits
from problem.mine.io.checks import DEPOT as DEPOT
from problem.mine.io.checks import conflicts
from problem.mine.kpis import DEFAULT_OBJECTIVES
from problem.tables.cells import as_text
from problem.tables.faults import shown
from problem.tables.times import DAY_MIN, as_clock, clock_text

FORMAT: Final = 1


def _not_boolean(value: object) -> object:
    if isinstance(value, bool):
        raise ValueError(f"{value} is not a number")
    return value


def _clock_time(value: object) -> str:
    minutes = as_clock(value)
    if minutes is None or minutes % 1 or not 0 <= minutes <= DAY_MIN:
        raise ValueError(f"{shown(str(value))} must be a time from 00:00 to 23:59")
    return clock_text(minutes)


def counted(truck: Any) -> Any:
    """A type of truck as a dictionary, with the count of its `units` unless it has one."""
    if (
        isinstance(truck, Mapping)
        and isinstance(units := truck.get("units"), list | tuple)
        and units
    ):
        return {"count": len(units), **truck}
    return truck


def _not_tiny(value: float) -> float:
    if value < limits.SMALLEST_POSITIVE:
        raise ValueError(f"{value:g} is too small; the least is {limits.SMALLEST_POSITIVE:f}")
    return value


_NUMBER = BeforeValidator(_not_boolean)
_TEXT = BeforeValidator(as_text)
_LARGEST = limits.LARGEST_NUMBER

Text = Annotated[str, Field(max_length=limits.LONGEST_NAME), _TEXT]
Name = Annotated[str, Field(min_length=1, max_length=limits.LONGEST_NAME), _TEXT]
Finite = Annotated[float, Field(ge=-_LARGEST, le=_LARGEST, allow_inf_nan=False), _NUMBER]
Amount = Annotated[float, Field(ge=0, le=_LARGEST, allow_inf_nan=False), _NUMBER]
Positive = Annotated[Finite, Field(gt=0), AfterValidator(_not_tiny)]
Share = Annotated[Amount, Field(le=1)]
Limit = Annotated[float, Field(ge=0), _NUMBER]  # infinite for no limit
Count = Annotated[int, Field(ge=0, le=_LARGEST), _NUMBER]
AtLeastOne = Annotated[int, Field(ge=1, le=_LARGEST), _NUMBER]
Slots = Annotated[int, Field(ge=1, le=limits.MOST_SLOTS), _NUMBER]
Material = Literal["ore", "waste"]


class Record(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", use_attribute_docstrings=True)


class Prices(Record):
    """What energy and carbon cost."""

    currency: Text = ""
    """The label for all money, such as CNY."""
    electricity_per_kwh: Amount = 0
    """The price of a kWh."""
    diesel_per_l: Amount = 0
    """The price of a litre."""
    carbon_per_kg: Amount = 0
    """The price of emitting a kg of CO2."""
    thermal_share: Share = 0
    """The share of electricity that comes from burning fuel, from 0 to 1."""
    thermal_kg_per_kwh: Amount = 0
    """CO2 from a kWh of that share."""
    diesel_kg_per_l: Amount = 0
    """CO2 from a litre."""


class Noise(Record):
    """How far a shift strays from its plan. The defaults are assumptions, not measurements."""

    load_cv: Share = 0.15
    """The standard deviation of the time of a load or an unload, as a share of its mean."""
    travel_cv: Share = 0.1
    """The same of the time of a drive."""
    energy_cv: Share = 0.05
    """The same of the energy of a drive."""
    truck_breakdowns: Annotated[Amount, Field(le=limits.MOST_BREAKDOWNS)] = 2
    """How often a truck breaks down in 100 hours of driving."""
    shovel_breakdowns: Annotated[Amount, Field(le=limits.MOST_BREAKDOWNS)] = 2
    """How often a shovel breaks down in 100 hours of loading."""
    repair_min: Annotated[Amount, Field(le=limits.LONGEST_REPAIR_MIN)] = 45
    """The average time of a repair."""


class Face(Record):
    """The places where trucks are loaded."""

    name: Name
    """Unlike that of any other face, dump or charger."""
    ore_t: Limit = inf
    """The most ore that it can give in the shift."""
    waste_t: Limit = 0
    """The most waste that it can give in the shift."""
    grade: dict[Name, Amount] = {}
    """Its ore's grade by element, in the same unit as the dumps' grades."""
    max_loads: Count | None = None
    """The most loads that it can give; no limit if left out."""
    start_km: Amount = 0
    """Its distance from the depot; at 0, trucks may start the shift here."""


class Shovel(Record):
    """The loaders. Each serves one truck at a time, and a face may have several."""

    name: Name
    """Unlike that of any other shovel."""
    face: Name
    """The face where it works."""
    load_min: Positive | None = None
    """The time to load any truck. Give this or rate_t_per_min."""
    rate_t_per_min: Positive | None = None
    """How fast it loads, so that larger trucks take longer. Give this or load_min."""
    trucks: tuple[Name, ...] = ()
    """The types of truck that it can load; all if left out."""


class Dump(Record):
    """The places where trucks unload. A crusher is a dump for ore."""

    name: Name
    """Unlike that of any other face, dump or charger."""
    material: Material = "ore"
    """What it takes: ore or waste."""
    min_t: Amount = 0
    """The least that it must get in the shift."""
    max_t: Limit = inf
    """The most that it can take in the shift."""
    unload_min: Amount
    """The time to unload a truck."""
    bays: Slots = 1
    """How many trucks can unload at once."""
    grade_target: dict[Name, Amount] = {}
    """The blend to aim for over the shift, by element."""
    grade_tolerance: dict[Name, Amount] = {}
    """How far the blend may be from its target, either way; any distance if left out."""
    grade_min: dict[Name, Amount] = {}
    """The least that the blend may have, by element. It needs no target."""
    grade_max: dict[Name, Amount] = {}
    """The most that the blend may have, by element. It needs no target."""
    hourly_min_t: Amount = 0
    """The least that it must get in every whole hour of the shift."""
    hourly_max_t: Limit = inf
    """The most that it can take in any whole hour of the shift."""
    hourly_blend: bool = False
    """Whether its grade limits hold in every hour, and not only over the shift."""


class Road(Record):
    """The ways between faces and dumps. Where there is no entry, there is no road."""

    face: Name
    """The face at one end."""
    dump: Name
    """The dump at the other."""
    km: Amount
    """The distance from the face to the dump."""
    return_km: Amount | None = None
    """The distance back; km if left out."""
    haul_min: Amount | None = None
    """The measured time to the dump, for every truck; from loaded_kmh if left out."""
    return_min: Amount | None = None
    """The measured time back, for every truck; from empty_kmh if left out."""
    loaded_energy_factor: Finite = 1
    """Multiplies the energy used to the dump: above 1 uphill, below 0 for regeneration."""
    empty_energy_factor: Finite = 1
    """Multiplies the energy used on the way back."""


class TruckType(Record):
    """The fleet, with an entry for each type of truck."""

    name: Name
    """Unlike that of any other type."""
    count: Count
    """How many are available; 0 keeps a type only for comparison."""
    payload_t: Positive
    """What it carries on every trip."""
    loaded_kmh: Positive
    """Its speed when loaded."""
    empty_kmh: Positive
    """Its speed when empty."""
    power: Literal["electric", "diesel"] = "electric"
    """What drives it: electric or diesel."""
    loaded_per_km: Amount = 0
    """The kWh or litres that it uses in a loaded km."""
    empty_per_km: Amount = 0
    """The kWh or litres that it uses in an empty km."""
    battery_kwh: Positive | None = None
    """A full battery. Every electric truck that uses energy needs one."""
    reserve_kwh: Amount = 0
    """The charge that must always be left."""
    start_kwh: Amount | None = None
    """The charge at the start of the shift; full if left out."""
    labour_per_h: Amount = 0
    """The cost of an hour, from a truck's first activity to its last."""
    cost_per_shift: Amount = 0
    """The fixed cost of each truck used."""
    maintenance_per_km: Amount = 0
    """The cost of wear in a km."""
    maintenance_min: Amount = 0
    """The length of the one stop that each truck used makes while empty; 0 for no stop."""
    end_kwh: Amount | None = None
    """The least charge to hand over to the next shift; reserve_kwh if left out."""
    units: tuple[Name, ...] = ()
    """The trucks' own names, which make count needless; they are numbered if left out."""

    _counted = model_validator(mode="before")(staticmethod(counted))


class Charger(Record):
    """The charging stations. A truck drives to one from its dump, and back to that dump."""

    name: Name
    """Unlike that of any other face, dump or charger."""
    dump: Name
    """The dump that it stands by."""
    km: Amount = 0
    """Its distance from that dump."""
    piles: Slots = 1
    """How many trucks can charge at once."""
    power_kw: Positive | None = None
    """The power of each pile. Give this or swap_min."""
    connect_min: Amount = 0
    """The time for which a truck holds a pile before it starts to charge."""
    swap_min: Positive | None = None
    """At a swap station, the time to fit a full battery. Its piles are its lanes."""


class Tariff(Record):
    """The times when electricity has another price. They may not overlap."""

    start_min: Amount
    """When it starts: a clock time, or minutes from the start of the shift."""
    end_min: Amount
    """When it ends."""
    electricity_per_kwh: Amount
    """The price of a kWh that is charged in that time."""


class Break(Record):
    """The drivers' breaks. A truck that works from earliest_min to latest_min takes it, empty."""

    name: Name
    """Unlike that of any other break."""
    minutes: Positive
    """How long it lasts."""
    earliest_min: Amount
    """The earliest that it may start: a clock time, or minutes from the start of the shift."""
    latest_min: Amount
    """The latest that it may start."""


class Downtime(Record):
    """The times when something cannot work, such as during a blast or a repair."""

    where: Name
    """The name of a face, shovel, dump, charger or truck."""
    start_min: Amount
    """When it stops: a clock time, or minutes from the start of the shift."""
    end_min: Amount
    """When it can work again."""


class Scenario(Record):
    """A mine and one shift. Units are in the keys' names: t, km, min, h, kWh, kW and l."""

    format: Literal[1] = FORMAT
    """The version of this layout."""
    name: Text = ""
    """What to call the mine."""
    shift_min: Annotated[Positive, Field(le=limits.LONGEST_SHIFT_MIN)]
    """The length of the shift."""
    objectives: tuple[str, ...] = DEFAULT_OBJECTIVES
    """The KPIs to trade off, one or several."""
    max_active_faces: AtLeastOne | None = None
    """The most faces that may be worked; all if left out."""
    start_time: Annotated[str, BeforeValidator(_clock_time)] = "06:00"
    """When the shift starts. Any time in the shift may then be typed as a clock time."""
    grid_kw: Limit = inf
    """The most that all the piles may draw at once."""
    prices: Prices = Prices()
    noise: Noise = Noise()
    faces: tuple[Face, ...] = Field(max_length=limits.MOST_ENTRIES["faces"])
    shovels: tuple[Shovel, ...] = Field(max_length=limits.MOST_ENTRIES["shovels"])
    dumps: tuple[Dump, ...] = Field(max_length=limits.MOST_ENTRIES["dumps"])
    roads: tuple[Road, ...] = Field(max_length=limits.MOST_ENTRIES["roads"])
    trucks: tuple[TruckType, ...] = Field(max_length=limits.MOST_ENTRIES["trucks"])
    chargers: tuple[Charger, ...] = Field(default=(), max_length=limits.MOST_ENTRIES["chargers"])
    downtime: tuple[Downtime, ...] = Field(default=(), max_length=limits.MOST_ENTRIES["downtime"])
    tariffs: tuple[Tariff, ...] = Field(default=(), max_length=limits.MOST_ENTRIES["tariffs"])
    breaks: tuple[Break, ...] = Field(default=(), max_length=limits.MOST_ENTRIES["breaks"])

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        if found := conflicts(self.model_dump()):
            lines = (f"{'.'.join(map(str, location))}: {message}" for location, message in found)
            raise ValueError("\n".join(lines))
        return self
