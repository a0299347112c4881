"""Where a study's cells run: in this process, or each whole inside one of Ray's workers."""

from collections.abc import Generator, Sequence

from islands.runtime.warm_up import warm_up
from islands.settings import Placement
from islands.study.cell import CellResult, Recorder, run_cell
from islands.study.design import Cell, Study


def run_cells(
    study: Study, cells: Sequence[Cell], placement: Placement
) -> Generator[tuple[Cell, CellResult], None, None]:
    """Each cell with its outcome, as they end. Close this to stop the workers."""
    _compile(study)
    if placement.actors != 0:
        from islands.study.pool import run_on_ray

        yield from run_on_ray(study, cells, placement)
        return
    for cell in cells:
        evaluator, evaluations, _ = study.problems[cell.problem]
        strategy = study.configurations[cell.configuration].strategy
        yield cell, run_cell(evaluator, strategy, evaluations, cell.seed)


def _compile(study: Study) -> None:
    """Once, for all the workers on this machine."""
    local_search = any(
        each.strategy.settings.local_search for each in study.configurations.values()
    )
    for benchmark in study.problems.values():
        benchmark.evaluator.prepare(local_search)
        prepared = Recorder(benchmark.evaluator)
        for configuration in study.configurations.values():
            warm_up(prepared, configuration.strategy)
