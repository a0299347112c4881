"""Seeing a study through: run the cells that its folder lacks, then write up all of them."""

from contextlib import closing, nullcontext
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from islands.errors import RunFailedError
from islands.settings import Placement
from islands.study.analysis import Analysis
from islands.study.cell import CellResult
from islands.study.design import Cell, Study
from islands.study.runner import run_cells
from islands.study.store import Store
from pitwolf.errors import naming_keywords
from pitwolf.figures import counted
from pitwolf.monitor import Monitor
from pitwolf.run_files import REPORT, RUNS
from pitwolf.studies.cautions import cautions, design_cautions
from pitwolf.studies.folder import began_with_genes_only, claimed, record_study
from pitwolf.studies.markup import latex, markdown
from pitwolf.studies.page import page
from pitwolf.studies.study_file import read_study
from pitwolf.studies.tables import all_tables, overview
from pitwolf.studies.tidy import tidy_tables
from problem.files import write_atomically
from problem.tables import write_csv


@dataclass(frozen=True, eq=False)
class StudyResult:
    """What a study found.

    folder: where it is stored, or None.
    tables: each of its CSV files as {column: values}, under a name such as "runs" or "summary".
    cautions: what a reader should know before trusting them.
    """

    folder: Path | None
    tables: dict[str, dict[str, list[Any]]] = field(repr=False)
    cautions: list[str]
    analysis: Analysis = field(repr=False)


def study(
    file: str | Path,
    *,
    out: str | Path | bool | None = None,
    actors: int | None = None,
    address: str | None = None,
    nodes: int | None = None,
    monitor: Monitor | None = None,
) -> StudyResult:
    """Compare algorithm mixes and migration strategies over problems and seeds.

    file: the study's TOML file.
    out: its folder, where a study that has begun is carried on, or True for one in runs/.
        Without it, no file is written.
    actors: runs at a time: one a CPU by default, and 0 for no Ray.
    address, nodes, monitor: as for `run`.
    """
    with naming_keywords():
        placement = Placement(actors=actors, address=address, nodes=nodes)
    folder = RUNS / f"{Path(file).stem}-study" if out is True else Path(out) if out else None
    design = read_study(Path(file), genes_only=bool(folder and began_with_genes_only(folder)))
    try:
        with claimed(folder) if folder else nullcontext() as store:
            finished = store.finished() if store else {}
            if folder:
                record_study(folder, design, finished)
            done = {cell: finished[cell] for cell in design.cells if cell in finished}
            _run_the_rest(design, done, store, placement, monitor or Monitor())
            analysis = Analysis(design, done)
            result = StudyResult(folder, tidy_tables(analysis), list(cautions(analysis)), analysis)
            if folder:
                _write_up(result, folder)
    except (KeyboardInterrupt, RunFailedError, OSError, MemoryError) as error:
        if folder:
            error.add_note("Finished runs are kept, and the same command carries on from them.")
        raise
    return result


def _run_the_rest(
    study: Study,
    done: dict[Cell, CellResult],
    store: Store | None,
    placement: Placement,
    monitor: Monitor,
) -> None:
    monitor.tell(
        f"{study.name}: {counted(len(study.problems), 'problem')} x "
        f"{counted(len(study.configurations), 'configuration')} x "
        f"{counted(len(study.seeds), 'seed')} = {counted(len(study.cells), 'run')}"
        + (f", with {len(done):,} done already." if done else ".")
    )
    if not (waiting := [cell for cell in study.cells if cell not in done]):
        return
    for caution in design_cautions(study):
        monitor.warn(f"warning: {caution}")
    errors_shown, total = set(), len(study.cells)
    with closing(run_cells(study, waiting, placement)) as ended:
        for cell, result in ended:
            monitor.check()  # a Ctrl-C that the user's code swallowed must not pass for its failure
            if store:
                store.write(cell, result)
            done[cell] = result
            if result.error is not None and result.error not in errors_shown:
                errors_shown.add(result.error)
                monitor.warn(f"{cell} failed: {result.error}")
            monitor.cell_ended(len(done), total)


def _write_up(result: StudyResult, folder: Path) -> None:
    for name, table in result.tables.items():
        write_csv(folder / f"{name}.csv", list(table), zip(*table.values(), strict=True))
    analysis = result.analysis
    title, tables = analysis.study.name, all_tables(analysis)
    paragraphs = [overview(analysis), *result.cautions]
    write_atomically(folder / "tables.md", markdown(title, paragraphs, tables).encode())
    write_atomically(folder / "tables.tex", latex(paragraphs, tables).encode())
    write_atomically(folder / REPORT, page(analysis))
