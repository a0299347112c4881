"""The seam between islands and a problem's own local search, on the manual's salesman."""

import re
import time
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest

from islands import defaults, optimize
from islands.algorithms import ALGORITHMS
from islands.checkpoint import Checkpoint, Checkpoints
from islands.island import Island
from islands.settings import Settings
from islands.state import first_state
from islands.strategy import Strategy
from islands.study.cell import Recorder, run_cell
from migration import wire
from migration.coordinator import archived_rows
from problem.errors import InputError, UserCodeError
from problem.evaluation import Evaluator
from problem.indicators import hypervolume
from problem.local_search import Direction, Improvement, Progress, Task
from problem.population import Population, distances, joined, names, solution_column
from tests.islands.problems import Slope, front, search
from tests.islands.runs import beginning, restored, run_from, timeless

PAGE = (Path(__file__).parents[2] / "docs" / "local-search.md").read_text(encoding="utf-8")
[EXAMPLE] = re.findall(r"```python\n(.*?)```", PAGE, re.DOTALL)
FOUND = Improvement(b"x\0", np.array([-1.0, -1.0]), np.empty(0), "jump")


def example(name="salesman"):
    namespace = {"__name__": name}
    exec(EXAMPLE, namespace)
    return namespace


def salesman():
    return example()["Salesman"]()


def assert_solutions_match(result):
    problem = salesman()
    assert "2-opt" in result.moves
    for row, solution in enumerate(result.solutions):
        assert result.moves[row] == ("2-opt" if solution else "")
        tour = np.frombuffer(solution, np.int64) if solution else result.variables[row].argsort()
        assert problem.lengths(tour) == pytest.approx(result.objectives[row])


class Scripted(Slope):
    """Its local search answers as it is told to, and remembers its tasks."""

    def __init__(self, answer):
        super().__init__(answer=answer, tasks=[])

    def improve(self, task, rng):
        self.tasks.append(task)
        return self.answer(task)

    @property
    def bred(self):
        return sum(map(len, self.seen))


def line(solved, count=20):
    """A front of that many points, of which the rows `solved` have solutions."""
    x, rows = np.linspace(0, 1, count), np.arange(count)
    column = solution_column([bytes([row, 0]) if row in solved else None for row in range(count)])
    return Population(x[:, None], np.column_stack((x, 1 - x)), 0 * x, 0 * rows, rows, column)


def test_the_example_runs_and_local_search_beats_none_at_equal_evaluations():
    improved = example("__main__")["result"]
    bred = optimize(salesman(), generations=60, actors=0)
    assert_solutions_match(improved)
    assert improved.evaluations == bred.evaluations
    assert (set(bred.solutions), set(bred.moves)) == ({None}, {""})
    volumes = [hypervolume(result.objectives / 20, 1.0) for result in (bred, improved)]
    assert volumes[1] > 1.05 * volumes[0]


def test_actors_give_the_front_that_one_process_does():
    here, there = (search(salesman(), local_search=True, actors=actors) for actors in (0, 2))
    assert (front(here), here.solutions, here.moves) == (front(there), there.solutions, there.moves)
    assert_solutions_match(there)


@pytest.mark.parametrize("timing", ["lockstep", "lagged"])
def test_a_run_resumed_after_any_epoch_ends_in_the_same_state(timing, tmp_path):
    problem = salesman()
    settings = Settings(population=8, generations=12, interval=3, timing=timing, local_search=True)
    states, _ = run_from(first_state(Evaluator(problem), settings), problem=problem)
    assert any(island.debt for state in states for island in state.islands)
    for state in states[:-1]:
        Checkpoints(tmp_path).write(Checkpoint(state, {}))
        resumed, _ = run_from(Checkpoints(tmp_path).read().state, workers=3, problem=problem)
        assert timeless(resumed[-1]) == timeless(states[-1])


class Rebuilding:
    """A user's algorithm that knows only five columns."""

    ask, elites = ALGORITHMS["nsga2"].ask, ALGORITHMS["nsga2"].elites

    def tell(self, candidates, size):
        return five_columns(ALGORITHMS["nsga2"].tell(five_columns(candidates), size))


def five_columns(given):
    return Population(given.genes, given.objectives, given.violation, given.island, given.serial)


@pytest.mark.parametrize(
    "strategy",
    [
        {"islands": [Rebuilding()] * 2, "selection": lambda leaving: five_columns(leaving.elites)},
        {"selection": "unlike", "replacement": "similar", "adaptive": True},
        {"selection": "archive", "timing": "async", "islands": "gwo-paper,nsga2-paper"},
    ],
)
def test_solutions_stay_with_their_scores_under_any_strategy(strategy):
    problem, seen = salesman(), []
    improve = problem.improve
    problem.improve = lambda task, rng: seen.append(task) or improve(task, rng)
    assert_solutions_match(search(problem, local_search=True, **strategy))
    solved = [pair for task in seen for pair in zip(task.solutions, task.objectives, strict=True)]
    assert any(solution for solution, _ in solved)
    for solution, objectives in solved:
        if solution:
            assert problem.lengths(np.frombuffer(solution, np.int64)) == pytest.approx(objectives)


@pytest.mark.parametrize("factor", [0, 0.3, 1, 2.5])
def test_the_budget_is_spent_exactly_whatever_a_call_spends(factor):
    problem = Scripted(lambda task: Progress([FOUND] * 50, int(factor * task.effort)))
    states, _ = run_from(beginning(local_search=True, evaluations=301), problem=problem)
    last, spent = states[-1], sum(int(factor * task.effort) for task in problem.tasks)
    assert last.evaluations == 301
    assert problem.bred + spent == 301 + sum(island.debt for island in last.islands)
    for island in last.islands:
        assert len(set(names(island.population))) == len(island.population) == 8


@pytest.mark.parametrize(("share", "bred"), [(0, 510), (0.5, 260), (1, 10)])
def test_an_island_has_its_own_share_and_knows_what_is_left(share, bred):
    problem = Scripted(lambda task: Progress([], task.effort))
    islands = f"nsga2+local_search_share={share}"
    search(problem, islands=islands, population=10, generations=51, interval=20, local_search=True)
    efforts = [task.effort for task in problem.tasks]
    assert problem.bred == bred
    assert max(efforts, default=0) <= 100
    assert [task.effort_left for task in problem.tasks] == np.cumsum(efforts[::-1])[::-1].tolist()


def test_an_unfinished_task_keeps_its_direction_and_memory_over_checkpoints():
    def answer(task):
        return Progress([], task.effort, task.memory + b".", len(task.memory) % 3 == 2)

    problem = Scripted(answer)
    state = beginning(local_search=True, islands=["nsga2"])
    while state.progress < 1:
        state = restored(run_from(state, problem=Scripted(answer))[0][0])
        problem.tasks = []
        run_from(state, problem=problem)
        assert [len(task.memory) for task in problem.tasks] == list(range(state.epoch - 1, 6))
        for before, task in pairwise(problem.tasks):
            is_same = np.array_equal(before.direction, task.direction)
            assert is_same == (len(task.memory) != 3)


def test_the_deadline_is_checked_between_calls():
    problem = Scripted(lambda task: time.sleep(0.3) or Progress([], 1))
    search(problem, local_search=True, seconds=0.5)
    assert 1 <= len(problem.tasks) <= 2
    assert problem.tasks[0].effort_left >= problem.tasks[0].effort


def test_bred_candidates_supply_starts_even_when_improved_ones_fill_the_island():
    many = [FOUND._replace(objectives=np.array([-1.0 - k, k - 30.0])) for k in range(20)]
    problem = Scripted(lambda task: Progress(many, task.effort))
    search(problem, local_search=True)
    assert problem.tasks[-1].solutions == [FOUND.solution] * 3 + [b""]


def test_the_closest_miss_may_be_a_solution():
    problem = Scripted(lambda task: Progress([FOUND._replace(constraints=[0.5])], task.effort))
    problem.evaluate = lambda X: (X[:, :2], np.ones(len(X)))
    miss = search(problem, local_search=True).closest_miss
    assert (miss.solution, miss.excesses.tolist()) == (FOUND.solution, [0.5])


@pytest.mark.parametrize("is_on", [False, True])
def test_local_search_is_prepared_and_called_only_when_it_is_on(is_on):
    problem, calls = Scripted(lambda task: Progress([], task.effort)), []
    problem.prepare_improve = lambda: calls.append("prepared")
    search(problem, local_search=is_on)
    assert (bool(calls), bool(problem.tasks)) == (is_on, is_on)


def test_a_problem_without_improve_is_refused_by_optimize_and_bred_by_settings():
    with pytest.raises(InputError, match=r"local_search True needs .* improve"):
        search(Slope(), local_search=True)
    on, off = (run_from(beginning(local_search=is_on))[0][-1] for is_on in (True, False))
    assert timeless(replace(on, settings=off.settings)) == timeless(off)


def test_the_default_budget_is_larger_only_where_local_search_will_run():
    def generations(can_improve, **keywords):
        return Settings.for_problem(can_improve, **keywords).generations

    assert generations(True, local_search=True) == defaults.LOCAL_SEARCH_GENERATIONS
    assert generations(True) == defaults.LOCAL_SEARCH_GENERATIONS
    assert generations(False) == generations(True, warm_start=False) == defaults.GENERATIONS
    assert generations(True, local_search=True, seconds=1) is None


@pytest.mark.parametrize("share", ["1.5", "-0.1", "true", "half"])
def test_a_share_outside_0_to_1_is_refused(share):
    with pytest.raises(InputError, match=r"local_search_share .* from 0 to 1"):
        Settings(islands=f"gwo+local_search_share={share}")


@pytest.mark.parametrize(
    ("answer", "message"),
    [
        (None, "result must be a Progress, not None"),
        (Progress([b"x"], 1), "improvements must be a list of Improvement"),
        (Progress([], -1), "spent must be a whole number from 0, not -1"),
        (Progress([], 1.5), "spent must be"),
        (Progress([], 1, "text"), "memory must be bytes"),
        (Progress([], 1, b"", None), "is_done must be"),
        (Progress([FOUND._replace(solution=b"")], 1), "solution must be bytes, and not empty"),
        (Progress([FOUND._replace(move="")], 1), "move must be a name"),
        (Progress([FOUND._replace(objectives=[1])], 1), "objectives must be a row of 2"),
        (Progress([FOUND, FOUND._replace(constraints=[1])], 1), "constraints must be a row of 0"),
        (Progress([FOUND._replace(variables=[1])], 1), "variables must be a row of 3"),
        (Progress([FOUND._replace(variables=[0, np.nan, 3])], 1), "not all finite"),
    ],
)
def test_a_wrong_answer_is_named(answer, message):
    with pytest.raises(InputError, match=message):
        search(Scripted(lambda task: answer), local_search=True)


def test_an_error_in_improve_is_the_users_and_a_nan_is_a_failure():
    with pytest.raises(UserCodeError, match="ZeroDivisionError"):
        search(Scripted(lambda task: 1 / 0), local_search=True)
    failing = FOUND._replace(objectives=[np.nan, -1])
    problem = Scripted(lambda task: Progress([failing], task.effort))
    result = search(problem, local_search=True)
    assert (result.failed_evaluations, set(result.moves)) == (len(problem.tasks), {""})


def test_solutions_survive_joining_and_the_wire():
    solved, bred = line({1}, 3), five_columns(line((), 2))
    expected = [None, None, None, b"\1\0", None]
    for both in (bred + solved, joined([bred, solved]), wire.unpack(wire.pack(bred + solved))):
        assert both.solution_list() == expected
        assert both[np.array([3])].solution_list() == [b"\1\0"]
    assert (bred + bred).solutions is None


def test_different_solutions_are_far_apart_even_with_the_same_genes():
    assert distances(line({0}, 2), np.zeros(1), b"other").tolist() == [1, 2]
    assert distances(line({0}, 2), np.zeros(1), b"\0\0").tolist() == [0, 2]


@pytest.mark.parametrize("name", ALGORITHMS)
def test_thinning_keeps_solutions_and_each_objectives_best(name):
    members, kept = line({8, 9, 10}), {0, 8, 9, 10, 19}
    assert set(archived_rows(members, 5)) == kept
    assert set(ALGORITHMS[name].tell(members, 5).serial) == kept
    assert set(ALGORITHMS[name].elites(members, 5, np.random.default_rng(1))) == kept
    assert {0, 19} < set(archived_rows(members, 3)) < kept < set(archived_rows(members, 8))


def test_a_study_counts_the_effort_and_the_results_of_local_search():
    recorder = Recorder(Evaluator(Scripted(lambda task: Progress([FOUND], 90))))
    recorder.score(np.full((10, 3), 0.5))
    direction = Direction(np.ones(2), np.full(2, np.inf))
    recorder.improve(Task(direction, [b""], np.ones((1, 3)), np.ones((1, 2)), 90, 90, b""), None)
    recorder.score(np.full((100, 3), 0.5))
    assert [stage.min() for stage in recorder.stages(5)] == [0.5] * 9 + [-1] * 11

    strategy = Strategy(Settings(population=10, local_search=True))
    cell = run_cell(Evaluator(salesman()), strategy, 800, seed=3)
    whole = optimize(
        salesman(), population=10, generations=20, interval=20, seed=3, local_search=True, actors=0
    )
    assert sorted(cell.front.tolist()) == whole.objectives.tolist()
    assert cell.evaluations == 800


def test_every_solution_travels_once_though_there_are_more_than_one_migration_takes():
    strategy = Strategy(Settings(islands=["nsga2"], population=20, local_search=True))
    island = Island(0, "nsga2", np.random.default_rng(1), line(range(4, 16)), np.empty((0, 1)))
    sent = []
    for _ in range(6):
        elites = island.send_elites(6, strategy)
        sent += elites.serial[elites.has_solution].tolist()
        island = Island.from_record(wire.unpack(wire.pack(island.to_record())))
    assert sorted(sent) == list(range(4, 16))
    assert len(elites) == 6


def test_an_island_that_has_sent_all_its_members_sends_none():
    strategy = Strategy(Settings(islands=["nsga2"], population=4, local_search=True))
    island = Island(0, "nsga2", np.random.default_rng(1), line(range(4), 4), np.empty((0, 1)))
    assert [len(island.send_elites(4, strategy)) for _ in range(2)] == [4, 0]
