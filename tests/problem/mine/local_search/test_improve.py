"""A mine's local search from outside: what it returns, whatever its starts and moves are."""

import pickle

import numpy as np
import pytest

from islands import optimize
from islands.checkpoint import Checkpoint, Checkpoints
from islands.settings import Settings
from islands.state import first_state
from problem.errors import InputError
from problem.evaluation import Evaluator
from problem.local_search import Direction, Task
from problem.mine.haulage import MineProblem
from problem.mine.io.catalogue import template_mine
from problem.mine.kpis import KPIS, MAXIMISED, Limit
from problem.mine.local_search.memory import Memory
from problem.mine.local_search.targets import Blend, Targets
from problem.mine.relaxation import bounds
from problem.mine.verifier import verify
from tests.islands.runs import run_from, timeless
from tests.problem.mine.random_mines import random_mine, working_mine
from tests.problem.mine.worked import MINE as WORKED

SMALL = {"islands": 2, "population": 20, "generations": 100, "local_search": True}


class Watched(MineProblem):
    """It keeps all that local search finds, and not only what reaches the front."""

    found = ()

    def improve(self, task, rng):
        progress = super().improve(task, rng)
        self.found = [*self.found, *progress.improvements]
        return progress


def first_task(problem, effort, memory=b""):
    variables = problem.warm_start(1, np.random.default_rng(0))
    direction = Direction(np.array([1.0, 0, 0]), np.full(3, np.inf))
    return Task(direction, [b""], variables, problem.evaluate(variables)[0], effort, 10**4, memory)


@pytest.mark.parametrize("first", range(len(KPIS)), ids=KPIS)
@pytest.mark.parametrize("mine_of", [random_mine, working_mine])
def test_every_plan_found_verifies_with_its_figures_and_keeps_to_the_bounds(mine_of, first):
    """Each KPI leads on random mines, until one has had plans. Some mines have none."""
    objectives = [KPIS[first], KPIS[first - 5]]
    for seed in range(20 * first, 20 * first + 20):
        problem = Watched(mine_of(seed), objectives)
        optimize(problem, seed=seed, actors=0, **SMALL)
        best = bounds(problem.scenario, objectives) if problem.found else {}
        signs = np.array([-1 if kpi in MAXIMISED else 1 for kpi in objectives])
        for found in problem.found:
            plan = problem.plan_of(found.solution)
            verdict = verify(problem.scenario, plan.schedule())
            assert (verdict.violations, max(found.constraints) <= 0) == ([], True), seed
            assert plan.kpis == pytest.approx(verdict.kpis, abs=1e-4), seed
            assert (signs * found.objectives).tolist() == [plan.kpis[kpi] for kpi in objectives]
            assert all(found.objectives >= signs * [best[kpi] for kpi in objectives] - 1e-4), seed
        if problem.found:
            break
    assert problem.found


@pytest.mark.parametrize(
    "limit",
    [
        Limit("trucks", 3, is_most=True),
        Limit("grade_dev", 0.1, is_most=True),
        Limit("makespan_min", 400, is_most=True),
        Limit("wait_min", 60, is_most=True),
        Limit("tonnes", 5000, is_most=False),
    ],
    ids=lambda limit: limit.kpi,
)
def test_a_limit_is_kept_by_the_whole_front(limit):
    problem = Watched(template_mine(), limits=[limit])
    result = optimize(problem, actors=0, **SMALL | {"generations": 400})
    feasible = [found.solution for found in problem.found if max(found.constraints) <= 0]
    bred = result.variables[[not solution for solution in result.solutions]]
    assert feasible
    assert set(result.solutions) <= {None, *feasible}
    for plan in (*map(problem.plan_of, feasible), *map(problem.plan, bred)):
        assert limit.excess(verify(problem.scenario, plan.schedule()).kpis) < 1e-5


def test_it_finishes_the_worked_mine_no_later_than_the_schedule_on_paper():
    problem = MineProblem(WORKED, ["makespan_min"])
    assert optimize(problem, actors=0, **SMALL).objectives[0, 0] <= 32


def test_a_paused_attempt_goes_on_from_its_memory_alone():
    """At every pause, a fresh copy of the problem must answer as the one that began it does."""
    problem, memory, found = MineProblem(template_mine()), b"", []
    task = first_task(problem, effort=20)
    for call in range(500):
        own, copy = (
            each.improve(task._replace(memory=memory), np.random.default_rng(call))
            for each in (problem, MineProblem(template_mine()))
        )
        assert pickle.dumps(own) == pickle.dumps(copy)
        memory, found = own.memory, found + own.improvements
        if own.is_done:
            break
    assert own.is_done
    assert call > 0
    assert found


def test_a_run_resumed_in_mid_attempt_ends_in_the_same_state(tmp_path):
    problem, settings = MineProblem(template_mine()), Settings(**SMALL, interval=5)
    states, _ = run_from(first_state(Evaluator(problem), settings), problem=problem)
    paused = [state for state in states[:-1] if any(island.memory for island in state.islands)]
    for state in paused[0], paused[-1]:
        Checkpoints(tmp_path).write(Checkpoint(state, {}))
        stored = Checkpoints(tmp_path).read().state
        resumed, _ = run_from(stored, workers=2, problem=MineProblem(template_mine()))
        assert timeless(resumed[-1]) == timeless(states[-1])


def test_a_memory_keeps_targets_that_can_still_be_looked_up():
    targets = Targets((50.0, 0.0), closed=(1,), eased=(Blend(0, "fe", 28.5),))
    read = Memory.from_bytes(Memory(targets=targets).to_bytes()).targets
    assert {targets: "found"}[read] == "found"
    assert read.eased[0].element == "fe"


def test_one_seed_gives_one_front_on_any_number_of_actors():
    results = [optimize(MineProblem(template_mine()), actors=n, **SMALL) for n in (0, 2)]
    fronts = [(each.objectives.tolist(), each.solutions, each.moves) for each in results]
    assert any(results[0].solutions)
    assert fronts[0] == fronts[1]


def test_an_island_leaves_out_the_move_that_it_is_told_to():
    def moves(islands):
        problem = Watched(template_mine())
        optimize(problem, actors=0, **SMALL | {"islands": islands})
        return {found.move for found in problem.found}

    assert "relaxation" in moves("gwo,nsga2")
    others = moves("gwo+without_move=relaxation,nsga2+without_move=relaxation")
    assert others
    assert "relaxation" not in others
    with pytest.raises(InputError, match="without_move '2-opt' is not one of relaxation, "):
        moves("gwo+without_move=2-opt")
