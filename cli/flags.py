"""What commands share: the flags that say where a search runs, and how a flag is refused."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Annotated

import typer

from problem.errors import InputError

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


@contextmanager
def as_flags() -> Iterator[None]:
    """A refused setting is named first in its message, and here it was given as a flag."""
    try:
        yield
    except InputError as error:
        raise InputError(f"--{error}") from None
