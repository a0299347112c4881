"""Which limits of an impossible mine cannot be met together."""

from collections.abc import Callable, Collection
from functools import cache
from math import inf

from problem.mine.relaxation.amendments import built_in_limits, lifted
from problem.mine.relaxation.limits import DEMANDS, Rule
from problem.mine.relaxation.relaxation import Relaxation
from problem.mine.relaxation.search import is_infeasible, levels, prove
from problem.mine.relaxation.solver import Variable, total
from problem.mine.scenario import Scenario

MOST_CONFLICTS = 3
SAME_SHARE = 1 - 1e-6  # of a shortfall


class Trials:
    """The relaxation of a mine, with any of its limits lifted."""

    def __init__(self, scenario: Scenario) -> None:
        self._built_in = frozenset(built_in := built_in_limits(scenario))
        self._without = cache(lambda limits: Relaxation(lifted(scenario, sorted(limits))))
        # Lifting one can open lanes or chargers, which bring limits of their own.
        strictest, loosest = self._without(frozenset()), self._without(self._built_in)
        self.limits = [*strictest.allowances | loosest.allowances, *built_in]

    def holding(self, limits: Collection[Rule], level: int) -> tuple[Relaxation, list[Variable]]:
        """With the variables that are whole at that level."""
        model = self._without(self._built_in.difference(limits))
        model.enforce(set(limits))
        return model, levels(model)[: level + 1][-1]

    def conflict(self, limits: Collection[Rule], level: int) -> bool:
        return is_infeasible(*self.holding(limits, level))

    def shortfall(self, demands: list[Rule], others: Collection[Rule], level: int) -> float:
        """The least by which the demands are missed, within the other limits."""
        model, whole = self.holding(others, level)
        return prove(model, total(model.allowances[own].excess for own in demands), whole).bound


def find_conflicts(scenario: Scenario) -> list[list[Rule]]:
    """Small sets of limits that cannot be met together, with none in common and none to spare.

    An empty one means that no load fits.
    """
    trials = Trials(scenario)
    conflicts: list[list[Rule]] = []
    held = trials.limits
    while len(conflicts) < MOST_CONFLICTS and (conflict := _conflict(trials, held)) is not None:
        if not conflict:
            return [[]]
        conflicts.append(conflict)
        held = [limit for limit in held if limit not in conflict]
    return conflicts


def fewest(
    suffices: Callable[[list[Rule]], bool], suspects: list[Rule], given: Collection[Rule] = ()
) -> list[Rule]:
    """Which suspects it takes besides the given ones, by halving (QuickXplain). All of them do."""
    if suffices([*given]):
        return []
    if len(suspects) <= 1:
        return suspects
    front, back = suspects[: len(suspects) // 2], suspects[len(suspects) // 2 :]
    from_back = fewest(suffices, back, [*given, *front])
    return fewest(suffices, front, [*given, *from_back]) + from_back


def _conflict(trials: Trials, held: list[Rule]) -> list[Rule] | None:
    depth = len(levels(trials.holding(held, 0)[0]))
    level = next((level for level in range(depth) if trials.conflict(held, level)), None)
    if level is None:
        return None
    return fewest(lambda limits: trials.conflict(limits, level), _binding(trials, held, level))


def _binding(trials: Trials, held: list[Rule], level: int) -> list[Rule]:
    """The demands, and the limits that hold back the flows which come nearest to meeting them.

    Any other takes part in a conflict only if the mine is thought of without its real obstacles,
    as a bay does once there are trucks without number.
    """
    demands = [limit for limit in held if limit.key in DEMANDS]
    others = [limit for limit in held if limit.key not in DEMANDS]
    least = trials.shortfall(demands, others, level)
    if not 0 < least < inf:
        return held
    binding = fewest(
        lambda own: trials.shortfall(demands, own, level) >= SAME_SHARE * least, others
    )
    return [limit for limit in held if limit in demands or limit in binding]
