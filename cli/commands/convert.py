"""`pitwolf convert`: move a scenario between its forms."""

from typing import Annotated

import typer

import pitwolf
from cli.flags import Target


def convert(
    source: Annotated[
        str, typer.Argument(help="A scenario's path, a built-in mine, or an OpenMines .json file.")
    ],
    target: Target,
    force: Annotated[bool, typer.Option("--force", help="Replace the target.")] = False,
) -> None:
    """Check a scenario and write it in another form."""
    pitwolf.convert(source, target, force=force)
    print(f"Wrote {target}")
