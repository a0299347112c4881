"""Reading and checking the flags of `pitwolf plan`."""

import re
from math import isfinite
from pathlib import Path

from pitwolf.run_files import RECORD, SCHEDULE
from problem.errors import InputError
from problem.files import checked_path
from problem.mine.analysis.choosing import Limit
from problem.mine.io.exports import is_export
from problem.mine.kpis import faults_in

_USUAL_START = "06:00"


def limits(most: list[str], least: list[str]) -> list[Limit]:
    return [
        Limit(kpi, value, is_most)
        for flag, texts, is_most in (("--max", most, True), ("--min", least, False))
        for kpi, value in _settings(flag, texts).items()
    ]


def weights(texts: list[str], objectives: list[str]) -> dict[str, float]:
    found = dict.fromkeys(objectives, 1.0) | _settings("--weight", texts)
    for kpi, weight in found.items():
        if weight < 0:
            raise InputError(f"--weight {kpi}={weight:g} must be 0 or more")
    if not any(found.values()):
        raise InputError("--weight is 0 for everything; at least one KPI must count")
    return found


def start_of_shift(text: str | None, out: Path | None) -> int:
    """In minutes after midnight."""
    if text is not None and (out is None or out.suffix.lower() != ".xlsx"):
        raise InputError(f"--start {text} is for the drivers' lists, so --out must end in .xlsx")
    clock = re.fullmatch(r"([01]?\d|2[0-3]):([0-5]\d)", _USUAL_START if text is None else text)
    if clock is None:
        raise InputError(f"--start {text!r} must be a time from 00:00 to 23:59")
    return 60 * int(clock[1]) + int(clock[2])


def check_replaceable(out: Path) -> None:
    """Only an earlier export or an empty file may go unasked, and never a run's own schedule."""
    if not checked_path(out).is_file():
        return
    own = out.resolve().with_name(SCHEDULE)
    if own.with_name(RECORD).exists() and own.exists() and own.samefile(out):
        raise InputError(f"--out {out} is a run's own schedule; pass --force to replace it")
    if out.stat().st_size and not is_export(out):
        raise InputError(
            f"--out {out} already exists, and is not a plan as pitwolf exported it; "
            "pass --force to replace it"
        )


def _settings(flag: str, texts: list[str]) -> dict[str, float]:
    """From trucks=13, or from trucks=13,cost=9000."""
    pairs = [_pair(flag, part) for text in texts for part in text.split(",")]
    if pairs and (fault := next(faults_in([kpi for kpi, _ in pairs]), None)):
        raise InputError(f"{flag}: {fault}")
    return dict(pairs)


def _pair(flag: str, text: str) -> tuple[str, float]:
    kpi, _, number = map(str.strip, text.partition("="))
    try:
        value = float(number)
    except ValueError:
        raise InputError(f"{flag} {text!r} must be KPI=NUMBER, as in cost=9500.5") from None
    if not isfinite(value):
        raise InputError(f"{flag} {text}: {number} is not a finite number")
    return kpi, value
