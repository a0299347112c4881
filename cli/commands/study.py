"""`pitwolf study`: compare algorithm mixes and migration strategies over problems and seeds."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

import pitwolf
from cli.flags import Address, Nodes
from cli.process import DONE, FAILED, complain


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
    from cli.progress import on_terminal
    from cli.summary import print_table
    from pitwolf.run_files import REPORT
    from pitwolf.studies.tables import headline_tables

    with on_terminal() as monitor:
        found = pitwolf.study(
            file, out=out or True, actors=actors, address=address, nodes=nodes, monitor=monitor
        )
    for table in headline_tables(found.analysis):
        print(f"\n{table.title}\n{table.note}")
        print_table([table.header, *table.rows], "left")
    print(f"\nThe report is {found.folder}/{REPORT}, and every comparison is in tables.md.")
    for caution in found.cautions:
        complain(caution, "warning: ")
    raise Exit(
        FAILED if any(error is not None for error in found.tables["runs"]["error"]) else DONE
    )
