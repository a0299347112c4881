"""Running one cell of a study, whole and in this process."""

import time
import traceback
from dataclasses import replace
from typing import NamedTuple, Self

import numpy as np

from islands.driver import epochs
from islands.result import result_of
from islands.runtime.in_process import InProcess
from islands.state import first_state
from islands.strategy import Strategy
from islands.study.stages import STAGES, Recorder
from problem.arrays import Floats
from problem.errors import InputError, UserCodeError
from problem.evaluation import Evaluator


class Outcome(NamedTuple):
    """What is kept of a run. Objectives are minimised here, and a failed run has no points.

    stages: the front of all that had been evaluated, at the end of each stage of the budget.
    flows: source, destination, sent and accepted, for each edge that migrants came along.
    """

    front: Floats
    stages: list[Floats]
    flows: list[list[int]]
    evaluations: int
    failed_evaluations: int
    cpu_seconds: float
    node: str = "127.0.0.1"
    error: str | None = None

    @classmethod
    def failure(cls, error: str) -> Self:
        return cls(np.empty(0), [np.empty(0)] * STAGES, [], 0, 0, 0.0, error=error)


def run_cell(evaluator: Evaluator, strategy: Strategy, evaluations: int, seed: int) -> Outcome:
    """Whatever goes wrong is this cell's failure alone. The evaluator must have been prepared."""
    try:
        settings = replace(strategy.settings, evaluations=evaluations, generations=None, seed=seed)
        # Made afresh, so that nothing a user's policy remembers passes from one cell to the next.
        return _search(Recorder(evaluator), Strategy(settings, strategy.files))
    except (InputError, UserCodeError) as error:
        return Outcome.failure(str(error))
    except Exception:
        return Outcome.failure(traceback.format_exc())


def _search(recorder: Recorder, strategy: Strategy) -> Outcome:
    started = time.process_time()
    state = first_state(recorder, strategy.settings)
    for latest, _ in epochs(InProcess(recorder, strategy), state):
        state = latest
    cpu_seconds = time.process_time() - started
    archive = state.coordinator.archive
    return Outcome(
        front=archive.objectives[archive.feasible],
        stages=recorder.stages(strategy.settings.archive),
        flows=[list(flow) for flow in result_of(state, recorder).flows],
        evaluations=state.evaluations,
        failed_evaluations=state.failures,
        cpu_seconds=cpu_seconds,
    )
