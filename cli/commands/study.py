"""`pitwolf study`: compare algorithm mixes and migration strategies over problems and seeds."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

from cli.flags import Address, Nodes, as_flags
from cli.pipes import outliving_the_reader
from pitwolf.run_files import RUNS


@outliving_the_reader()
def study(
    file: Annotated[Path, Argument(help="The study's TOML file.", metavar="STUDY.toml")],
    out: Annotated[
        Path | None,
        Option(help="The study's folder; by default in runs/. A study already there is resumed."),
    ] = None,
    actors: Annotated[
        int | None, Option(help="Runs at a time: one a CPU by default, and 0 for no Ray.")
    ] = None,
    address: Address = None,
    nodes: Nodes = None,
) -> None:
    """Compare algorithm mixes and migration strategies, with statistics and a report."""
    from cli.study.launch import conduct
    from islands.settings import Placement

    with as_flags():
        placement = Placement(actors=actors, address=address, nodes=nodes)
    raise Exit(conduct(file, out or RUNS / f"{file.stem}-study", placement))
