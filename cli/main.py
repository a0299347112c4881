"""The entry point: the list of commands, and how their errors reach the user."""

import importlib
import pkgutil
import sys

import typer

from cli import commands
from problem.errors import InputError, UserCodeError

BAD_INPUT = 2

app = typer.Typer(
    help="Plan open-pit truck haulage with GWO, NSGA-II and hybrid islands.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)
app.callback()(lambda: None)
for module in pkgutil.iter_modules(commands.__path__):
    app.command()(getattr(importlib.import_module(f"cli.commands.{module.name}"), module.name))


def main() -> None:
    try:
        app()
    except (InputError, UserCodeError) as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(BAD_INPUT)
