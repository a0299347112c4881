"""What a caller asks of a search, checked before any problem is loaded or any file written."""

from dataclasses import fields
from numbers import Real
from pathlib import Path
from typing import Any, NamedTuple, Self

from islands import defaults
from islands.runtime import fitted
from islands.settings import Placement, Settings
from migration import wire
from pitwolf import folders
from pitwolf.errors import named, naming_keywords, refuse_unknown
from pitwolf.run_files import RUNS
from problem.errors import InputError
from problem.files import checked_path

_CONFIDENCES = (0.01, 0.995)  # beyond which too few of the replays would tell plans apart


class Request(NamedTuple):
    """likely: what the settings come to if the problem has a local search.

    out: a folder, or whether to make one.
    source: the problem's own file, which is never replaced.
    """

    settings: dict[str, Any]
    likely: Settings
    placement: Placement
    out: Path | bool
    force: bool
    source: Path | None

    @classmethod
    def checked(
        cls,
        settings: dict[str, Any],
        out: str | Path | bool | None,
        force: bool,
        source: Path | None = None,
        **where: Any,
    ) -> Self:
        refuse_unknown(settings, [field.name for field in fields(Settings)])
        with naming_keywords():
            placement = Placement(**where)
            islands = fitted(settings.get("islands", defaults.ISLANDS), placement)
            settings = settings | {"islands": islands}
            likely = Settings.for_problem(True, **settings)
            placement.check_suits(likely)
        folder = None if isinstance(out, bool | None) else checked_path(out)
        if folder:
            folders.check_usable(folder, force=force, source=source)
        elif out:
            folders.check_writable(RUNS)
        if out:
            _check_storable(likely)
        return cls(settings, likely, placement, folder or bool(out), force, source)


def asked_of_a_mine(confidence: object, best_effort: bool, settings: Settings) -> dict[str, Any]:
    """For `Subject.asked`."""
    if confidence is None:
        return {"best_effort": True} if best_effort else {}
    given, (least, most) = f"{named('confidence')} {confidence}", _CONFIDENCES
    if not (isinstance(confidence, Real) and least <= float(confidence) <= most):
        raise InputError(f"{given} must be a share from {least} to {most}, as in 0.9")
    if best_effort:
        raise InputError(
            f"{given} asks that the minimums hold, so leave out {named('best_effort')}"
        )
    if not settings.local_search:
        raise InputError(f"{given} needs local search, which is what gives a plan its slack")
    return {"confidence": float(confidence), "seed": settings.seed}


def _check_storable(settings: Settings) -> None:
    for name, value in vars(settings).items():
        try:
            wire.pack(value)
        except TypeError:
            raise InputError(
                f"{name} holds a Python object, which a run folder cannot store. "
                "Write it as file.py:name, or leave out `out`"
            ) from None
