"""`pitwolf convert`: move a scenario between its forms."""

from pathlib import Path
from typing import Annotated

import typer


def convert(
    source: Annotated[
        str, typer.Argument(help="A scenario's path, a built-in mine, or an OpenMines .json file.")
    ],
    target: Annotated[
        Path, typer.Argument(help="A .toml file, an .xlsx workbook, or a folder for CSV files.")
    ],
    force: Annotated[bool, typer.Option("--force", help="Replace the target.")] = False,
) -> None:
    """Check a scenario and write it in another form."""
    from problem.mine.io.catalogue import load_scenario
    from problem.mine.io.scenarios import refuse_to_overwrite, write_scenario

    if not force:
        refuse_to_overwrite(target)
    write_scenario(load_scenario(source), target)
    print(f"Wrote {target}")
