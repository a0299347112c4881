"""The one door to a problem: checks what it declares and returns, and maps genes into its box."""

from numbers import Integral
from typing import Any, NamedTuple, cast

import numpy as np
from numpy.random import Generator

from problem.arrays import Floats
from problem.errors import InputError
from problem.local_search import Direction, Improvement, Progress, Task
from problem.pymoo_adapter import PymooProblem, is_pymoo
from problem.user_code import call_user_code

_REQUIRED = ("lower", "upper", "n_objectives", "evaluate")
_ABSENT = object()


class Scores(NamedTuple):
    """Objectives and violation as a `Population` holds them, and each constraint's excess."""

    objectives: Floats
    violation: Floats
    excesses: Floats


class Improved(NamedTuple):
    """What `improve` returned, once checked, with the genes and scores of its improvements."""

    progress: Progress
    genes: Floats
    scores: Scores


def as_problem(candidate: Any) -> Any:
    """The problem that `candidate` is or, if it is a class or a factory, makes."""
    if isinstance(candidate, type) or (callable(candidate) and not hasattr(candidate, "evaluate")):
        name = getattr(candidate, "__name__", "the problem's factory")
        candidate = call_user_code(f"calling {name}()", candidate)
    missing = [name for name in _REQUIRED if _member(candidate, name) is _ABSENT]
    if missing and is_pymoo(candidate):
        return PymooProblem(candidate)
    if missing:
        raise InputError(
            f"a problem needs {', '.join(_REQUIRED)}, "
            f"but this {type(candidate).__name__} has no {', '.join(missing)}"
        )
    return candidate


class Evaluator:
    def __init__(self, problem: object) -> None:
        self.problem = as_problem(problem)
        self.lower, self.upper = _box(self.problem.lower, self.problem.upper)
        self._is_unit_box = bool((self.lower == 0).all() and (self.upper == 1).all())
        count = self.problem.n_objectives
        if not isinstance(count, Integral) or int(count) < 1:
            raise InputError(f"n_objectives is {count!r}, but must be a whole number from 1")
        self.n_objectives = int(count)
        numbered = [f"f{number + 1}" for number in range(self.n_objectives)]
        self.objective_names = tuple(map(str, self._by_objective("objective_names", numbered)))
        maximised = self._by_objective("maximised", [False] * self.n_objectives)
        self._signs = np.where(maximised, -1.0, 1.0)
        self.can_improve = callable(_member(self.problem, "improve", None))

    @property
    def n_genes(self) -> int:
        return len(self.lower)

    def variables(self, genes: Floats) -> Floats:
        """The candidates in the problem's box, as a new array that its code is free to change."""
        if self._is_unit_box:
            return genes.copy()
        variables = genes * (self.upper - self.lower)
        variables += self.lower
        return np.minimum(variables, self.upper, out=variables)  # rounding can overshoot

    def shown(self, objectives: Floats) -> Floats:
        """The objectives as people read them, with maximised ones positive."""
        return objectives * self._signs + 0.0  # adding 0 turns -0 into 0

    def score(self, genes: Floats) -> Scores:
        """Evaluate the candidates. One with a NaN or an infinity gets infinite violation."""
        answer = call_user_code("evaluate", self.problem.evaluate, self.variables(genes))
        return _scores(*self._split(answer, len(genes)))

    def warm_start(self, count: int, rng: Generator) -> Floats:
        """Genes of at most `count` candidates that the problem suggests starting from."""
        suggest = getattr(self.problem, "warm_start", None)
        answer = call_user_code("warm_start", suggest, count, rng) if callable(suggest) else None
        rows = _numbers("warm_start's result", [] if answer is None else answer)
        if rows.size == 0:
            return np.empty((0, self.n_genes))
        if rows.shape[1:] != (self.n_genes,) or not np.isfinite(rows).all():
            raise InputError(
                f"warm_start must return rows of {self.n_genes} finite numbers, "
                f"but returned shape {rows.shape}: {_glimpse(answer)}"
            )
        return self._genes(rows[:count])

    def improve(self, task: Task, rng: Generator) -> Improved:
        """Run the problem's local search. An improvement with a NaN or an infinity has failed."""
        default = task.variables[0].copy()
        task = task._replace(direction=Direction(*map(np.copy, task.direction)))
        progress = _checked_progress(call_user_code("improve", self.problem.improve, task, rng))
        found = progress.improvements
        variables = [default if each.variables is None else each.variables for each in found]
        genes = _improved_rows("variables", variables, self.n_genes)
        if not np.isfinite(genes).all():
            raise InputError("improve returned variables that are not all finite")
        objectives = _improved_rows(
            "objectives", [each.objectives for each in found], self.n_objectives
        )
        constraints = _improved_rows("constraints", [each.constraints for each in found])
        return Improved(progress, self._genes(genes), _scores(objectives, constraints))

    def prepare(self, local_search: bool = False) -> None:
        for name in ("prepare", "prepare_improve") if local_search else ("prepare",):
            if callable(prepare := getattr(self.problem, name, None)):
                call_user_code(name, prepare)

    def _genes(self, variables: Floats) -> Floats:
        width = np.where(self.upper > self.lower, self.upper - self.lower, 1.0)
        return np.clip((variables - self.lower) / width, 0.0, 1.0)

    def _by_objective(self, name: str, default: list[Any]) -> list[Any]:
        values = _member(self.problem, name, default)
        if np.shape(values) != (self.n_objectives,):
            raise InputError(f"{name} is {values!r}, but n_objectives is {self.n_objectives}")
        return list(values)

    def _split(self, answer: Any, count: int) -> tuple[Floats, Floats]:
        objectives, constraints = answer, None
        if isinstance(answer, tuple):
            if len(answer) != 2:
                raise InputError(
                    f"evaluate returned a tuple of {len(answer)}, "
                    "but must return objectives, or (objectives, constraints)"
                )
            objectives, constraints = answer
        objectives = _table("objectives", objectives, count)
        if objectives.shape[1] != self.n_objectives:
            raise InputError(
                f"evaluate returned {objectives.shape[1]} objectives a candidate, "
                f"but n_objectives is {self.n_objectives}"
            )
        if constraints is None:
            return objectives, np.empty((count, 0))
        return objectives, _table("constraints", constraints, count)


def _scores(objectives: Floats, constraints: Floats) -> Scores:
    if constraints.size == 0 and np.isfinite(objectives).all():
        return Scores(objectives, np.zeros(len(objectives)), constraints)
    excesses = np.maximum(constraints, 0.0)
    violation = excesses.sum(axis=1)
    if not (np.isfinite(objectives).all() and np.isfinite(constraints).all()):
        failed = ~np.isfinite(np.hstack((objectives, constraints))).all(axis=1)
        objectives[failed], violation[failed] = 0.0, np.inf
    return Scores(objectives, violation, excesses)


def _checked_progress(answer: object) -> Progress:
    """With a plain int and bool, since NumPy's cannot be stored."""
    _require("result", answer, isinstance(answer, Progress), "a Progress")
    found, spent, memory, is_done = cast(Progress, answer)
    is_list = isinstance(found, list | tuple) and all(isinstance(x, Improvement) for x in found)
    _require("improvements", found, is_list, "a list of Improvement")
    is_count = isinstance(spent, Integral) and 0 <= spent < 2**62
    _require("spent", spent, is_count, "a whole number from 0")
    _require("memory", memory, isinstance(memory, bytes), "bytes")
    _require("is_done", is_done, isinstance(is_done, bool | np.bool_), "True or False")
    for solution, _, _, move, _ in found:
        is_filled = isinstance(solution, bytes) and len(solution) > 0
        _require("solution", solution, is_filled, "bytes, and not empty")
        _require("move", move, isinstance(move, str) and move != "", "a name")
    return Progress(list(found), int(spent), memory, bool(is_done))


def _require(name: str, value: object, is_valid: bool, wanted: str) -> None:
    if not is_valid:
        raise InputError(f"improve's {name} must be {wanted}, not {_glimpse(value)}")


def _improved_rows(name: str, values: list[Any], width: int | None = None) -> Floats:
    """A row an improvement. With no `width` given, each must be as long as the first."""
    rows = [np.atleast_1d(_numbers(f"improve's {name}", value)) for value in values]
    if width is None:
        width = rows[0].size if rows else 0
    for row in rows:
        _require(name, row, row.shape == (width,), f"a row of {width} numbers")
    return np.array(rows).reshape(len(rows), width)


def _member(problem: object, name: str, default: object = _ABSENT) -> Any:
    """Reading a member runs the user's code if it is a property."""
    return call_user_code(f"reading {name}", getattr, problem, name, default)


def _box(declared_lower: Any, declared_upper: Any) -> tuple[Floats, Floats]:
    lower, upper = _numbers("lower", declared_lower), _numbers("upper", declared_upper)
    if lower.ndim != 1 or lower.shape != upper.shape or len(lower) == 0:
        raise InputError(
            "lower and upper must each list one number a variable, "
            f"but their shapes are {lower.shape} and {upper.shape}"
        )
    for index, (low, high) in enumerate(zip(lower.tolist(), upper.tolist(), strict=True)):
        if not 0 <= high - low < np.inf:
            raise InputError(
                f"lower[{index}] is {low} and upper[{index}] is {high}, "
                "but bounds must be finite, with lower at most upper"
            )
    return lower, upper


def _table(name: str, values: Any, count: int) -> Floats:
    table = _numbers(f"evaluate's {name}", values)
    if table.ndim not in (1, 2) or len(table) != count:
        raise InputError(
            f"evaluate returned {name} of shape {table.shape} for {count} candidates, "
            "but must return a row a candidate"
        )
    return table[:, np.newaxis] if table.ndim == 1 else table


def _numbers(name: str, values: Any) -> Floats:
    """Always a copy, since a problem may reuse the array that it returned."""
    try:
        if values is not None and not np.iscomplexobj(values):
            return np.array(values, dtype=np.float64, order="C")
    except (TypeError, ValueError):
        pass
    raise InputError(f"{name} must be an array of real numbers, not {_glimpse(values)}")


def _glimpse(value: object) -> str:
    text = " ".join(repr(value).split())
    return text if len(text) <= 60 else f"{text[:60]}..."
