"""`pitwolf --version`."""

from typing import Annotated

from typer import Exit, Option


def _print_version(is_asked: bool) -> None:
    if is_asked:
        from importlib.metadata import version

        print(f"pitwolf {version('pitwolf')}")
        raise Exit


def accept_version(
    is_asked: Annotated[
        bool, Option("--version", help="Show the version and exit.", callback=_print_version)
    ] = False,
) -> None:
    pass  # the option's callback answers before typer can ask for a command
