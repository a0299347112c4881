"""The errors that are the user's to mend, as opposed to faults in pitwolf."""

import difflib
from collections.abc import Iterable


class InputError(ValueError):
    """A file, flag or argument is wrong. The message names it and its value."""


class UserCodeError(RuntimeError):
    """The user's own code raised. The message holds their traceback, so it survives the wire."""


def suggestion(name: str, known: Iterable[str]) -> str:
    """What to tell someone who wrote `name`: the nearest known name, or else all of them."""
    by_lower_case = {choice.lower(): choice for choice in known}
    nearest = difflib.get_close_matches(name.lower(), by_lower_case, n=1)
    if nearest:
        return f"did you mean {by_lower_case[nearest[0]]!r}?"
    if not by_lower_case:
        return "there are none to choose from"
    return f"choose from {', '.join(by_lower_case.values())}"
