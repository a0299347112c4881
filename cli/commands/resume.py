"""`pitwolf resume`: carry a run on from its last checkpoint."""

from functools import partial
from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

from cli.flags import Actors, Address, Nodes, as_flags
from cli.pipes import outliving_the_reader


@outliving_the_reader()
def resume(
    folder: Annotated[Path, Argument(help="The run folder.")],
    generations: Annotated[
        int | None, Option(help="Run to this many generations in all, whatever the budget was.")
    ] = None,
    actors: Actors = None,
    address: Address = None,
    nodes: Nodes = None,
) -> None:
    """Carry on a run that was stopped, or extend one that has finished."""
    from cli.launch import carry_on, exit_status_of
    from islands.settings import Placement

    with as_flags():
        placement = Placement(actors=actors, address=address, nodes=nodes)
    launch = partial(carry_on, folder=folder, generations=generations, placement=placement)
    raise Exit(exit_status_of(launch))
