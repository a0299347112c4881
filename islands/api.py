"""One call that runs a whole search."""

from collections.abc import Callable, Sequence
from dataclasses import fields

from islands import defaults
from islands.choices import IslandChoice, Policy, TopologyChoice
from islands.driver import epochs
from islands.errors import STOPS, keep_with
from islands.initial import checked_initial
from islands.result import Result, result_of
from islands.runtime import fitted, open_runtime
from islands.salvage import salvaged
from islands.settings import Placement, Settings
from islands.state import first_state
from islands.strategy import Strategy
from problem.evaluation import Evaluator
from problem.user_function import counting_with


def optimize(
    problem: object,
    *,
    islands: Sequence[IslandChoice] | int = defaults.ISLANDS,
    population: int = defaults.POPULATION,
    generations: int | None = None,
    evaluations: int | None = None,
    seconds: float | None = None,
    topology: TopologyChoice | None = None,
    selection: Policy = defaults.SELECTION,
    replacement: Policy = defaults.REPLACEMENT,
    interval: int | None = None,
    migrants: int | None = None,
    timing: str = defaults.TIMING,
    lag: int | None = None,
    adaptive: bool = defaults.ADAPTIVE,
    archive: int = defaults.ARCHIVE,
    seed: int = defaults.SEED,
    warm_start: bool = True,
    local_search: bool = False,
    initial: object = None,
    on_error: str = "stop",
    evaluation_timeout: float | None = None,
    patience: int | None = None,
    actors: int | None = None,
    address: str | None = None,
    nodes: int | None = None,
    observer: Callable[[Result], object] | None = None,
) -> Result:
    """Search for the problem's Pareto front.

    problem: from `load` or `from_function`, pymoo's, pygmo's, or a `problem.protocol.Problem`.
    islands: each island's algorithm: a name, `file.py:name` or an object. Or a mapping such as
        {"algorithm": "nsga2", "crossover_rate": 0.5, "selection": "random"}, which may hold the
        algorithm's settings and the island's own selection, replacement, migrants,
        local_search_share and without_move. Or a number of islands of the default mix, or "auto"
        for one a CPU.
    population: candidates on each island, and evaluations in each of its generations.
    generations, evaluations, seconds: budgets. The first one reached ends the run, and the first
        population counts as a generation.
    topology: who sends to whom: a name, (source, destination) pairs, `file.py:name` or a function.
    selection, replacement: who leaves, and who makes room: a name, `file.py:name` or a function.
    interval, migrants: every how many generations they travel, and how many along each edge.
    timing, lag: `lockstep`; `lagged`, where migrants arrive `lag` epochs later; `gradual`, which
        is lagged after 200 generations; or `async`, where no island waits and runs do not repeat.
    adaptive: whether to shift algorithms and migration toward what has lately improved the archive.
    archive: the most candidates that the front may hold.
    warm_start: whether to start from the problem's own suggestions, if it has any.
    local_search: whether islands spend most of the budget in the problem's `improve`. What it
        finds is in `result.solutions`, and the `variables` of those rows only resemble it.
    initial: rows of variables to start from, such as an earlier result's. All are evaluated.
    on_error: with `skip`, a candidate that raises, or kills its actor's process, only fails.
    evaluation_timeout: the seconds after which a candidate fails. It needs actors.
    patience: stop once the front has gone that many generations without a real gain.
    actors: how many Ray actors share the islands: one each by default, and 0 for no Ray.
    address, nodes: a Ray cluster to join, and how many of its nodes to wait for.
    observer: called after each epoch with the result so far.

    Raises InputError for a bad argument, UserCodeError when the user's code raises, and
    RunFailedError when actors keep dying. Once the search has begun, those and KeyboardInterrupt
    have what it found as their `result`.
    """
    given = locals()
    keywords = {field.name: given[field.name] for field in fields(Settings)}
    placement = Placement(actors=actors, address=address, nodes=nodes)
    keywords["islands"] = fitted(islands, placement)
    settings = Settings.for_problem(True, **keywords)
    placement.check_suits(settings)
    with counting_with(settings.tolerance(is_actor=actors != 0)):
        evaluator = Evaluator(problem)
    settings = Settings.for_problem(evaluator.can_improve, **keywords)
    rows = checked_initial(evaluator, settings, initial)
    with open_runtime(evaluator, Strategy(settings), placement) as runtime:
        state = first_state(evaluator, settings, initial=rows)
        try:
            for latest, _ in epochs(runtime, state):
                state = latest
                if observer is not None:
                    observer(result_of(state, evaluator))
        except STOPS as stop:
            keep_with(stop, result_of(salvaged(state, runtime.journal), evaluator))
            raise
    return result_of(salvaged(state, runtime.journal), evaluator)
