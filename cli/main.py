"""The entry point: the list of commands, and how their errors reach the user."""

import io
import sys

import typer

from cli import status
from cli.commands import bound, convert, init, plan, report, resume, run, stress, study, verify
from cli.version import accept_version
from problem.errors import InputError, UserCodeError

app = typer.Typer(
    help="Plan open-pit truck haulage with GWO, NSGA-II and hybrid islands.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    callback=accept_version,
)
for command in (
    *(run.run, resume.resume, plan.plan, report.report, stress.stress),
    *(verify.verify, bound.bound, init.init, convert.convert, study.study),
):
    app.command()(command)


def main() -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # for names that a terminal cannot show
    try:
        app()
    except (InputError, UserCodeError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(status.FAILED if isinstance(error, OSError) else status.BAD_INPUT)
