"""`pitwolf resume`: carry a run on from its last checkpoint."""

from functools import partial
from typing import Annotated

from typer import Option

import pitwolf
from cli.commands.run import search
from cli.flags import Actors, Address, EvaluationTimeout, Nodes, OnError, Patience, RunFolder


def resume(
    folder: RunFolder,
    generations: Annotated[
        int | None, Option(help="Run to this many generations in all, whatever the budget was.")
    ] = None,
    patience: Patience = None,
    on_error: OnError = None,
    evaluation_timeout: EvaluationTimeout = None,
    actors: Actors = None,
    address: Address = None,
    nodes: Nodes = None,
) -> None:
    """Carry on a run that was stopped, or extend one that has finished."""
    search(partial(pitwolf.resume, **locals()))
