"""Where the islands and the coordinator run: in this process, or on Ray actors."""

from collections.abc import Iterator
from contextlib import closing, contextmanager

from islands.runtime.in_process import InProcess
from islands.runtime.protocol import Runtime
from islands.settings import Placement
from problem.evaluation import Evaluator

__all__ = ["Runtime", "open_runtime"]


@contextmanager
def open_runtime(evaluator: Evaluator, islands: int, placement: Placement) -> Iterator[Runtime]:
    if placement.actors == 0:
        yield InProcess(evaluator)
        return

    from islands.runtime.on_ray import OnRay
    from islands.runtime.parcel import Parcel
    from islands.runtime.session import ray_session

    parcel = Parcel.of(evaluator.problem)
    actors = min(placement.actors or islands, islands)
    with ray_session(placement, actors + 1), closing(OnRay(evaluator, parcel, actors)) as runtime:
        yield runtime
