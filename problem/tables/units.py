"""The units that people type, and how they convert.

A units library would take `kt` for knots and know no Chinese, and is slow to import.
"""

import re
import unicodedata
from fractions import Fraction
from functools import lru_cache

MONEY = "¤"  # any currency

# By currency, its other spellings. One such as $ is shared.
_CURRENCIES = {
    "cny": "rmb yuan 元 人民币 ¥",
    "jpy": "yen ¥",
    "eur": "euro euros €",
    "gbp": "£",
    "inr": "rs ₹",
    "usd": "$ dollar dollars us$ 美元",
    "aud": "$ dollar dollars a$",
    "cad": "$ dollar dollars c$",
    **dict.fromkeys(("nzd", "clp", "mxn", "cop", "ars"), "$"),
    **dict.fromkeys(("brl", "pen", "zar", "idr", "mnt", "kzt", "rub", "pln", "sek", "nok"), ""),
}
# By kind, the spellings of each size. One that is listed twice is ambiguous.
_SIZES = {
    "time": {
        "1/60": "s sec secs second seconds 秒",
        "1": "min mins minute minutes 分 分钟",
        "60": "h hr hrs hour hours 时 小时",
        "1440": "d day days 天",
    },
    "length": {
        "0.0003048": "ft foot feet",
        "0.001": "m metre metres meter meters 米",
        "1": "km kms kilometre kilometres kilometer kilometers 公里 千米",
        "1.609344": "mi mile miles 英里",
        "100": "百公里",
    },
    "mass": {
        "0.000001": "g 克",
        "0.00045359237": "lb lbs",
        "0.001": "kg 千克 公斤",
        "0.90718474": "st shortton shorttons ton tons",
        "1": "t tonne tonnes metricton metrictons wmt 吨 ton tons mt",
        "1000": "kt kilotonne kilotonnes 千吨",
        "10000": "万吨 万t",
        "1000000": "megatonne megatonnes mt",
    },
    "energy": {"0.001": "wh", "1": "kwh 度 千瓦时", "1000": "mwh 兆瓦时"},
    "power": {"0.001": "w", "1": "kw 千瓦", "1000": "mw 兆瓦"},
    "volume": {
        "1": "l litre litres liter liters 升",
        "3.785411784": "usgal gal gallon gallons",
        "4.54609": "ukgal impgal gal gallon gallons",
        "1000": "kl m3",
    },
    "share": {"0.000001": "ppm", "0.01": "% pct percent soc% %soc"},
    "shift": {"1": "shift 班 台班"},
    "count": {"1": "trucks loads bays piles lanes faces pcs 台 辆 个 车 次"},
    "money": {"1": " ".join([MONEY, *_CURRENCIES, *_CURRENCIES.values()])},
    "": {"1": ""},  # above the line of "/km", and under that of "km"
}
_ABBREVIATIONS = {"kmh": "km/h", "kph": "km/h", "mph": "mi/h", "tph": "t/h", "tpm": "t/min"}
_GOES_WITHOUT_SAYING = re.compile(r"^in |co2e?|(/|per[ _])(truck|load|trip|pile|车|台|次|桩)$")


def is_unit(text: str) -> bool:
    above, _, below = _parts(text)
    return bool(above or below) and bool(_meanings(above) and _meanings(below))


@lru_cache(maxsize=1024)
def factors(typed: str, wanted: str) -> tuple[Fraction, ...]:
    """How many of `wanted` one `typed` is: none if they are unlike, several if it is ambiguous.

    In "per 100 km", what is counted is left open.
    """
    above, times, below = _parts(typed)
    wanted_above, _, wanted_below = _parts(wanted)
    if below in _SIZES["time"]["1440"].split():  # a working day may not have 24 hours
        return ()
    tops = _ratios(above or (wanted_above if below else ""), wanted_above)
    return tuple(top / (times * bottom) for top in tops for bottom in _ratios(below, wanted_below))


def currency_in(unit: str) -> str:
    """The money that the unit counts, or nothing."""
    above = _parts(unit)[0]
    return above if "money" in dict(_meanings(above)) else ""


def is_same_currency(one: str, other: str) -> bool:
    spelt = {_parts(one)[0], _parts(other)[0]}
    return len(spelt) == 1 or any(
        spelt <= {code, *others.split()} for code, others in _CURRENCIES.items()
    )


def with_megatonnes(text: str) -> str:
    """Only its letter case tells Mt from mt, which may also be a metric ton."""
    return re.sub(r"(?<![A-Za-z])Mt\b", "megatonnes", text)


def _parts(unit: str) -> tuple[str, int, str]:
    """`L per 100 km` is l, 100 and km."""
    plain = unicodedata.normalize("NFKC", with_megatonnes(unit)).casefold().strip()
    plain = re.sub(r"(?<![a-z])per(?![a-z])|每", "/", _GOES_WITHOUT_SAYING.sub("", plain))
    plain = re.sub(r"[\s_.·]", "", plain)
    above, _, below = _ABBREVIATIONS.get(plain, plain).partition("/")
    times = re.match(r"10{1,3}(?=\D)", below)
    return above, int(times[0]) if times else 1, below[times.end() :] if times else below


@lru_cache(maxsize=1024)
def _meanings(spelling: str) -> list[tuple[str, Fraction]]:
    return [
        (kind, Fraction(size))
        for kind, sizes in _SIZES.items()
        for size, spellings in sizes.items()
        if spelling in (spellings.split() or [""])
    ]


def _ratios(typed: str, wanted: str) -> list[Fraction]:
    return [
        size / wanted_size
        for kind, size in _meanings(typed)
        for wanted_kind, wanted_size in _meanings(wanted)
        if kind == wanted_kind
    ]
