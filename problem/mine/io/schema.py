"""The scenario's tables and keys, as the readers and writers see them."""

from functools import cache
from typing import Any, Literal, get_args

from pydantic.fields import FieldInfo

from problem.mine.io.checks import BATTERY_LEVELS, GRADE_KEYS
from problem.mine.scenario import (
    Break,
    Charger,
    Downtime,
    Dump,
    Face,
    Noise,
    Prices,
    Record,
    Road,
    Scenario,
    Shovel,
    Tariff,
    TruckType,
)
from problem.tables.sheets import Limits
from problem.tables.units import MONEY

TOP = "scenario"  # the table of the top-level keys
PRICES, NOISE = "prices", "noise"
MODELS: dict[str, type[Record]] = {
    TOP: Scenario,
    PRICES: Prices,
    "faces": Face,
    "shovels": Shovel,
    "dumps": Dump,
    "roads": Road,
    "trucks": TruckType,
    "chargers": Charger,
    "downtime": Downtime,
    "tariffs": Tariff,
    "breaks": Break,
    NOISE: Noise,
}
SECTIONS = (PRICES, NOISE)  # of settings that are not at the top level
SETTINGS = (TOP, *SECTIONS)  # these have one entry; the others are lists
LISTS = tuple(table for table in MODELS if table not in SETTINGS)

FILE_LIMITS = Limits(megabytes=64, rows=21_000, cells=500_000)

# The tables whose entries lie between two moments of the shift, and the keys of those.
WINDOWS = {
    "downtime": ("start_min", "end_min"),
    "tariffs": ("start_min", "end_min"),
    "breaks": ("earliest_min", "latest_min"),
}
MOMENTS = {key for keys in WINDOWS.values() for key in keys}

_DURATIONS = "shift load unload haul return maintenance connect swap repair"
_SPREADS = ("load_cv", "travel_cv", "energy_cv")
_KEYS_BY_UNITS = {
    ("min",): [*MOMENTS, "minutes", *(f"{what}_min" for what in _DURATIONS.split())],
    ("km",): ["km", "return_km", "start_km"],
    ("km/h",): ["loaded_kmh", "empty_kmh"],
    ("t",): ["payload_t"],
    ("t", "t/shift"): ["ore_t", "waste_t", "min_t", "max_t"],
    ("t", "t/h"): ["hourly_min_t", "hourly_max_t"],
    ("t/min",): ["rate_t_per_min"],
    ("kW",): ["power_kw", "grid_kw"],
    ("kWh",): ["battery_kwh"],
    ("kWh", "%"): BATTERY_LEVELS,
    ("/km", "kWh/km", "l/km"): ["loaded_per_km", "empty_per_km"],
    ("kg/kWh",): ["thermal_kg_per_kwh"],
    ("kg/l",): ["diesel_kg_per_l"],
    (f"{MONEY}/kWh", MONEY): ["electricity_per_kwh"],
    (f"{MONEY}/l", MONEY): ["diesel_per_l"],
    (f"{MONEY}/kg", MONEY): ["carbon_per_kg"],
    (f"{MONEY}/h", MONEY): ["labour_per_h"],
    (f"{MONEY}/km", MONEY): ["maintenance_per_km"],
    (f"{MONEY}/shift", MONEY): ["cost_per_shift"],
    ("%",): ["thermal_share", "loaded_energy_factor", "empty_energy_factor", *_SPREADS],
    ("%", "g/t", "ppm"): GRADE_KEYS,
    ("pcs",): ["count", "bays", "piles", "max_loads", "max_active_faces"],
}
# By key, its own unit and then any that says the same of it. Others are converted to one of these.
UNITS: dict[str, tuple[str, ...]] = {
    key: units for units, keys in _KEYS_BY_UNITS.items() for key in keys
}

ValueType = Literal["text", "keyword", "boolean", "names", "number"]


@cache
def fields(table: str) -> dict[str, FieldInfo]:
    """The table's own keys, which at the top level leaves out the other tables."""
    return {
        key: field
        for key, field in MODELS[table].model_fields.items()
        if table != TOP or key not in MODELS
    }


def split_keys(table: str, entries: list[dict[str, Any]]) -> tuple[list[str], list[str]]:
    """The table's keys that these entries use, and the others."""
    used = [key for key in fields(table) if any(key in entry for entry in entries)]
    return used, [key for key in fields(table) if key not in used]


@cache
def keywords(table: str, key: str) -> list[str]:
    return [word for word in get_args(fields(table)[key].annotation) if isinstance(word, str)]


@cache
def value_type(table: str, key: str) -> ValueType:
    field = fields(table)[key]
    if isinstance(field.default, tuple):
        return "names"
    if keywords(table, key):
        return "keyword"
    return (
        "text" if field.annotation is str else "boolean" if field.annotation is bool else "number"
    )
