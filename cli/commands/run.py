"""`pitwolf run`: search a problem, and write what was found to a run folder."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

import pitwolf
from cli.flags import (
    BUDGET,
    Actors,
    Address,
    EvaluationTimeout,
    Least,
    Most,
    Nodes,
    OnError,
    Patience,
    by_kpi,
)
from cli.process import DONE, NO
from islands import defaults

_search = partial(Option, rich_help_panel="The search")
_migration = partial(Option, rich_help_panel="Migration (each policy may be file.py:name)")
_budget = partial(Option, rich_help_panel=BUDGET)


def run(
    problem: Annotated[
        str, Argument(help="A scenario's path, a built-in name such as zdt1, or file.py:name.")
    ] = "electric-pit",
    out: Annotated[
        Path | None, Option(help="The run folder; by default a new one in runs/.")
    ] = None,
    force: Annotated[bool, Option("--force", help="Replace an earlier run in --out.")] = False,
    objectives: Annotated[
        str | None, Option(help="For a mine: the KPIs to trade off, such as cost,wait_min.")
    ] = None,
    max: Most = None,
    min: Least = None,
    confidence: Annotated[
        float | None,
        Option(
            help="Only plans that meet their minimums in this share of noisy shifts, as in 0.9."
        ),
    ] = None,
    best_effort: Annotated[
        bool,
        Option(
            "--best-effort", help="If the minimums cannot be met, fall as little short as can be."
        ),
    ] = False,
    seed: Annotated[int, _search(help="The same seed gives the same front.")] = defaults.SEED,
    islands: Annotated[
        str,
        _search(
            help="How many, or auto for one a CPU. "
            "Or each island's algorithm: gwo, nsga2, hybrid, one with -paper, or file.py:name. "
            "Settings of its own follow it, as in nsga2+crossover_rate=0.5+selection=random."
        ),
    ] = ",".join(defaults.ISLANDS),
    population: Annotated[int, _search(help="Candidates on each island.")] = defaults.POPULATION,
    topology: Annotated[
        str | None,
        _migration(
            help="Who sends to whom: isolated, ring, full, star, torus, hypercube, random, "
            "or edges such as 0-1,1-2.",
            show_default=f"full, or ring beyond {defaults.MOST_FULLY_JOINED} islands",
        ),
    ] = None,
    selection: Annotated[
        str, _migration(help="Who leaves: elites, random, isolated, unlike or archive.")
    ] = defaults.SELECTION,
    replacement: Annotated[
        str, _migration(help="Who makes room: compete, worst, random or similar.")
    ] = defaults.REPLACEMENT,
    interval: Annotated[
        int | None,
        _migration(
            help="Generations between migrations.",
            show_default=f"1/{defaults.MIGRATIONS} of the run, up to {defaults.LONGEST_INTERVAL}",
        ),
    ] = None,
    migrants: Annotated[
        int | None,
        _migration(
            help="How many travel along each edge.",
            show_default=f"{defaults.MIGRANT_SHARE:.0%} of the population",
        ),
    ] = None,
    timing: Annotated[
        str, _migration(help="lockstep, lagged, gradual, or async, which is not reproducible.")
    ] = defaults.TIMING,
    lag: Annotated[
        int | None,
        _migration(
            help="Epochs by which lagged migrants are late.", show_default=str(defaults.LAG)
        ),
    ] = None,
    adaptive: Annotated[
        bool, _search(help="Favour the algorithm and island that improve the front most.")
    ] = defaults.ADAPTIVE,
    archive: Annotated[int, _search(help="The most plans on the front.")] = defaults.ARCHIVE,
    warm_start: Annotated[bool, _search(help="Start from the flow bound's solutions.")] = True,
    local_search: Annotated[
        bool | None,
        _search(
            help="Improve solutions move by move, if the problem can.",
            show_default="on, unless --no-warm-start",
        ),
    ] = None,
    generations: Annotated[
        int | None,
        _budget(
            help="Generations, counting the first population.",
            show_default=f"without another budget, {defaults.GENERATIONS}, "
            f"or {defaults.LOCAL_SEARCH_GENERATIONS} with local search",
        ),
    ] = None,
    evaluations: Annotated[int | None, _budget(help="Evaluations, over all islands.")] = None,
    seconds: Annotated[
        float | None, _budget(help="For everything but start-up and compiling.")
    ] = None,
    patience: Patience = None,
    on_error: OnError = "stop",
    evaluation_timeout: EvaluationTimeout = None,
    actors: Actors = None,
    address: Address = None,
    nodes: Nodes = None,
) -> None:
    """Search for the best trade-offs, and write them to a run folder."""
    flags = dict(locals())  # each has the name of the library's keyword
    flags |= {"out": out or True, "max": by_kpi("max", max), "min": by_kpi("min", min)}
    search(partial(pitwolf.run, **flags))


def search(start: Callable[..., "pitwolf.Run"]) -> None:
    from cli.progress import on_terminal

    try:
        with on_terminal() as monitor:
            run = start(monitor=monitor)
    except pitwolf.InfeasibleError as answer:
        print(answer)
        raise Exit(NO) from None
    print(f"\nThe results are in {run.folder}")
    raise Exit(DONE if run.rows else NO)
