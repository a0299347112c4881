"""A mixed-integer program in HiGHS: on one thread and limited by nodes, so that answers repeat."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from math import inf

import highspy
import numpy as np

from problem.arrays import Floats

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
_ROOT_NODES = 7  # the root takes about as long as this many others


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
    def __init__(self) -> None:
        self._highs = highspy.Highs()  # type: ignore[no-untyped-call]
        for option, value in OPTIONS.items():
            self._highs.setOptionValue(option, value)
        self.searched = (
            0  # nonzeros x nodes, over all searches: what their time is in proportion to
        )

    @property
    def size(self) -> int:
        return self._highs.getNumCol()

    def variable(self, most: float = inf) -> Variable:
        """A new variable from 0 to `most`. Each search says which ones are whole numbers."""
        self._highs.addVar(0, most)
        return Variable(self.size - 1, self._highs)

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
        self._highs.changeColBounds(variable.index, least, most)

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
        self._highs.addRow(least, most, len(columns), columns, coefficients)

    def minimise(
        self, objective: Expression, whole: Iterable[Variable] = (), nodes: int = 1, gap: float = 0
    ) -> SolverResult:
        """Search until within the relative `gap` of the optimum, or for that many nodes."""
        highs = self._highs
        is_whole = np.zeros(self.size, dtype=np.uint8)
        is_whole[[variable.index for variable in whole]] = 1
        highs.changeColsIntegrality(self.size, np.arange(self.size, dtype=np.int32), is_whole)
        highs.setOptionValue("mip_max_nodes", nodes)
        highs.setOptionValue("mip_rel_gap", gap)
        highs.setObjective(objective, highspy.ObjSense.kMinimize)
        if is_whole.any():
            highs.clearSolver()  # or HiGHS spends its time mending the last solution
        highs.run()
        if highs.getModelStatus() == Status.kUnknown:  # the last basis can be a bad place to start
            highs.clearSolver()
            highs.run()
        nodes = _ROOT_NODES + highs.getInfo().mip_node_count if is_whole.any() else 1
        self.searched += highs.getNumNz() * nodes
        return self._result(branched=bool(is_whole.any()))

    def _result(self, branched: bool) -> SolverResult:
        status, info = self._highs.getModelStatus(), self._highs.getInfo()
        # Every objective is bounded below, so "unbounded or infeasible" is the latter.
        if status in (Status.kInfeasible, Status.kUnboundedOrInfeasible):
            return SolverResult(inf, None)
        if status not in (Status.kOptimal, Status.kSolutionLimit):
            return SolverResult(-inf, None)
        found = info.primal_solution_status == highspy.kSolutionStatusFeasible
        return SolverResult(
            info.mip_dual_bound if branched else info.objective_function_value,
            np.array(self._highs.getSolution().col_value) if found else None,
        )
