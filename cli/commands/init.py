"""`pitwolf init`: write a scenario to start from."""

from pathlib import Path
from typing import Annotated

import typer


def init(
    path: Annotated[
        Path, typer.Argument(help="A .toml file, an .xlsx workbook, or a folder for CSV files.")
    ],
    force: Annotated[bool, typer.Option("--force", help="Replace what is there.")] = False,
) -> None:
    """Write a small example mine, with every key explained, to edit into your own."""
    import shlex

    from problem.mine.io.catalogue import template_mine
    from problem.mine.io.scenarios import refuse_to_overwrite, write_scenario

    if not force:
        refuse_to_overwrite(path)
    write_scenario(template_mine(), path, explain=True)
    print(f"Wrote {path}. Edit it, then plan a shift with: pitwolf run {shlex.quote(str(path))}")
