"""`pitwolf report`: rebuild a run's report."""

from pathlib import Path
from typing import Annotated

import typer


def report(folder: Annotated[Path, typer.Argument(metavar="DIR", help="A run folder.")]) -> None:
    """Rebuild a run's report.html, one file that opens offline, from its stored results."""
    from pitwolf.report import write_report
    from problem.errors import InputError

    try:
        path = write_report(folder)
    except OSError as error:
        raise InputError(f"{error.filename} cannot be written: {error.strerror}") from error
    print(f"The report is in {path}")
