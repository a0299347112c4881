"""What a run found."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from islands.failures import Failure
from islands.state import RunState
from problem.arrays import Floats, Ints
from problem.evaluation import Evaluator


@dataclass(frozen=True, eq=False)
class Miss:
    """The least infeasible candidate, and how far above 0 each of its constraints is.

    solution: its own, if local search made it.
    """

    variables: Floats
    excesses: Floats
    solution: bytes | None = None


class Flow(NamedTuple):
    """How many migrants came along an edge over the run, and how many of them were let in."""

    source: int
    destination: int
    sent: int
    accepted: int


@dataclass(frozen=True, eq=False)
class Result:
    """The feasible, non-dominated candidates, a row each, best first by the first objective.

    objectives: with maximised ones positive.
    variables: as the problem takes them, so a dict a row for a pymoo problem with `vars`.
    constraints: as `evaluate` gave them. Without any, it has no columns.
    islands, algorithms: the island that made each, and the algorithm that it was running.
    flows: for each edge that migrants came along.
    failed_evaluations, failures: how many evaluations failed, and the first 1,000 of them, each
        with its `variables`, its `cause` and any `traceback`.
    seconds: how long the search took, without start-up.
    closest_miss: set when nothing was feasible, unless every evaluation failed.
    solutions, moves: for a row that local search made, its solution and the move that made it.
        Its variables then only resemble it. A row that was bred has None and "".
    """

    objectives: Floats
    variables: Floats
    islands: Ints
    algorithms: list[str]
    flows: list[Flow]
    evaluations: int
    failed_evaluations: int
    seconds: float
    closest_miss: Miss | None
    solutions: list[bytes | None] = field(default_factory=list)
    moves: list[str] = field(default_factory=list)
    constraints: Floats = field(default_factory=lambda: np.empty((0, 0)))
    failures: list[Failure] = field(default_factory=list)


def result_of(state: RunState, evaluator: Evaluator) -> Result:
    archive = state.coordinator.archive
    rows = np.lexsort(archive.objectives.T[::-1])
    rows = rows[archive.feasible[rows]]
    front, box = archive[rows], evaluator.box
    box.pin(state.pinned)
    return Result(
        objectives=evaluator.shown(front.objectives),
        variables=box.as_defined(box.variables(front.genes)),
        islands=front.island,
        algorithms=[state.coordinator.makers[row] for row in rows],
        flows=sorted(
            Flow(source, island.number, sent, island.accepted[source])
            for island in state.islands
            for source, sent in island.arrived.items()
        ),
        evaluations=state.evaluations,
        failed_evaluations=state.failures,
        seconds=state.seconds,
        closest_miss=None if len(front) else _closest_miss(state, evaluator),
        solutions=front.solution_list(),
        moves=[state.coordinator.moves[row] for row in rows],
        constraints=np.empty((len(front), 0)) if front.constraints is None else front.constraints,
        failures=[
            failure._replace(variables=box.as_defined(failure.variables[np.newaxis])[0])
            for failure in state.failed
        ],
    )


def _closest_miss(state: RunState, evaluator: Evaluator) -> Miss | None:
    archive = state.coordinator.archive
    if not np.isfinite(archive.violation).any():
        return None
    excesses = state.islands[archive.island[0]].closest_miss
    if archive.constraints is not None and np.isfinite(archive.constraints[0]).all():
        excesses = np.maximum(archive.constraints[0], 0.0)  # it may be newer than its island
    if excesses is None:
        return None
    variables = evaluator.box.as_defined(evaluator.variables(archive.genes))
    return Miss(variables[0], excesses, archive.solution_list()[0])
