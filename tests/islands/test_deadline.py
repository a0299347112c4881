"""What a time limit is charged for. Time is given rather than measured, so nothing is timed."""

from dataclasses import replace

import pytest

from islands.driver import epochs
from islands.epoch import Job, run_epoch
from islands.errors import RunFailedError
from islands.runtime import InProcess
from islands.settings import Settings
from islands.state import first_state
from islands.strategy import Strategy
from problem.evaluation import Evaluator
from problem.local_search import Progress
from tests.islands.problems import Slope
from tests.islands.runs import SMALL, restored
from tests.islands.test_local_search import Scripted


def last_state(spent, reserve=None):
    evaluator, settings = Evaluator(Slope()), Settings(**SMALL, seconds=1000)
    runtime = InProcess(evaluator, Strategy(settings))
    *_, (state, _) = epochs(runtime, first_state(evaluator, settings, spent), reserve)
    return state


def test_the_first_generation_is_evaluated_even_if_the_time_is_spent():
    state = last_state(spent=2000)
    assert (state.generation, state.progress) == (1, 1)
    assert len(state.coordinator.archive) > 0


@pytest.mark.parametrize(
    ("spent", "reserve", "generations"), [(700, 0, 12), (700, 400, 1), (300, 900, 12)]
)
def test_the_search_leaves_the_caller_its_reserve_up_to_half_the_time(spent, reserve, generations):
    state = restored(last_state(spent, lambda state: reserve))
    assert (state.generation, state.progress) == (generations, 1)


def test_the_wait_for_a_first_generation_ends():
    waits = []

    class Hanging(InProcess):
        def has_reply(self, seconds):
            return waits.append(seconds)

    evaluator, settings = Evaluator(Slope()), Settings(**SMALL, seconds=20)
    with pytest.raises(RunFailedError, match="no island ended a generation"):
        next(epochs(Hanging(evaluator, Strategy(settings)), first_state(evaluator, settings)))
    assert sum(waits) == pytest.approx(20 + 10 + 200, abs=1)


def test_local_search_is_asked_for_no_more_than_there_is_time_for():
    problem = Scripted(lambda task: Progress([], task.effort))
    settings = Settings(islands=["gwo"], population=10, seconds=1100, local_search=True)
    evaluator = Evaluator(problem)
    state = first_state(evaluator, settings)
    [report] = run_epoch(evaluator, Strategy(settings), Job(0, 0, state.islands, state.mail))
    island = replace(report.island, evaluations=200)
    run_epoch(evaluator, Strategy(settings), Job(1000, 0, [island], state.mail, 1100))
    assert problem.tasks[0].effort == 24  # after breeding: 240 in 1,000 s, and 100 s are left
