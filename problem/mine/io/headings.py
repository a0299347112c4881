"""Recognising a key in a planner's own heading, such as `Distance (m)`, `Fe grade` or `载重`."""

import re
import tomllib
import unicodedata
from collections.abc import Iterator
from functools import cache, lru_cache, partial
from importlib import resources
from typing import Any

from problem.mine.io.checks import GRADE_KEYS
from problem.mine.io.schema import LISTS, MODELS, SECTIONS, TOP, UNITS, fields
from problem.tables.keys import Heading, Keys
from problem.tables.spelling import as_key, tidy
from problem.tables.units import factors, is_unit

UNNAMED = ""  # the element of a column that is headed `grade` alone

_LONGEST = 80  # characters
_UNIT_IN_KEY = re.compile(r"(_(t|kg))?_per_\w+$|(^|_)(t|km|min|minutes|kmh|kwh|kw)$")
_CLOCK_FORMAT = re.compile(r"[(\[]h?h:mm(:ss)?[)\]]", re.IGNORECASE)
_CHINESE_ELEMENTS = "全铁|[铁铜金银铅锌钼镍锰铝硅硫磷]"
_ELEMENT = re.compile(rf"(?!min|max|ore|tol|per)[a-z]{{1,3}}|[a-z]+\d\w*|{_CHINESE_ELEMENTS}")


@cache
def synonyms() -> dict[str, Any]:
    file = resources.files("problem.mine.io") / "synonyms.toml"
    return tomllib.loads(file.read_text(encoding="utf-8"))


def meant_by(word: str, section: str) -> str | None:
    """Which of the `tables` or `keywords` this is another word for."""
    meant = (name for name, words in synonyms()[section].items() if as_key(word) in words.split())
    return next(meant, None)


@cache
def keys_of(*tables: str, with_tables: bool = False) -> Keys:
    """The keys of these tables. In TOML, a table is itself a key and `grade` holds its members."""
    names = [key for table in tables for key in fields(table)]
    grouped = [key for key in names if key in GRADE_KEYS]
    plain = names if with_tables else [key for key in names if key not in grouped]
    if with_tables and TOP in tables:
        plain += [*SECTIONS, *LISTS]
    elsewhere = {key: f"in {table}" for table in reversed(MODELS) for key in fields(table)}
    if with_tables:
        top_level = [*fields(TOP), *LISTS]
        elsewhere |= dict.fromkeys(top_level, "at the top of the file, before the first [table]")
    return Keys(plain, grouped, elsewhere, in_other_words=partial(_recognise, tables))


@lru_cache(maxsize=4096)
def _recognise(tables: tuple[str, ...], heading: str) -> Heading | None:
    if len(heading) > _LONGEST:
        return None
    stems, text = _stems(tables), _CLOCK_FORMAT.sub("", unicodedata.normalize("NFKC", heading))
    for stem, unit in _splits(text.strip()):
        keys = [key for key in stems.get(as_key(stem), ()) if _fits(unit, key, stem)]
        if len(keys) == 1 or (keys and unit):
            return Heading((keys[0], UNNAMED) if keys[0] in GRADE_KEYS else (keys[0],), unit)
        for group, element in _elements(stem, is_grade=bool(unit)):
            for key in stems.get(group, ()):
                if key in GRADE_KEYS and _fits(unit, key, stem):
                    return Heading((key, element), unit)
    return None


@cache
def _stems(tables: tuple[str, ...]) -> dict[str, list[str]]:
    """The keys that each word may stand for. Its unit tells which."""
    stems: dict[str, list[str]] = {}
    for table in tables:
        for key in fields(table):
            bare = key if key in GRADE_KEYS else _UNIT_IN_KEY.sub("", key)
            for stem in {key, bare, *synonyms()["keys"][table][key].split()}:
                stems.setdefault(stem, []).append(key)
    return stems


def _splits(text: str) -> Iterator[tuple[str, str]]:
    """The ways to read a heading as words and then a unit, and last as words alone."""
    splits = re.findall(r"^(.*)[(\[](.+)[)\]]$", text)
    flat = re.sub(r"[()\[\]]", " ", text).strip()
    gaps = [gap.span() for gap in re.finditer(r"^|[ _,/]+|(?=%)", flat)]
    splits += [(flat[:start], flat[at:]) for start, end in gaps for at in (end, start)]
    yield from ((stem, unit.replace("_", " ").strip()) for stem, unit in splits if is_unit(unit))
    yield text, ""


def _fits(unit: str, key: str, stem: str) -> bool:
    if not unit:
        return bool(as_key(stem))
    return any(factors(unit, wanted) for wanted in UNITS.get(key, ()))


def _elements(stem: str, is_grade: bool) -> Iterator[tuple[str, str]]:
    """The ways to read words as a key and an element. With a grade's unit, `Fe` alone will do."""
    group, _, member = stem.partition(".")
    if tidy(member):
        yield as_key(group), tidy(member).lower()
    words = re.findall(rf"[a-z\d]+|{_CHINESE_ELEMENTS}|[^\W\da-z_]", stem.lower())
    for at, word in enumerate(words):
        if _ELEMENT.fullmatch(word):
            rest = "_".join(words[:at] + words[at + 1 :])
            rest = re.sub(r"(?<![a-z\d])_|_(?![a-z\d])", "", rest)  # Chinese has no spaces
            yield rest, word
            if is_grade:
                yield as_key(f"{rest} grade"), word
