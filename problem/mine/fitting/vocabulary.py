"""What the words in a log's headings and names suggest."""

import re
import tomllib
import unicodedata
from functools import cache
from importlib import resources
from typing import Any, Literal

from problem.mine.scenario import Material

Kind = Literal["dates", "moments", "numbers", "names"]

_LONGEST = 80  # characters


def field_of(heading: str, kind: Kind) -> str:
    """What a column of this kind holds, going by its heading, or nothing."""
    if len(heading) > _LONGEST or _has(heading, _vocabulary()["not_read"]):
        return ""
    rules = _vocabulary()["rules"][kind]
    return next((field for field, *all_of in rules if all(_has(heading, p) for p in all_of)), "")


def is_spotting(heading: str) -> bool:
    return _has(heading, "<spot>")


def material_of(name: str) -> Material | None:
    materials = _vocabulary()["materials"]
    return next((material for material, words in materials.items() if _has(name, words)), None)


@cache
def words_of(text: str) -> str:
    """`PrevDumpLoc_2` is `prev dump loc 2`."""
    bare = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Za-z])(?=\d)", " ", bare)
    return " ".join(re.findall(r"[^\W_]+", spaced.lower()))


def _has(text: str, pattern: str) -> bool:
    return bool(_compiled(pattern).search(words_of(text)))


@cache
def _compiled(pattern: str) -> re.Pattern[str]:
    words = _vocabulary()["words"]
    return re.compile(re.sub(r"<(\w+)>", lambda word: f"(?:{words[word[1]]})", pattern))


@cache
def _vocabulary() -> dict[str, Any]:
    file = resources.files("problem.mine.fitting") / "vocabulary.toml"
    return tomllib.loads(file.read_text(encoding="utf-8"))
