"""Compiles the code for timed rules only where it is needed, which halves a first run."""

from collections.abc import Callable
from typing import Any, cast

from numba import types
from numba.extending import overload

from problem.compiled import OPTIONS, Function
from problem.mine.evaluation.tables import Mine, TimedMine


def with_timed_rules(mine: Mine, has_them: bool = True) -> Mine:
    return (TimedMine if has_them else Mine)(*mine._replace(has_timed_rules=has_them))


def _nothing(*arguments: Any) -> int:
    return 0


def if_timed(
    timed: Function, otherwise: Callable[..., Any] = _nothing, inline: bool = False
) -> Function:
    """A compiled helper that is one function or the other, by the mine in its first argument."""

    def either(*arguments: Any) -> Any:
        raise NotImplementedError("only compiled code can call this")

    def choose(*arguments: Any) -> Any:
        chosen = timed if _holds_timed_mine(arguments[0]) else otherwise
        return getattr(chosen, "py_func", chosen)

    options = OPTIONS | {"forceinline": inline}
    overload(either, jit_options=options, strict=False)(choose)
    return cast(Function, either)


def _yes(mine: Mine) -> bool:
    return True


def _no(mine: Mine) -> bool:
    return False


# `has_timed_rules` as a constant, so that a hot loop loses its other branch.
is_timed = if_timed(_yes, otherwise=_no, inline=True)


def _holds_timed_mine(holder: Any) -> bool:
    """For the numba type of a mine, a reference to one, or a tuple that starts with either."""
    fields = getattr(holder, "target", holder)
    if isinstance(fields, types.NamedTuple) and issubclass(fields.instance_class, Mine):
        return fields.instance_class is TimedMine
    return _holds_timed_mine(fields[0])
