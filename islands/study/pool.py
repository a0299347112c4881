"""Ray workers that each run one cell at a time, so that a death is put down to the right cell."""

from collections import deque
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, closing
from typing import Any

import ray
from ray.exceptions import RayError

from islands.runtime.cluster import living_nodes, spread
from islands.runtime.parcel import Parcel, StrategyParcel
from islands.runtime.posts import Post, ask
from islands.runtime.session import ray_session
from islands.settings import Placement
from islands.study import worker
from islands.study.cell import Outcome
from islands.study.design import Cell, Study
from migration import wire
from problem.cores import usable_cores

ray.cloudpickle.register_pickle_by_value(worker)


def run_on_ray(
    study: Study, cells: Sequence[Cell], placement: Placement
) -> Iterator[tuple[Cell, Outcome]]:
    """By default there is a worker for each CPU that Ray has."""
    parcels = (
        {name: Parcel.of(each.evaluator.problem) for name, each in study.problems.items()},
        {name: StrategyParcel.of(each.strategy) for name, each in study.configurations.items()},
    )
    with ExitStack() as stack:
        wanted = placement.actors or usable_cores()
        stack.enter_context(ray_session(placement, min(wanted, len(cells))))
        cpus = living_nodes()
        count = min(placement.actors or max(int(sum(cpus.values())), 1), len(cells))
        posts = [
            stack.enter_context(closing(Post(f"worker {number}", worker.StudyActor, node)))
            for number, node in enumerate(spread(count, cpus))
        ]
        yield from _Pool(study, posts, parcels).run(cells)


class _Pool:
    """A cell gets two tries, since its first worker may have died with its node."""

    def __init__(self, study: Study, posts: Sequence[Post], parcels: object) -> None:
        self._study, self._posts, self._parcels = study, posts, parcels
        self._busy: dict[Any, tuple[Post, Cell]] = {}
        self._retried: set[Cell] = set()

    def run(self, cells: Sequence[Cell]) -> Iterator[tuple[Cell, Outcome]]:
        ask(self._posts, "prepare", [self._parcels] * len(self._posts))
        waiting = deque(cells)
        for post in self._posts:
            self._start(post, waiting.popleft())
        while self._busy:
            post, cell, outcome = self._next_to_end()
            if waiting:
                self._start(post, waiting.popleft())  # first, so it works while this is stored
            yield cell, outcome

    def _start(self, post: Post, cell: Cell) -> None:
        request = wire.pack((cell, self._study.problems[cell.problem].evaluations))
        self._busy[post.send("run", request)] = post, cell

    def _next_to_end(self) -> tuple[Post, Cell, Outcome]:
        while True:
            [ready], _ = ray.wait(list(self._busy))
            post, cell = self._busy.pop(ready)
            try:
                return post, cell, Outcome(**post.receive(ready))
            except RayError as error:
                post.replace()
                # Ray may still place it on a dead node, which must not count against the cell.
                ask([post], "prepare", [self._parcels])
                if cell in self._retried:
                    report = str(error).strip().splitlines()[-1]
                    return post, cell, Outcome.failure(f"its worker died twice. Ray: {report}")
                self._retried.add(cell)
                self._start(post, cell)
