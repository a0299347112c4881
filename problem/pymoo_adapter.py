"""Problems written for pymoo, recognised by their shape so that pymoo need not be installed."""

import re
from collections.abc import Mapping
from numbers import Integral, Real
from typing import Any

import numpy as np

from problem.arrays import Floats
from problem.box import Box
from problem.errors import InputError
from problem.protocol import EQUALITY_TOLERANCE, Adapter
from problem.user_code import glimpse

_TRUTHS = [False, True]


def is_pymoo(problem: object) -> bool:
    return all(hasattr(problem, name) for name in ("n_var", "n_obj", "xl", "xu", "evaluate"))


class PymooProblem(Adapter):
    def __init__(self, problem: Any) -> None:
        super().__init__(problem, _box_of(problem))
        self.n_objectives = problem.n_obj
        self.one_at_a_time = bool(getattr(problem, "elementwise", False))

    def evaluate(self, X: Floats) -> tuple[Floats, Floats]:
        objectives, inequalities, equalities = self.original.evaluate(
            self.variable_box.as_defined(X), return_values_of=["F", "G", "H"]
        )
        return objectives, np.hstack((inequalities, np.abs(equalities) - EQUALITY_TOLERANCE))


def _box_of(problem: Any) -> Box:
    if isinstance(getattr(problem, "vars", None), Mapping):
        return _MixedBox(problem.vars)
    vtype = getattr(problem, "vtype", None)
    if vtype in (bool, np.bool_):
        return _WholeBox(np.zeros(problem.n_var), np.ones(problem.n_var), bool)
    if problem.xl is None or problem.xu is None:
        raise InputError(
            f"a pymoo problem needs bounds, but xl is {problem.xl!r} and xu is {problem.xu!r}"
        )
    if isinstance(vtype, type) and issubclass(vtype, Integral):
        return _WholeBox(problem.xl, problem.xu, int)
    return Box(problem.xl, problem.xu, getattr(problem, "integers", ()))


class _WholeBox(Box):
    """For a `vtype` of int or bool, which is then the type of the arrays."""

    def __init__(self, lower: Any, upper: Any, vtype: type) -> None:
        super().__init__(lower, upper, range(np.size(lower)))
        self._vtype = vtype

    def as_defined(self, variables: Floats) -> np.ndarray:
        return variables.astype(self._vtype)


class _MixedBox(Box):
    """For `vars`, where a candidate is a dict. A Binary or a Choice is the index of its option."""

    def __init__(self, variables: Mapping[Any, Any]) -> None:
        self._options: dict[Any, list[Any]] = {}
        self._types: dict[Any, type] = {}
        bounds: list[tuple[Any, Any]] = []
        for name, variable in variables.items():
            kinds = {kind.__name__ for kind in type(variable).__mro__}
            self._types[name] = float if "Real" in kinds else int
            if kinds & {"Binary", "Choice"}:
                options = _TRUTHS if "Binary" in kinds else variable.options
                self._options[name] = [] if options is None else list(options)
                bounds.append((0, len(self._options[name]) - 1))
            else:
                bounds.append(variable.bounds if kinds & {"Real", "Integer"} else (None, None))
            if None in bounds[-1] or self._options.get(name) == []:
                raise InputError(
                    f"the pymoo variable {name!r} must be a Real or an Integer with bounds, "
                    "a Binary, or a Choice with options"
                )
        integers = [index for index, kind in enumerate(self._types.values()) if kind is int]
        super().__init__([low for low, _ in bounds], [high for _, high in bounds], integers)
        # The front's other columns are id, f1, f2 and so on.
        self.names = [re.sub(r"^(id|f\d+)$", r"x_\1", str(name)) for name in variables]

    def as_defined(self, variables: Floats) -> np.ndarray:
        rows = [
            {name: self._value(name, number) for name, number in zip(self._types, row, strict=True)}
            for row in variables.tolist()
        ]
        return np.array(rows, dtype=object)

    def as_numbers(self, rows: Any) -> Any:
        if not (np.iterable(rows) and all(isinstance(row, Mapping) for row in rows)):
            return rows
        return [[self._number(name, row) for name in self._types] for row in rows]

    def cells(self, rows: np.ndarray) -> list[list[Any]]:
        return [list(map(_cell, row.values())) for row in rows]

    def _value(self, name: Any, number: float) -> Any:
        value = self._types[name](number)
        return self._options[name][value] if name in self._options else value

    def _number(self, name: Any, row: Mapping[Any, Any]) -> Any:
        try:
            return self._options[name].index(row[name]) if name in self._options else row[name]
        except (KeyError, ValueError):
            raise InputError(f"the row {glimpse(row)} has no valid {name!r}") from None


def _cell(value: object) -> object:
    """A number if it is one, with 1 and 0 for True and False. Anything else is text."""
    if isinstance(value, Integral):
        return int(value)
    if isinstance(value, Real) and np.isfinite(float(value)):
        return float(value)
    return str(getattr(value, "__name__", value))  # or a function would show its address
