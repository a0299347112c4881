"""One call that runs a whole search."""

from collections.abc import Sequence

from islands import defaults
from islands.driver import epochs
from islands.result import Result, result_of
from islands.runtime import open_runtime
from islands.settings import Placement, Settings
from islands.state import first_state
from problem.evaluation import Evaluator


def optimize(
    problem: object,
    *,
    islands: Sequence[str] = defaults.ISLANDS,
    population: int = defaults.POPULATION,
    generations: int | None = None,
    evaluations: int | None = None,
    seconds: float | None = None,
    topology: str = defaults.TOPOLOGY,
    interval: int = defaults.INTERVAL,
    migrants: int | None = None,
    archive: int = defaults.ARCHIVE,
    seed: int = defaults.SEED,
    warm_start: bool = True,
    actors: int | None = None,
    address: str | None = None,
    nodes: int | None = None,
) -> Result:
    """Search for the problem's Pareto front.

    problem: from `problem.load`, a pymoo problem, or any `problem.protocol.Problem`.
    islands: each island's algorithm.
    population: candidates on each island, and evaluations in each of its generations.
    generations, evaluations, seconds: budgets. The first one reached ends the run, and the first
        population counts as a generation.
    topology, interval, migrants: who sends to whom, every how many generations, and how many.
    archive: the most candidates that the front may hold.
    warm_start: whether to start from the problem's own suggestions, if it has any.
    actors: how many Ray actors share the islands: one each by default, and 0 for no Ray.
    address, nodes: a Ray cluster to join, and how many of its nodes to wait for.

    Raises InputError for a bad argument, UserCodeError when the problem's code raises, and
    RunFailedError when actors keep dying.
    """
    settings = Settings(
        islands=islands,
        population=population,
        generations=generations,
        evaluations=evaluations,
        seconds=seconds,
        topology=topology,
        interval=interval,
        migrants=migrants,
        archive=archive,
        seed=seed,
        warm_start=warm_start,
    )
    placement = Placement(actors=actors, address=address, nodes=nodes)
    evaluator = Evaluator(problem)
    with open_runtime(evaluator, len(settings.islands), placement) as runtime:
        state = first_state(evaluator, settings)
        for latest, _ in epochs(runtime, state):
            state = latest
    return result_of(state, evaluator)
