"""`pitwolf init`: write a scenario to start from."""

from typing import Annotated, Literal

import typer

import pitwolf
from cli.flags import Target
from pitwolf.errors import call


def init(
    path: Target,
    force: Annotated[bool, typer.Option("--force", help="Replace what is there.")] = False,
    lang: Annotated[
        Literal["en", "zh"], typer.Option(help="The language of its headings and explanations.")
    ] = "en",
) -> None:
    """Write a small example mine, with every key explained, to edit into your own."""
    pitwolf.init(path, force=force, lang=lang)
    print(f"Wrote {path}. Edit it, then plan a shift with: {call('run', path)}")
