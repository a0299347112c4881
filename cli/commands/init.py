"""`pitwolf init`: write a scenario to start from."""

from typing import Annotated

import typer

import pitwolf
from cli.flags import Target
from pitwolf.errors import call


def init(
    path: Target,
    force: Annotated[bool, typer.Option("--force", help="Replace what is there.")] = False,
) -> None:
    """Write a small example mine, with every key explained, to edit into your own."""
    pitwolf.init(path, force=force)
    print(f"Wrote {path}. Edit it, then plan a shift with: {call('run', path)}")
