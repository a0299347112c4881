"""The flags that say where islands run, which more than one command takes."""

from typing import Annotated

import typer

_PANEL = "Where it runs (never changes the result)"

Actors = Annotated[
    int | None,
    typer.Option(
        help="Ray actors that share the islands: one each by default, and 0 for no Ray.",
        rich_help_panel=_PANEL,
    ),
]
Address = Annotated[
    str | None,
    typer.Option(help="Join the Ray cluster at host:port, or auto.", rich_help_panel=_PANEL),
]
Nodes = Annotated[
    int | None,
    typer.Option(help="Wait until the cluster has this many nodes.", rich_help_panel=_PANEL),
]
