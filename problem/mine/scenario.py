"""A mine and its shift, as plain validated data.

Nothing is derived here: the simulator and the verifier each work out times and energies for
themselves, so that a mistake in one cannot hide in both.
"""

from math import inf
from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, Field

from problem.mine.kpis import DEFAULT_OBJECTIVES

DEPOT = "depot"

Name = Annotated[str, Field(min_length=1)]
Finite = Annotated[float, Field(allow_inf_nan=False)]
Amount = Annotated[Finite, Field(ge=0)]
Positive = Annotated[Finite, Field(gt=0)]
Limit = Annotated[float, Field(ge=0)]  # infinite for no limit
Count = Annotated[int, Field(ge=0)]
AtLeastOne = Annotated[int, Field(ge=1)]
Material = Literal["ore", "waste"]


class Record(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")


class Prices(Record):
    currency: str = ""
    electricity_per_kwh: Amount = 0
    diesel_per_l: Amount = 0
    carbon_per_kg: Amount = 0
    thermal_share: Annotated[Amount, Field(le=1)] = 0
    thermal_kg_per_kwh: Amount = 0
    diesel_kg_per_l: Amount = 0


class Face(Record):
    name: Name
    ore_t: Limit = inf
    waste_t: Limit = 0
    grade: dict[Name, Amount] = {}
    max_loads: Count | None = None
    start_km: Amount = 0


class Shovel(Record):
    name: Name
    face: Name
    load_min: Positive | None = None
    rate_t_per_min: Positive | None = None


class Dump(Record):
    name: Name
    material: Material = "ore"
    min_t: Amount = 0
    max_t: Limit = inf
    unload_min: Amount
    bays: AtLeastOne = 1
    grade_target: dict[Name, Amount] = {}
    grade_tolerance: dict[Name, Amount] = {}


class Road(Record):
    face: Name
    dump: Name
    km: Amount
    return_km: Amount | None = None
    haul_min: Amount | None = None
    return_min: Amount | None = None
    loaded_energy_factor: Finite = 1
    empty_energy_factor: Finite = 1


class TruckType(Record):
    name: Name
    count: Count
    payload_t: Positive
    loaded_kmh: Positive
    empty_kmh: Positive
    power: Literal["electric", "diesel"] = "electric"
    loaded_per_km: Amount = 0
    empty_per_km: Amount = 0
    battery_kwh: Positive | None = None
    reserve_kwh: Amount = 0
    start_kwh: Amount | None = None
    labour_per_h: Amount = 0
    cost_per_shift: Amount = 0
    maintenance_per_km: Amount = 0
    maintenance_min: Amount = 0


class Charger(Record):
    name: Name
    dump: Name
    km: Amount = 0
    piles: AtLeastOne = 1
    power_kw: Positive


class Downtime(Record):
    where: Name
    start_min: Amount
    end_min: Amount


class Scenario(Record):
    format: Literal[1] = 1
    name: str = ""
    shift_min: Positive
    objectives: tuple[str, ...] = DEFAULT_OBJECTIVES
    max_active_faces: AtLeastOne | None = None
    prices: Prices = Prices()
    faces: tuple[Face, ...]
    shovels: tuple[Shovel, ...]
    dumps: tuple[Dump, ...]
    roads: tuple[Road, ...]
    trucks: tuple[TruckType, ...]
    chargers: tuple[Charger, ...] = ()
    downtime: tuple[Downtime, ...] = ()
