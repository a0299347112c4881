"""Where the islands and the coordinator run: in this process, or on Ray actors."""

from collections.abc import Iterator
from contextlib import closing, contextmanager

from islands.runtime.in_process import InProcess
from islands.runtime.protocol import Runtime
from islands.settings import Placement
from islands.strategy import Strategy
from problem.evaluation import Evaluator

__all__ = ["Runtime", "open_runtime"]


@contextmanager
def open_runtime(
    evaluator: Evaluator, strategy: Strategy, placement: Placement
) -> Iterator[Runtime]:
    if placement.actors == 0:
        yield InProcess(evaluator, strategy)
        return

    from islands.runtime.on_ray import OnRay
    from islands.runtime.parcel import Parcel, StrategyParcel
    from islands.runtime.session import ray_session

    parcels = Parcel.of(evaluator.problem), StrategyParcel.of(strategy)
    islands = len(strategy.settings.islands)
    actors = min(placement.actors or islands, islands)
    with (
        ray_session(placement, actors + 1),
        closing(OnRay(evaluator, strategy, parcels, actors)) as runtime,
    ):
        runtime.start_preparing()
        yield runtime
