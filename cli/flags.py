"""The arguments and flags that several commands share."""

from pathlib import Path
from typing import Annotated

import typer

from problem.errors import InputError

BUDGET = "Budget (the first one reached stops the run)"
_PANEL = "Where it runs (never changes the result)"
_FAULTS = "Slow or fragile evaluators"

Actors = Annotated[
    int | None,
    typer.Option(
        help="Ray actors that share the islands: one each by default, and 0 for no Ray.",
        rich_help_panel=_PANEL,
    ),
]
Address = Annotated[
    str | None,
    typer.Option(
        help="Join the Ray cluster at host:port, or auto.",
        show_default="RAY_ADDRESS, or local",
        rich_help_panel=_PANEL,
    ),
]
Nodes = Annotated[
    int | None,
    typer.Option(help="Wait until the cluster has this many nodes.", rich_help_panel=_PANEL),
]
OnError = Annotated[
    str | None,
    typer.Option(
        help="stop, or skip: a candidate that raises or kills its actor's process only fails.",
        rich_help_panel=_FAULTS,
    ),
]
EvaluationTimeout = Annotated[
    float | None,
    typer.Option(help="Seconds after which a candidate fails.", rich_help_panel=_FAULTS),
]
Patience = Annotated[
    int | None,
    typer.Option(
        help="Stop after this many generations without a real gain.", rich_help_panel=BUDGET
    ),
]
Most = Annotated[
    list[str] | None,
    typer.Option("--max", metavar="KPI=N", help="Only plans with at most this, as in trucks=13."),
]
Least = Annotated[
    list[str] | None,
    typer.Option("--min", metavar="KPI=N", help="Only plans with at least this, as in ore_t=9000."),
]
ScenarioPath = Annotated[str, typer.Argument(help="A scenario's path, or a built-in mine's name.")]
RunFolder = Annotated[Path, typer.Argument(metavar="DIR", help="A run folder.")]
Target = Annotated[
    Path, typer.Argument(help="A .toml file, an .xlsx workbook, or a folder for CSV files.")
]


def by_kpi(flag: str, texts: list[str] | None) -> dict[str, float]:
    """From trucks=13, or from trucks=13,cost=9000."""
    values = {}
    for pair in (pair for text in texts or [] for pair in text.split(",")):
        kpi, _, number = map(str.strip, pair.partition("="))
        if kpi in values:
            raise InputError(f"--{flag}: {kpi!r} is listed twice")
        try:
            values[kpi] = float(number)
        except ValueError:
            raise InputError(f"--{flag} {pair!r} must be KPI=NUMBER, as in cost=9500.5") from None
    return values
