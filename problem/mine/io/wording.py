"""What a written scenario calls its tables and keys, and how a template explains them."""

import tomllib
from importlib import resources
from math import inf
from typing import ClassVar

from problem.errors import InputError
from problem.mine.io.checks import GRADE_KEYS
from problem.mine.io.headings import synonyms
from problem.mine.io.schema import MODELS, UNITS, fields
from problem.mine.kpis import KPIS
from problem.tables.units import MONEY


class Wording:
    """In English: the keys' own names, and the words of the scenario's classes."""

    _PHRASES: ClassVar = {
        "element": "ELEMENT",
        "more": "More keys, all optional. Add one to its table when you need it.",
        "top": "at the top of the file",
        "required": "Required.",
        "default": "Default: {}.",
        "choices": "Choose from {}.",
        "no_limit": "no limit",
    }

    def phrase(self, name: str) -> str:
        return self._PHRASES.get(name, name)

    def table(self, table: str) -> str:
        return table

    def heading(self, table: str, key: str) -> str:
        return key

    def keyword(self, keyword: str) -> str:
        return keyword

    def describe_table(self, table: str) -> str:
        return MODELS[table].__doc__ or ""

    def describe_key(self, table: str, key: str) -> str:
        field, sentences = fields(table)[key], [self._meaning(table, key)]
        default = field.default
        if key == "objectives":
            sentences.append(self.phrase("choices").format(", ".join(KPIS)))
            default = ", ".join(default)
        if field.is_required():
            sentences.append(self.phrase("required"))
        elif default not in (None, "", {}, ()):
            shown = self.phrase("no_limit") if default == inf else str(default).lower()
            sentences.append(self.phrase("default").format(shown))
        return " ".join(sentences)

    def _meaning(self, table: str, key: str) -> str:
        return fields(table)[key].description or ""


class Chinese(Wording):
    def __init__(self) -> None:
        file = resources.files("problem.mine.io") / "chinese.toml"
        self._texts = tomllib.loads(file.read_text(encoding="utf-8"))

    def phrase(self, name: str) -> str:
        return str(self._texts["phrases"][name])

    def table(self, table: str) -> str:
        return _first(synonyms()["tables"][table])

    def heading(self, table: str, key: str) -> str:
        word, unit = _first(synonyms()["keys"][table][key]), UNITS.get(key, ("",))[0]
        if key in GRADE_KEYS or unit in ("", "%", "pcs"):
            return word
        return f"{word}({unit.removeprefix(MONEY)})"

    def keyword(self, keyword: str) -> str:
        return _first(synonyms()["keywords"][keyword])

    def describe_table(self, table: str) -> str:
        return str(self._texts["tables"][table])

    def _meaning(self, table: str, key: str) -> str:
        return str(self._texts["keys"][table][key])


LANGUAGES = {"en": Wording, "zh": Chinese}


def wording_in(lang: str) -> Wording:
    if lang not in LANGUAGES:
        raise InputError(f"lang {lang!r} is not known; choose from {', '.join(LANGUAGES)}")
    return LANGUAGES[lang]()


def _first(words: str) -> str:
    return words.split()[0]
