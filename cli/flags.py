"""The arguments and flags that several commands share."""

from pathlib import Path
from typing import Annotated

import typer

_PANEL = "Where it runs (never changes the result)"

Actors = Annotated[
    int | None,
    typer.Option(
        help="Ray actors that share the islands: one each by default, and 0 for no Ray.",
        rich_help_panel=_PANEL,
    ),
]
Address = Annotated[
    str | None,
    typer.Option(help="Join the Ray cluster at host:port, or auto.", rich_help_panel=_PANEL),
]
Nodes = Annotated[
    int | None,
    typer.Option(help="Wait until the cluster has this many nodes.", rich_help_panel=_PANEL),
]
ScenarioPath = Annotated[str, typer.Argument(help="A scenario's path, or a built-in mine's name.")]
RunFolder = Annotated[Path, typer.Argument(metavar="DIR", help="A run folder.")]
Target = Annotated[
    Path, typer.Argument(help="A .toml file, an .xlsx workbook, or a folder for CSV files.")
]
