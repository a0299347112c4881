from collections import Counter

import numpy as np
import pytest

from problem.errors import InputError
from problem.mine.construction.results import to_plan
from problem.mine.construction.simulator import Simulator
from problem.mine.haulage import MineProblem
from problem.mine.io.catalogue import load_scenario
from problem.mine.relaxation import trade_offs
from problem.mine.warm_start.drafts import Drafter
from tests.problem.mine.construction.mines import pit
from tests.problem.mine.random_mines import random_mine


def test_flows_decode_to_exactly_their_trips():
    mine = load_scenario("electric-pit")
    flows, simulator = trade_offs(mine, ["cost", "grade_dev"]), Simulator(mine)
    drafts = Drafter(simulator, flows, np.random.default_rng(0)).from_flows(np.arange(len(flows)))
    with_time_to_spare = drafts._replace(
        trucks=np.full_like(drafts.trucks, 40), style=np.full_like(drafts.style, 0.3)
    )
    for own, genes in zip(flows, simulator.genome.encode(*with_time_to_spare), strict=True):
        trips = to_plan(simulator, simulator.run(genes[None])).trips
        driven = (
            (mine.shovels[t["shovel"]].name, mine.dumps[t["dump"]].name, "EV58") for t in trips
        )
        assert Counter(driven) == own.trips


@pytest.mark.parametrize("seed", range(10))
def test_starters_follow_from_the_seed_and_lie_in_the_box(seed):
    problem = MineProblem(random_mine(seed))
    first, second = (problem.warm_start(2, np.random.default_rng(seed)) for _ in range(2))
    assert np.array_equal(first, second)
    assert np.array_equal(first, first.clip(problem.lower, problem.upper))


@pytest.mark.parametrize(
    ("objectives", "message"),
    [
        (["cots"], "'cots' is not a KPI; did you mean 'cost'"),
        ([], "empty"),
        (["km", "km"], "twice"),
    ],
)
def test_bad_objectives_are_refused(objectives, message):
    with pytest.raises(InputError, match=message):
        MineProblem(pit(), objectives)
