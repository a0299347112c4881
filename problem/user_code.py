"""Calling the user's code, so that its faults are shown as theirs."""

import traceback
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from problem.errors import InputError, UserCodeError

Answer = TypeVar("Answer")

_OUR_FOLDER = Path(__file__).parent


def call_user_code(what: str, function: Callable[..., Answer], *arguments: object) -> Answer:
    """Call `function`. If it raises, the error names `what` and holds the user's traceback."""
    try:
        return function(*arguments)
    except InputError:
        raise
    except (Exception, SystemExit) as error:
        frames = error.__traceback__
        while frames and Path(frames.tb_frame.f_code.co_filename).parent == _OUR_FOLDER:
            frames = frames.tb_next
        lines = traceback.format_exception(type(error), error, frames)
        raise UserCodeError(f"{what} raised an exception\n{''.join(lines).rstrip()}") from error
