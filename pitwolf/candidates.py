"""The candidates that a search has to offer, and where each came from."""

from typing import NamedTuple

from islands.result import Result
from islands.state import RunState
from pitwolf.run_files import BRED
from problem.arrays import Floats
from problem.evaluation import Evaluator

# BRED alone means that local search had no part in it, whatever that calls its moves.
_CREDITS = {"": BRED, BRED: f"{BRED} and improved"}
_BEST_EFFORT = "best effort"  # stands for the move, which only the archive would know


class Origin(NamedTuple):
    island: int | None
    algorithm: str
    move: str


class Candidate(NamedTuple):
    variables: Floats
    solution: bytes | None
    origin: Origin


def candidates_of(result: Result) -> list[Candidate]:
    moves = (_CREDITS.get(move, move) for move in result.moves)
    origins = map(Origin, result.islands.tolist(), result.algorithms, moves)
    return list(map(Candidate, result.variables, result.solutions, origins))


def least_short(state: RunState, evaluator: Evaluator) -> list[Candidate]:
    """Of a best effort, from the islands: the archive keeps only one plan that is not feasible."""
    from problem.mine.best_effort import are_least_short

    candidates = []
    for island in state.islands:
        members = island.population[are_least_short(island.population.violation)]
        rows = evaluator.variables(members.genes), members.solution_list(), members.island.tolist()
        for variables, solution, maker in zip(*rows, strict=True):
            move = _BEST_EFFORT if solution else BRED
            origin = Origin(maker, state.islands[maker].algorithm, move)
            candidates.append(Candidate(variables, solution, origin))
    return candidates
