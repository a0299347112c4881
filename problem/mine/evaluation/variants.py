"""Compiles the code for timed rules only for mines that have them, which halves a first run."""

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


def if_timed(timed: Function, otherwise: Callable[..., Any] = _nothing) -> Function:
    """A compiled helper that is one function or the other, by the mine in its first argument."""

    def either(*arguments: Any) -> Any:
        raise NotImplementedError("only compiled code can call this")

    def choose(*arguments: Any) -> Any:
        chosen = timed if _is_timed(arguments[0]) else otherwise
        return getattr(chosen, "py_func", chosen)

    overload(either, jit_options=OPTIONS, strict=False)(choose)
    return cast(Function, either)


def _is_timed(holder: Any) -> bool:
    """For the numba type of a mine, a reference to one, or a tuple that starts with either."""
    fields = getattr(holder, "target", holder)
    if isinstance(fields, types.NamedTuple) and issubclass(fields.instance_class, Mine):
        return fields.instance_class is TimedMine
    return _is_timed(fields[0])
