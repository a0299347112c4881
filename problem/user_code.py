"""Calling the user's code and reading its answers, so that its faults are shown as theirs."""

import traceback
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from problem.arrays import Floats
from problem.errors import InputError, UserCodeError

Answer = TypeVar("Answer")

_OUR_FOLDER = Path(__file__).parent


def call_user_code(what: str, function: Callable[..., Answer], *arguments: object) -> Answer:
    """Call `function`. If it raises, the error names `what` and holds the user's traceback."""
    try:
        return function(*arguments)
    except (InputError, UserCodeError):
        raise
    except (Exception, SystemExit) as error:
        frames = error.__traceback__
        while frames and Path(frames.tb_frame.f_code.co_filename).parent == _OUR_FOLDER:
            frames = frames.tb_next
        lines = traceback.format_exception(type(error), error, frames)
        raise UserCodeError(f"{what} raised an exception\n{''.join(lines).rstrip()}") from error


def real_numbers(name: str, values: Any) -> Floats:
    """Always a copy, since a problem may reuse the array that it returned."""
    try:
        if values is not None and not np.iscomplexobj(values):
            return np.array(values, dtype=np.float64, order="C")
    except (TypeError, ValueError):
        pass
    raise InputError(f"{name} must be an array of real numbers, not {glimpse(values)}")


def glimpse(value: object) -> str:
    text = " ".join(repr(value).split())
    return text if len(text) <= 60 else f"{text[:60]}..."
