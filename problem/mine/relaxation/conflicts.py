"""Finds small sets of limits that cannot be met together."""

from problem.mine.relaxation.limits import Limit
from problem.mine.relaxation.relaxation import Relaxation
from problem.mine.relaxation.search import is_infeasible, levels
from problem.mine.relaxation.solver import Variable

MOST_CONFLICTS = 3


def find_conflicts(model: Relaxation) -> list[list[Limit]]:
    """Sets with no limit in common and none to spare. An empty one means that no load fits."""
    conflicts: list[list[Limit]] = []
    held = list(model.allowances)
    while len(conflicts) < MOST_CONFLICTS:
        model.enforce(held)
        whole = next((whole for whole in levels(model) if is_infeasible(model, whole)), None)
        if whole is None:
            break
        conflict = _needed(model, whole, [], held)
        if not conflict:
            return [[]]
        conflicts.append(conflict)
        held = [limit for limit in held if limit not in conflict]
    return conflicts


def _needed(
    model: Relaxation, whole: list[Variable], given: list[Limit], suspects: list[Limit]
) -> list[Limit]:
    """Which suspects it takes to conflict with the given limits, by halving (QuickXplain)."""
    model.enforce(set(given))
    if is_infeasible(model, whole):
        return []
    if len(suspects) <= 1:
        return suspects
    front, back = suspects[: len(suspects) // 2], suspects[len(suspects) // 2 :]
    from_back = _needed(model, whole, given + front, back)
    return _needed(model, whole, given + from_back, front) + from_back
