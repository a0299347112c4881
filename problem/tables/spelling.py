"""Telling when two pieces of text mean the same, however they were typed."""

import difflib
import re
import unicodedata
from collections.abc import Container, Iterable

_INVISIBLE = re.compile("[\0\u00ad\u200b\u200e\u200f\u2060\ufeff]")


def tidy(text: str) -> str:
    """The text as it looks: single plain spaces, none at the ends, and accents composed."""
    if text.isascii() and text.isprintable() and " " not in text:  # nearly every cell
        return text
    return unicodedata.normalize("NFC", " ".join(_INVISIBLE.sub("", text).split()))


def loosely(name: str) -> str:
    """What is left of a name without letter case, letter width and spaces."""
    return unicodedata.normalize("NFKC", name).casefold().replace(" ", "")


def as_key(heading: str) -> str:
    """`Ore (t)`, `ore-t` and `ORE_T` are all `ore_t`."""
    return "_".join(re.findall(r"[^\W_]+", unicodedata.normalize("NFKC", heading).casefold()))


def nearest(key: str, known: Iterable[str]) -> str | None:
    """The known key that this one is probably a slip for."""
    return next(iter(difflib.get_close_matches(key, list(known), n=1, cutoff=0.75)), None)


def is_typo(key: str, meant: str, words: Container[str]) -> bool:
    """Whether `key` only misspells `meant`. To put one of `words` for another is to mean more."""
    typed, right = key.split("_"), meant.split("_")
    if len(typed) != len(right):
        return "".join(typed) == "".join(right)
    return all(
        one == other or (one not in words and difflib.get_close_matches(one, [other], cutoff=0.65))
        for one, other in zip(typed, right, strict=True)
    )


class Names:
    """A set of names, which other tables may refer to in other letter case or spacing."""

    def __init__(self, names: Iterable[str]) -> None:
        self._alike: dict[str, set[str]] = {}
        for name in names:
            self._alike.setdefault(loosely(name), set()).add(name)

    def __contains__(self, text: str) -> bool:
        return loosely(text) in self._alike

    def respell(self, text: str) -> str:
        """The one name that the text can mean, or else the text itself."""
        alike = self._alike.get(loosely(text), ())
        return next(iter(alike)) if len(alike) == 1 else text
