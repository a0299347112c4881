import signal
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import highspy
import numpy as np
import pytest

from problem.losses import noted_losses, noting_losses
from problem.mine.relaxation import Caution, bounds, flows_for, solver, why_infeasible
from problem.mine.relaxation.solver import Program, SolverError, total
from tests.problem.mine.relaxation.mines import shuttle, two_faces

MINE = two_faces(dump={"min_t": 150, "grade_target": {"fe": 30}})


@pytest.fixture
def failing(monkeypatch):
    """The real solver, with no time."""
    monkeypatch.setattr(solver, "OPTIONS", solver.OPTIONS | {"time_limit": 0.0, "presolve": "off"})


def test_the_program_may_use_highs_with_other_threads_before_and_after():
    def solve_their_own():
        theirs = highspy.Highs()
        theirs.silent()
        theirs.setOptionValue("threads", 2)
        theirs.minimize(theirs.addIntegral(lb=1))
        return theirs.getModelStatus()

    def program():
        return solve_their_own(), bounds(MINE, ["km"]), solve_their_own()

    with ThreadPoolExecutor() as pool:  # so that other tests are not held to those two threads
        before, found, after = pool.submit(program).result()
    assert found == {"km": 10}
    assert before == after == solver.Status.kOptimal


@noting_losses()
def test_a_failure_proves_nothing_and_is_reported(failing):
    assert bounds(MINE, ["km", "grade_dev"]) == {}
    assert why_infeasible(shuttle(dump={"min_t": 5000})) == []
    assert not flows_for(MINE, {"km": 1}, [], Caution(), np.random.default_rng(1)).trips
    assert [
        loss.removesuffix(': HiGHS ended with "Time limit reached".') for loss in noted_losses()
    ] == [
        "No bound on km was proved",
        "No bound on grade_dev was proved",
        "It was not settled whether the mine has a plan",
        "A start from the model's flows was lost",
    ]


def test_a_loss_that_nobody_notes_is_logged(failing, caplog):
    bounds(MINE, ["km"])
    assert "No bound on km was proved" in caplog.text


def test_a_constraint_that_highs_refuses_is_not_dropped():
    program = Program()
    with pytest.raises(SolverError, match="refused a constraint"):
        program.require(1e16 * program.variable() <= 1)


def test_a_signal_stops_a_search_that_would_take_hours():
    """The program is a market split, on which branching does badly."""
    program, weights = Program(), np.random.default_rng(1).integers(100, size=(6, 50)).tolist()
    chosen = [program.variable(most=1) for _ in weights[0]]
    for row in weights:
        program.require(total(w * x for w, x in zip(row, chosen, strict=True)) == sum(row) // 2)
    threads, started = threading.active_count(), time.process_time()
    threading.Timer(0.2, signal.raise_signal, [signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        program.minimise(total(chosen), chosen, nodes=10**9)
    while threading.active_count() > threads and time.process_time() - started < 5:
        time.sleep(0.01)
    assert time.process_time() - started < 5
