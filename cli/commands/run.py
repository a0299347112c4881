"""`pitwolf run`: search a problem, and write what was found to a run folder."""

from functools import partial
from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

from cli.flags import Actors, Address, Nodes, as_flags
from islands import defaults

_search = partial(Option, rich_help_panel="The search")
_budget = partial(Option, rich_help_panel="Budget (the first one reached stops the run)")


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
    seed: Annotated[int, _search(help="The same seed gives the same front.")] = defaults.SEED,
    islands: Annotated[
        str, _search(help="Each island's algorithm: gwo, nsga2 or hybrid, or one with -paper.")
    ] = ",".join(defaults.ISLANDS),
    population: Annotated[int, _search(help="Candidates on each island.")] = defaults.POPULATION,
    topology: Annotated[
        str, _search(help="Who sends migrants to whom: ring, full or isolated.")
    ] = defaults.TOPOLOGY,
    interval: Annotated[int, _search(help="Generations between migrations.")] = defaults.INTERVAL,
    migrants: Annotated[
        int | None,
        _search(
            help="How many an island sends.",
            show_default=f"{defaults.MIGRANT_SHARE:.0%} of the population",
        ),
    ] = None,
    archive: Annotated[int, _search(help="The most plans on the front.")] = defaults.ARCHIVE,
    warm_start: Annotated[bool, _search(help="Start from the flow bound's solutions.")] = True,
    generations: Annotated[
        int | None,
        _budget(
            help="Generations, counting the first population.",
            show_default=f"{defaults.GENERATIONS} if there is no other budget",
        ),
    ] = None,
    evaluations: Annotated[int | None, _budget(help="Evaluations, over all islands.")] = None,
    seconds: Annotated[float | None, _budget(help="Seconds of search, after start-up.")] = None,
    actors: Actors = None,
    address: Address = None,
    nodes: Nodes = None,
) -> None:
    """Search for the best trade-offs, and write them to a run folder."""
    from cli.launch import exit_status_of, start
    from islands.settings import Placement, Settings

    with as_flags():
        placement = Placement(actors=actors, address=address, nodes=nodes)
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
    launch = partial(
        start,
        problem=problem,
        objectives=objectives,
        settings=settings,
        placement=placement,
        out=out,
        force=force,
    )
    raise Exit(exit_status_of(launch))
