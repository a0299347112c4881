"""The entry point: the list of commands, and how their errors reach the user."""

import io
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Annotated

from typer import Exit, Option, Typer

from cli.commands import (
    bound,
    convert,
    fit,
    init,
    plan,
    replan,
    report,
    resume,
    run,
    stress,
    study,
    verify,
)
from cli.process import BAD_INPUT, FAILED, NO, complain, outliving_the_reader
from islands.errors import RunFailedError
from pitwolf.errors import InfeasibleError, on_command_line
from problem.errors import InputError, UserCodeError


def _print_version(is_asked: bool) -> None:
    if is_asked:
        from importlib.metadata import version

        print(f"pitwolf {version('pitwolf')}")
        raise Exit


def _accept_version(
    is_asked: Annotated[
        bool, Option("--version", help="Show the version and exit.", callback=_print_version)
    ] = False,
) -> None:
    pass  # the option's callback answers before typer can ask for a command


@contextmanager
def _as_command() -> Iterator[None]:
    token = on_command_line.set(True)
    try:
        with outliving_the_reader():
            yield
    finally:
        on_command_line.reset(token)


app = Typer(
    help="Plan open-pit truck haulage with GWO, NSGA-II and hybrid islands.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    callback=_accept_version,
)
for command in (
    *(run.run, resume.resume, plan.plan, report.report, stress.stress, replan.replan),
    *(verify.verify, bound.bound, init.init, convert.convert, fit.fit, study.study),
):
    app.command()(_as_command()(command))


def main() -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # for names that a terminal cannot show
    try:
        app()
    except (InputError, UserCodeError, RunFailedError, OSError, MemoryError) as error:
        with outliving_the_reader():
            complain(error, "error: ")
        sys.exit(BAD_INPUT if isinstance(error, InputError | UserCodeError) else FAILED)
    except InfeasibleError as answer:
        complain(answer)
        sys.exit(NO)


if __name__ == "__main__":
    main()
