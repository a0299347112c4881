"""Guessing the Windows code page of a file that is not UTF-8.

General detectors need running prose, and a table has only a few names among its numbers. So each
language is asked how surprising those names would be, in bits, and the least surprised one wins.
"""

import re
import unicodedata
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from itertools import pairwise
from math import log2
from typing import NamedTuple

_MOST_WORDS = 200
_LONGEST_WORD = 60
_SYMBOLS = "\u00a0°µ²³×±–—‘’“”„«»…€£¥§№·ºª"  # noqa: RUF001
_BEFORE_NO_LETTER = "²³±£¥§"
_SIMPLE_SYLLABLE = (
    "[^\u1101\u1104\u1108\u110a\u110d][^\u1164\u116b\u1170][\u11a8\u11ab\u11af\u11b7\u11b8\u11bc]?"
)

# Bits of surprise.
_PLAIN_LETTER = 5
_CAPITAL = 2
_SYMBOL = 10
_ODD_PAIR = 7
_RARE = 20
_FOREIGN = 30


class Language(NamedTuple):
    code_page: str
    rarity: float  # settles the cases that read as well in two languages
    surprise: Callable[[str], float]  # at a character that is not ASCII
    is_latin: bool = False


def _in_alphabet(letters: str, character: str) -> float:
    if character.lower() in letters:
        return log2(len(letters)) + _CAPITAL * character.isupper()
    return _SYMBOL if character in _SYMBOLS else _FOREIGN


def _in_blocks(code_page: str, blocks: list[tuple[int, int, float]], character: str) -> float:
    """East Asian code pages keep their everyday characters together, in blocks of codes."""
    code = int.from_bytes(character.encode(code_page, errors="replace"))
    if code_page == "gb18030" and code & 0xFF < 0xA1:  # outside GB2312
        return _RARE
    return next((bits for first, last, bits in blocks if first <= code <= last), _RARE)


def _in_hangul(character: str) -> float:
    """Most syllables in use have no doubled consonant, compound vowel or compound ending."""
    jamo = unicodedata.normalize("NFD", character)
    if len(character.encode("euc-kr", errors="replace")) != 2 or not "가" <= character <= "힣":
        return _RARE
    return 9.5 if re.fullmatch(_SIMPLE_SYLLABLE, jamo) else 15


def _latin(code_page: str, rarity: float, *alphabets: str) -> list[Language]:
    return [Language(code_page, rarity, partial(_in_alphabet, each), True) for each in alphabets]


def _east_asian(code_page: str, rarity: float, *blocks: tuple[int, int, float]) -> Language:
    return Language(code_page, rarity, partial(_in_blocks, code_page, list(blocks)))


_LANGUAGES = [
    *_latin("cp1252", 0, "äöüßé", "àâçéèêëîïôùûœ", "áéíóúñüº", "áàâãçéêíóôõúº"),
    *_latin("cp1252", 1, "àèéìòù", "åäöæøé"),
    *_latin("cp1252", 4, "àáâãäåæçèéêëìíîïðñòóôõöøùúûüýþßœ"),
    *_latin("cp1250", 4, "ąćęłńóśźż", "áäčďéěíľňóôřšťúůýž", "áéíóöőúüű", "ăâîşţ", "čćđšž"),
    *_latin("cp1250", 6, "áâăäąćčçďđéęëěíîĺľłńňóôőöŕřśšşţťúůűüýźžż"),
    *_latin("cp1254", 7, "çğıİöşüâ"),
    Language("cp1251", 3, partial(_in_alphabet, "абвгдеёжзийклмнопрстуфхцчшщъыьэюяії")),
    Language("cp1253", 9, partial(_in_alphabet, "αβγδεζηθικλμνξοπρσςτυφχψωάέήίόύώϊϋ")),
    _east_asian("gb18030", 0, (0xA1A1, 0xA3FE, 12), (0xB0A1, 0xD7FE, 12), (0xD8A1, 0xF7FE, 17)),
    _east_asian("cp932", 4, (0x8140, 0x8396, 9), (0x889F, 0x9872, 12)),
    Language("cp949", 9, _in_hangul),
    _east_asian("cp950", 6, (0xA140, 0xA3BF, 12), (0xA440, 0xC67E, 12.5)),
]


def likeliest_code_page(data: bytes) -> str | None:
    """The code page in which the file reads most like names; None if it reads in none."""
    words = _unusual_words(data)
    for language in sorted(_LANGUAGES, key=partial(_surprise_at_words, words)):
        with suppress(UnicodeDecodeError):
            text = data.decode(language.code_page)
            return None if re.search("[\x01-\x08]", text) else language.code_page
    return None


def is_mostly_utf8(data: bytes) -> bool:
    """Whether this is UTF-8 with a few bytes pasted in, which any code page would garble."""
    words = [word.decode("utf-8", errors="replace") for word in _unusual_words(data)]
    # Chinese can pass for UTF-8 by chance, but then seldom as letters in common use.
    readable = sum(bool(re.fullmatch("[@-~À-žА-я\u2000-\ud7ff]+", word)) for word in words)
    return 2 * readable >= len(words)


def is_gbk_passing_for_utf8(data: bytes) -> bool:
    """A few Chinese words are valid UTF-8 too, for runs of phonetic signs that nobody writes."""
    words = [word.decode("utf-8", errors="replace") for word in _unusual_words(data)]
    return (
        any(re.fullmatch("[\u0180-\u036f][\u0080-\u07ff]+", word) for word in words)
        and all(max(word) <= "\u07ff" for word in words)
        and "\ufffd" not in data.decode("gb2312", errors="replace")
    )


def _unusual_words(data: bytes) -> list[bytes]:
    # The second byte of a two-byte character may be anything from "@" up.
    words = {} if data.isascii() else dict.fromkeys(re.findall(rb"[@-\xff]+", data))
    return [word for word in words if not word.isascii()][:_MOST_WORDS]


def _surprise_at_words(words: list[bytes], language: Language) -> float:
    bits = language.rarity
    for word in words:
        text = word[:_LONGEST_WORD].decode(language.code_page, errors="replace")
        bits += sum(_PLAIN_LETTER if each.isascii() else language.surprise(each) for each in text)
        bits += sum(_surprise_at_pair(*pair, language) for pair in pairwise(text))
    return bits


def _surprise_at_pair(first: str, second: str, language: Language) -> float:
    plain = [each for each in (first, second) if each.isascii()]
    if first in _BEFORE_NO_LETTER and second.isalpha():
        return _ODD_PAIR
    if len(plain) == 2 or not (first + second).isalpha():
        return 0
    if first.islower() and second.isupper():
        return _ODD_PAIR
    if language.is_latin:
        return 0 if plain else _ODD_PAIR  # accents seldom come in runs
    # Other scripts seldom run into Latin letters, though Chinese names do take a capital: "A区".
    is_label = bool(plain) and plain[0].isupper() and language.code_page == "gb18030"
    return _ODD_PAIR if plain and not is_label else 0
