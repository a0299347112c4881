"""Ray workers that each run one cell at a time, so that a death is put down to the right cell."""

from collections import deque
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, closing
from typing import Any

import ray
from ray.exceptions import RayError

from islands.runtime.cluster import living_nodes
from islands.runtime.on_ray import scratch_folder
from islands.runtime.seats import seats
from islands.runtime.serialization import Serialized, SerializedStrategy
from islands.runtime.session import ray_session
from islands.runtime.supervisor import SupervisedActor, first_due, prepare_all
from islands.settings import Placement
from islands.study.cell import CellResult, run_cell
from islands.study.design import Cell, Study
from problem.cores import usable_cores
from problem.evaluation import Evaluator


def run_on_ray(
    study: Study, cells: Sequence[Cell], placement: Placement
) -> Iterator[tuple[Cell, CellResult]]:
    """By default there is a worker for each CPU that Ray has."""
    serialized = (
        {name: Serialized.of(each.evaluator.problem) for name, each in study.problems.items()},
        {name: SerializedStrategy.of(each.strategy) for name, each in study.configurations.items()},
    )
    with ExitStack() as stack:
        wanted = placement.actors or usable_cores()
        stack.enter_context(ray_session(placement, min(wanted, len(cells))))
        cpus = living_nodes()
        count = min(placement.actors or max(int(sum(cpus.values())), 1), len(cells))
        actors = [
            stack.enter_context(closing(SupervisedActor(f"worker {number}", StudyActor, seat)))
            for number, seat in enumerate(stack.enter_context(seats(count)))
        ]
        yield from _Pool(study, actors, serialized).run(cells)


class _Pool:
    """A cell gets two tries, since its first worker may have died with its node."""

    def __init__(
        self, study: Study, actors: Sequence[SupervisedActor], serialized: tuple[Any, Any]
    ) -> None:
        self._study, self._actors, self._serialized = study, actors, serialized
        self._busy: dict[Any, tuple[SupervisedActor, Cell]] = {}
        self._retried: set[Cell] = set()

    def run(self, cells: Sequence[Cell]) -> Iterator[tuple[Cell, CellResult]]:
        prepare_all(self._actors, *self._serialized)
        waiting = deque(cells)
        for actor in self._actors:
            self._start(actor, waiting.popleft())
        while self._busy:
            actor, cell, outcome = self._next_to_end()
            if waiting:
                self._start(actor, waiting.popleft())  # first, so it works while this is stored
            yield cell, outcome

    def _start(self, actor: SupervisedActor, cell: Cell) -> None:
        request = cell, self._study.problems[cell.problem].evaluations
        self._busy[actor.send("run", request)] = actor, cell

    def _next_to_end(self) -> tuple[SupervisedActor, Cell, CellResult]:
        while True:
            ready = first_due({reference: actor for reference, (actor, _) in self._busy.items()})
            actor, cell = self._busy.pop(ready)
            try:
                return actor, cell, CellResult(**actor.receive(ready))
            except RayError as error:
                actor.replace()
                # Ray may still place it on a dead node, which must not count against the cell.
                prepare_all([actor], *self._serialized)
                if cell in self._retried:
                    report = str(error).strip().splitlines()[-1]
                    return actor, cell, CellResult.failure(f"its worker died twice. Ray: {report}")
                self._retried.add(cell)
                self._start(actor, cell)


class StudyActor:
    def prepare(self, problems: dict[str, Any], strategies: dict[str, Any]) -> str:
        self._evaluators = {
            name: Evaluator(Serialized(*record).open(scratch_folder() / f"problem-{number}"))
            for number, (name, record) in enumerate(problems.items())
        }
        self._strategies = {
            name: SerializedStrategy(*record).open(scratch_folder() / f"configuration-{number}")
            for number, (name, record) in enumerate(strategies.items())
        }
        local_search = any(each.settings.local_search for each in self._strategies.values())
        for evaluator in self._evaluators.values():
            evaluator.prepare(local_search)
        return str(ray.util.get_node_ip_address())

    def run(self, fields: list[Any], evaluations: int) -> dict[str, Any]:
        cell = Cell(*fields)
        evaluator, strategy = self._evaluators[cell.problem], self._strategies[cell.configuration]
        outcome = run_cell(evaluator, strategy, evaluations, cell.seed)
        return outcome._asdict() | {"node": ray.util.get_node_ip_address()}
