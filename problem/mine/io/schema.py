"""The scenario's tables and keys, as the readers and writers see them and a template explains."""

from functools import cache
from math import inf
from typing import NamedTuple, get_args

from pydantic.fields import FieldInfo

from problem.mine.io.checks import GRADE_KEYS
from problem.mine.kpis import KPIS
from problem.mine.scenario import (
    Charger,
    Downtime,
    Dump,
    Face,
    Prices,
    Record,
    Road,
    Scenario,
    Shovel,
    TruckType,
)
from problem.tables.cells import PercentAs
from problem.tables.keys import Keys
from problem.tables.sheets import Limits

TOP = "scenario"  # the table of the top-level keys
PRICES = "prices"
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
}
SETTINGS = (TOP, PRICES)  # these have one entry; the others are lists
LISTS = tuple(table for table in MODELS if table not in SETTINGS)

_NOTES = ("note", "notes", "remark", "remarks", "comment", "comments", "description")

FILE_LIMITS = Limits(megabytes=5, rows=21_000, cells=500_000)

PERCENT_AS: dict[str, PercentAs] = {
    **dict.fromkeys(GRADE_KEYS, "points"),
    "thermal_share": "fraction",
    "loaded_energy_factor": "fraction",
    "empty_energy_factor": "fraction",
}


class ValueType(NamedTuple):
    """What a key's value is: text, one of some keywords, or else a number."""

    is_text: bool
    keywords: tuple[str, ...]


@cache
def fields(table: str) -> dict[str, FieldInfo]:
    """The table's own keys, which at the top level leaves out the other tables."""
    return {
        key: field
        for key, field in MODELS[table].model_fields.items()
        if table != TOP or key not in MODELS
    }


def keys_of(*tables: str, with_tables: bool = False) -> Keys:
    """The keys of these tables. In TOML, a table is itself a key and `grade` holds its members."""
    names = [key for table in tables for key in fields(table)]
    grouped = [key for key in names if key in GRADE_KEYS]
    plain = names if with_tables else [key for key in names if key not in grouped]
    if with_tables and TOP in tables:
        plain += [PRICES, *LISTS]
    elsewhere = {key: f"in {table}" for table in reversed(MODELS) for key in fields(table)}
    elsewhere |= dict.fromkeys(_NOTES, "in a comment, so start it with #")
    if with_tables:
        top_level = [*fields(TOP), *LISTS]
        elsewhere |= dict.fromkeys(top_level, "at the top of the file, before the first [table]")
    return Keys(plain, grouped, elsewhere)


@cache
def value_type(table: str, key: str) -> ValueType:
    annotation = fields(table)[key].annotation
    keywords = tuple(word for word in get_args(annotation) if isinstance(word, str))
    return ValueType(annotation is str, keywords)


def describe_table(table: str) -> str:
    return MODELS[table].__doc__ or ""


def describe_key(table: str, key: str) -> str:
    field = fields(table)[key]
    sentences = [field.description or ""]
    if key == "objectives":
        sentences.append(f"Choose from {', '.join(KPIS)}. Default: {', '.join(field.default)}.")
    elif field.is_required():
        sentences.append("Required.")
    elif field.default not in (None, "", {}):
        sentences.append(f"Default: {'no limit' if field.default == inf else field.default}.")
    return " ".join(sentences)
