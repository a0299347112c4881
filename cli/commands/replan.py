"""`pitwolf replan`: a new plan for the rest of a shift."""

from functools import partial
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

import pitwolf
from cli.commands.run import search


def replan(
    run: Annotated[Path, Argument(metavar="DIR", help="The run whose plan is in force.")],
    at: Annotated[
        str, Option(metavar="TIME", help="The time now: 10:00, or minutes of the shift.")
    ],
    down: Annotated[
        list[str] | None,
        Option(
            metavar="NAME=START-END",
            help="A shovel, face, dump, charger or truck that has stopped. "
            "Without END it lasts the shift. Repeat the flag for more.",
        ),
    ] = None,
    out: Annotated[
        Path | None, Option(help="The new run folder; by default a new one in runs/.")
    ] = None,
    id: Annotated[
        int | None, Option(help="The plan in force; the recommended one by default.")
    ] = None,
    driven: Annotated[
        Path | None,
        Option(help="A table of truck, shovel and dump: the loads of trucks that left the plan."),
    ] = None,
    seconds: Annotated[
        float | None, Option(help="How long to search.", show_default="a few, on a usual mine")
    ] = None,
    force: Annotated[bool, Option("--force", help="Replace an earlier run in --out.")] = False,
) -> None:
    """Plan the rest of a shift afresh when something stops, keeping what has been driven."""
    flags = dict(locals())  # each has the name of the library's keyword
    flags |= {"out": out or True, "down": down or ()}
    search(partial(pitwolf.replan, **flags))
