"""The one door to a problem: checks what it declares and returns, and maps genes into its box."""

import inspect
from collections.abc import Callable, Sequence
from functools import partial
from numbers import Integral
from typing import Any, NamedTuple, cast

import numpy as np
from numpy.random import Generator

from problem.arrays import Floats
from problem.box import Box
from problem.errors import InputError
from problem.guard import Fault, Guard, Tolerance
from problem.local_search import Direction, Improvement, Progress, Task
from problem.pygmo_adapter import PygmoProblem, is_pygmo
from problem.pymoo_adapter import PymooProblem, is_pymoo
from problem.user_code import call_user_code, glimpse, real_numbers

MOST_OBJECTIVES = 255  # that moocore can sort into fronts

_REQUIRED = ("lower", "upper", "n_objectives", "evaluate")
_ABSENT = object()


class Scores(NamedTuple):
    """Objectives, violation and constraints as a `Population` holds them.

    faults: for each candidate that `evaluate` gave no answer for, its row and why.
    """

    objectives: Floats
    violation: Floats
    constraints: Floats
    faults: Sequence[tuple[int, Fault]] = ()

    @property
    def excesses(self) -> Floats:
        return np.maximum(self.constraints, 0.0)

    @property
    def has_failures(self) -> bool:
        return bool(self.violation[self.violation.argmax()] == np.inf)  # quicker than `max`


class Improved(NamedTuple):
    """What `improve` returned, once checked, with the genes and scores of its improvements."""

    progress: Progress
    genes: Floats
    scores: Scores


def as_problem(candidate: Any) -> Any:
    """The problem that `candidate` is or, if it is a class or a factory, makes."""
    if isinstance(candidate, type) or (callable(candidate) and not hasattr(candidate, "evaluate")):
        name = getattr(candidate, "__name__", "the problem's factory")
        if not isinstance(candidate, type) and _needs_arguments(candidate):
            raise InputError(
                f"{name} takes arguments, so it does not make a problem. If it scores a candidate, "
                f"give it bounds: pitwolf.from_function({name}, lower, upper)"
            )
        candidate = call_user_code(f"calling {name}()", candidate)
    missing = [name for name in _REQUIRED if _member(candidate, name) is _ABSENT]
    if missing and is_pymoo(candidate):
        return PymooProblem(candidate)
    if missing and is_pygmo(candidate):
        return call_user_code("reading the pygmo problem", PygmoProblem, candidate)
    if missing:
        raise InputError(
            f"a problem needs {', '.join(_REQUIRED)}, "
            f"but this {type(candidate).__name__} has no {', '.join(missing)}"
        )
    return candidate


def _needs_arguments(function: Callable[..., object]) -> bool:
    try:
        inspect.signature(function).bind()
    except (TypeError, ValueError) as error:  # the second if it has no signature to go by
        return isinstance(error, TypeError)
    return False


class Evaluator:
    def __init__(self, problem: object) -> None:
        self.problem = as_problem(problem)
        self.box: Box = _member(self.problem, "variable_box", None) or Box(
            self.problem.lower, self.problem.upper, _member(self.problem, "integers", ())
        )
        self.lower, self.upper = self.box.lower, self.box.upper
        count = self.problem.n_objectives
        if not isinstance(count, Integral) or int(count) < 1:
            raise InputError(f"n_objectives is {count!r}, but must be a whole number from 1")
        if int(count) > MOST_OBJECTIVES:
            raise InputError(f"n_objectives is {count}, but must be at most {MOST_OBJECTIVES}")
        self.n_objectives = int(count)
        numbered = [f"f{number + 1}" for number in range(self.n_objectives)]
        self.objective_names = tuple(map(str, self._by_objective("objective_names", numbered)))
        maximised = self._by_objective("maximised", [False] * self.n_objectives)
        self._signs = np.where(maximised, -1.0, 1.0)
        self.can_improve = callable(_member(self.problem, "improve", None))
        self.tolerate(Tolerance())

    @property
    def n_genes(self) -> int:
        return len(self.lower)

    def variables(self, genes: Floats) -> Floats:
        """The candidates in the problem's box, as a new array that its code is free to change."""
        return self.box.variables(genes)

    def shown(self, objectives: Floats) -> Floats:
        """The objectives as people read them, with maximised ones positive."""
        return objectives * self._signs + 0.0  # adding 0 turns -0 into 0

    def tolerate(self, tolerance: Tolerance) -> None:
        """Say which faults of `evaluate` only fail their candidate."""
        self._tolerance = tolerance
        self._guard = Guard(partial(_answer, self.problem, self.n_objectives), tolerance)

    def score(self, genes: Floats) -> Scores:
        """Evaluate the candidates. One that fails, or is not finite, gets infinite violation."""
        variables = self.variables(genes)
        if self._tolerance.is_strict:
            return _scores(*_answer(self.problem, self.n_objectives, variables))
        if self._tolerance.seconds is None and not _member(self.problem, "one_at_a_time", False):
            answer = self._guard.attempt(variables)
            if not isinstance(answer, Fault):
                return _scores(*answer)
        return self._scores_one_at_a_time(variables)

    def suggestions(self, count: int, rng: Generator) -> Floats:
        """The variables that the problem suggests starting from, when asked for `count` rows."""
        suggest = getattr(self.problem, "warm_start", None)
        answer = call_user_code("warm_start", suggest, count, rng) if callable(suggest) else None
        return self.box.nearest(self.rows("warm_start's result", answer))

    def rows(self, name: str, given: object) -> Floats:
        """The variables of candidates that the user has given, or of none for None."""
        rows = real_numbers(name, [] if given is None else self.box.as_numbers(given))
        if rows.size == 0:
            return np.empty((0, self.n_genes))
        if np.atleast_2d(rows).shape[1:] != (self.n_genes,) or not np.isfinite(rows).all():
            raise InputError(
                f"{name} must be rows of {self.n_genes} finite numbers, "
                f"but has shape {rows.shape}: {glimpse(given)}"
            )
        return np.atleast_2d(rows)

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
        return Improved(progress, self.box.genes(genes), _scores(objectives, constraints))

    def prepare(self, local_search: bool = False) -> None:
        for name in ("prepare", "prepare_improve") if local_search else ("prepare",):
            if callable(prepare := getattr(self.problem, name, None)):
                call_user_code(name, prepare)

    def _scores_one_at_a_time(self, variables: Floats) -> Scores:
        answers = dict(enumerate(self._guard.attempt(row[np.newaxis]) for row in variables))
        faults = [(row, answer) for row, answer in answers.items() if isinstance(answer, Fault)]
        rows = {
            row: np.hstack(each)[0] for row, each in answers.items() if not isinstance(each, Fault)
        }
        finite = {row: values for row, values in rows.items() if np.isfinite(values).all()}
        if len(widths := set(map(len, finite.values()))) > 1:
            raise InputError("evaluate must return as many constraints for every candidate")
        table = np.full((len(variables), max(widths, default=self.n_objectives)), np.nan)
        for row, values in finite.items():
            table[row] = values
        objectives, constraints = map(np.ascontiguousarray, np.hsplit(table, [self.n_objectives]))
        return _scores(objectives, constraints)._replace(faults=faults)

    def _by_objective(self, name: str, default: list[Any]) -> list[Any]:
        values = _member(self.problem, name, default)
        if np.shape(values) != (self.n_objectives,):
            raise InputError(f"{name} is {values!r}, but n_objectives is {self.n_objectives}")
        return list(values)


def _answer(problem: Any, n_objectives: int, variables: Floats) -> tuple[Floats, Floats]:
    """The objectives and constraints from one call of `evaluate`."""
    answer, count = call_user_code("evaluate", problem.evaluate, variables), len(variables)
    objectives, constraints = answer, None
    if isinstance(answer, tuple):
        if len(answer) != 2:
            raise InputError(
                f"evaluate returned a tuple of {len(answer)}, "
                "but must return objectives, or (objectives, constraints)"
            )
        objectives, constraints = answer
    objectives = _table("objectives", objectives, count)
    if objectives.shape[1] != n_objectives:
        raise InputError(
            f"evaluate returned {objectives.shape[1]} objectives a candidate, "
            f"but n_objectives is {n_objectives}"
        )
    if constraints is None:
        return objectives, np.empty((count, 0))
    return objectives, _table("constraints", constraints, count)


def _scores(objectives: Floats, constraints: Floats) -> Scores:
    if constraints.size == 0 and np.isfinite(objectives).all():
        return Scores(objectives, np.zeros(len(objectives)), constraints)
    violation = np.maximum(constraints, 0.0).sum(axis=1)
    if not (np.isfinite(objectives).all() and np.isfinite(constraints).all()):
        failed = ~np.isfinite(np.hstack((objectives, constraints))).all(axis=1)
        objectives[failed], violation[failed] = 0.0, np.inf
    return Scores(objectives, violation, constraints)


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
        raise InputError(f"improve's {name} must be {wanted}, not {glimpse(value)}")


def _improved_rows(name: str, values: list[Any], width: int | None = None) -> Floats:
    """A row an improvement. With no `width` given, each must be as long as the first."""
    rows = [np.atleast_1d(real_numbers(f"improve's {name}", value)) for value in values]
    if width is None:
        width = rows[0].size if rows else 0
    for row in rows:
        _require(name, row, row.shape == (width,), f"a row of {width} numbers")
    return np.array(rows).reshape(len(rows), width)


def _member(problem: object, name: str, default: object = _ABSENT) -> Any:
    """Reading a member runs the user's code if it is a property."""
    return call_user_code(f"reading {name}", getattr, problem, name, default)


def _table(name: str, values: Any, count: int) -> Floats:
    table = real_numbers(f"evaluate's {name}", values)
    if table.ndim not in (1, 2) or len(table) != count:
        raise InputError(
            f"evaluate returned {name} of shape {table.shape} for {count} candidates, "
            "but must return a row a candidate"
        )
    return table[:, np.newaxis] if table.ndim == 1 else table
