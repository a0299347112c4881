"""Driving a run by hand, so that every state can be looked at."""

import random

from islands.driver import epochs
from islands.runtime import InProcess
from islands.settings import Settings
from islands.state import RunState, first_state
from islands.strategy import Strategy
from migration import wire
from problem.evaluation import Evaluator
from tests.islands.problems import Slope

SMALL = {"population": 8, "generations": 12, "interval": 2, "migrants": 2}


class Shuffled(InProcess):
    """Workers that answer in any order, as actors do."""

    def __init__(self, evaluator, strategy, workers, seed):
        super().__init__(evaluator, strategy)
        self.workers = [self.workers[0][first::workers] for first in range(workers)]
        self._random = random.Random(seed)

    def next_reply(self):
        self._random.shuffle(self._requests)
        return super().next_reply()


def beginning(**settings):
    return first_state(Evaluator(Slope()), Settings(**SMALL | settings))


def run_from(state, workers=1, seed=0, problem=None):
    """Each later state, and every migrant: those that were settled, then those still alive."""
    runtime = Shuffled(Evaluator(problem or Slope()), Strategy(state.settings), workers, seed)
    ended = list(epochs(runtime, state))
    states = [later for later, _ in ended]
    settled = [arrival for _, arrivals in ended for arrival in arrivals]
    islands = (states or [state])[-1].islands
    return states, settled + [immigrant for island in islands for immigrant in island.immigrants]


def timeless(state):
    return wire.pack(state.to_record() | {"seconds": 0})


def restored(state):
    return RunState.from_record(wire.unpack(wire.pack(state.to_record())))
