"""A mixed-integer program in HiGHS: on one thread and limited by nodes, so that answers repeat."""

import threading
from collections.abc import Iterable, Iterator, Mapping
from concurrent.futures import Future, wait
from contextlib import contextmanager
from dataclasses import dataclass
from math import inf, isnan

import highspy
import numpy as np

from problem.arrays import Floats
from problem.losses import report_loss

Variable = highspy.highs_var
Expression = highspy.highs_linear_expression
Status = highspy.HighsModelStatus

OPTIONS: dict[str, bool | int] = {
    "output_flag": False,
    "threads": 1,
    # On programs this small, each of these takes longer than the branching that it saves.
    "mip_allow_restart": False,
    "mip_find_analytic_centre": False,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_allow_cut_separation_at_nodes": False,
    "mip_pscost_minreliable": 0,
}
# Every objective is bounded below, so "unbounded or infeasible" is the latter.
_INFEASIBLE = (Status.kInfeasible, Status.kUnboundedOrInfeasible)
_ANSWERS = (*_INFEASIBLE, Status.kOptimal, Status.kSolutionLimit)  # that limit is the one on nodes
_DUAL_SIMPLEX, _PRIMAL_SIMPLEX = 1, 4
_ROOT_NODES = 7  # the root takes about as long as this many others
_ITERATIONS = 50  # for each row and variable, past which the simplex method is going in circles
_SECONDS_TO_STOP = 2  # after which a solver that was told to is left to end by itself
VARIABLE_US, SEARCH_US = 170, 0.7  # to build a program, and for each nonzero at each node


class SolverError(Exception):
    """Nothing was proved, for the reason given."""


class TooLargeError(SolverError):
    def __init__(self) -> None:
        super().__init__("the mine is too large for the model of trips and trucks")


@contextmanager
def on_failure(loss: str) -> Iterator[None]:
    """A SolverError ends the block, and is reported as that loss."""
    try:
        yield
    except SolverError as error:
        report_loss(f"{loss}: {error}.")


def total(terms: Iterable[Variable | Expression]) -> Expression:
    return highspy.Highs.qsum(terms)


@dataclass(frozen=True)
class SolverResult:
    """What a search proved, and the best solution that it met on the way."""

    bound: float  # nothing is lower; infinite when there is proved to be no solution
    solution: Floats | None

    def value(self, quantity: Variable | Expression) -> float:
        if self.solution is None:
            raise LookupError("the search found no solution")
        terms = Expression(quantity)
        return float(self.solution[terms.idxs] @ terms.vals) + (terms.constant or 0.0)


class Program:
    """Every method raises SolverError if HiGHS fails it."""

    def __init__(self, most_variables: float = inf) -> None:
        self._highs = highspy.Highs()  # type: ignore[no-untyped-call]
        self._highs.HandleUserInterrupt = True
        self._most_variables = most_variables
        self._searched = 0  # nonzeros x nodes, over all searches
        self._set(**OPTIONS)

    @property
    def work(self) -> float:
        """What building and searching it have taken, in nominal microseconds."""
        return VARIABLE_US * self.size + SEARCH_US * self._searched

    @property
    def size(self) -> int:
        return self._highs.getNumCol()

    def variable(self, most: float = inf) -> Variable:
        """A new variable from 0 to `most`. Each search says which ones are whole numbers."""
        if (index := self.size) >= self._most_variables:
            raise TooLargeError
        _check(self._highs.addVar(0, most), "a variable")
        return Variable(index, self._highs)

    def equal_to(self, quantity: Expression) -> Variable:
        """A variable for a quantity that is never negative: to keep it whole, or rows short."""
        variable = self.variable()
        self.require(quantity == variable)
        return variable

    def largest(self, quantities: Iterable[Expression]) -> Expression:
        """Equal to the largest of them once it is minimised."""
        largest = self.variable()
        for quantity in quantities:
            self.require(largest >= quantity)
        return Expression(largest)

    def confine(self, variable: Variable, least: float = 0, most: float = inf) -> None:
        _check(self._highs.changeColBounds(variable.index, least, most), "a variable's range")

    @contextmanager
    def confined(self, ranges: Mapping[Variable, tuple[float, float]]) -> Iterator[None]:
        """Keeps each variable within its range for a while."""
        before = self._highs.getLp()
        least, most = before.col_lower_, before.col_upper_
        for variable, (low, high) in ranges.items():
            self.confine(variable, low, min(high, most[variable.index]))
        yield
        for variable in ranges:
            self.confine(variable, least[variable.index], most[variable.index])

    def require(self, constraint: Expression) -> None:
        # Not addConstr, which raises when a coefficient cancels to a rounding error.
        columns, coefficients = constraint.unique_elements()  # type: ignore[no-untyped-call]
        least, most = constraint.bounds or (-inf, inf)
        status = self._highs.addRow(least, most, len(columns), columns, coefficients)
        _check(status, "a constraint, whose figures may be too large")

    def minimise(
        self, objective: Expression, whole: Iterable[Variable] = (), nodes: int = 1, gap: float = 0
    ) -> SolverResult:
        """Search until within the relative `gap` of the optimum, or for that many nodes."""
        highs, columns = self._highs, np.arange(self.size, dtype=np.int32)
        is_whole = np.zeros(self.size, dtype=np.uint8)
        is_whole[[variable.index for variable in whole]] = 1
        _check(highs.changeColsIntegrality(self.size, columns, is_whole), "the whole numbers")
        costs = np.bincount(np.array(objective.idxs, int), objective.vals, self.size).astype(float)
        _check(highs.changeColsCost(self.size, columns, costs), "the objective")
        _check(highs.changeObjectiveOffset(objective.constant or 0.0), "the objective")
        iterations = _ITERATIONS * (self.size + highs.getNumRow())
        self._set(mip_max_nodes=nodes, mip_rel_gap=float(gap), simplex_iteration_limit=iterations)
        self._set(simplex_strategy=_DUAL_SIMPLEX)
        if is_whole.any():
            highs.clearSolver()  # or HiGHS spends its time mending the last solution
        self._run()
        if highs.getModelStatus() not in _ANSWERS:
            # The last basis can be a bad start, and the dual method can miss an infeasibility.
            highs.clearSolver()
            self._set(simplex_strategy=_PRIMAL_SIMPLEX)
            self._run()
        nodes = _ROOT_NODES + highs.getInfo().mip_node_count if is_whole.any() else 1
        self._searched += highs.getNumNz() * nodes
        return self._result(branched=bool(is_whole.any()))

    def _set(self, **options: float) -> None:
        for option, value in options.items():
            _check(self._highs.setOptionValue(option, value), f"the option {option}")

    def _run(self) -> None:
        """On a new thread, which leaves this one free to take a signal.

        HiGHS also holds each thread to the number of threads that it first asked for, and the
        caller's program may have asked for another.
        """
        outcome: Future[object] = Future()

        def run() -> None:
            try:
                outcome.set_result(self._highs.run())
            except Exception as error:
                outcome.set_exception(error)

        try:
            threading.Thread(target=run, daemon=True).start()
            while wait([outcome], timeout=0.2).not_done:
                pass
        except KeyboardInterrupt:
            self._highs.cancelSolve()  # type: ignore[no-untyped-call]
            wait([outcome], _SECONDS_TO_STOP)
            raise
        if error := outcome.exception():
            raise SolverError(f"HiGHS raised {error!r}") from error

    def _result(self, branched: bool) -> SolverResult:
        status, info = self._highs.getModelStatus(), self._highs.getInfo()
        if status in _INFEASIBLE:
            return SolverResult(inf, None)
        bound = info.mip_dual_bound if branched else info.objective_function_value
        if status not in _ANSWERS or isnan(bound):
            raise SolverError(f'HiGHS ended with "{self._highs.modelStatusToString(status)}"')
        found = info.primal_solution_status == highspy.kSolutionStatusFeasible
        return SolverResult(bound, np.array(self._highs.getSolution().col_value) if found else None)


def _check(status: highspy.HighsStatus, what: str) -> None:
    """A warning is for such as a coefficient that was dropped as a rounding error."""
    if status == highspy.HighsStatus.kError:
        raise SolverError(f"HiGHS refused {what}")
