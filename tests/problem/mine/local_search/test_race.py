import numpy as np
import pytest

from benchmarks.random_mines import feasible_mine
from problem.mine.haulage import MineProblem
from problem.mine.local_search import Effort, Task, tasks_for
from problem.mine.verifier import verify
from tests.problem.mine.construction.mines import BATTERY, pit

LONG_RUN = Effort(evaluations=80_000)


def tasks(front, objectives, bounds, effort=LONG_RUN):
    return tasks_for(np.arange(len(front)), front, objectives, bounds, effort)


def test_only_an_end_far_from_its_bound_is_polished():
    front = [{"cost": 100.5, "tonnes": 50, "trucks": 3}, {"cost": 150, "tonnes": 95, "trucks": 5}]
    (task,) = tasks(front, ["cost", "tonnes"], {"cost": 100, "tonnes": 100})
    assert (task.kpi, task.genes) == ("tonnes", 1)


def test_the_smallest_fleet_is_polished_and_one_fewer_tried_if_the_bound_allows():
    front = [{"km": 100, "trucks": 6}, {"km": 100.5, "trucks": 5}]
    for fewest, fleets in ((4, [5, 4]), (5, [5])):
        found = tasks(front, ["km", "trucks"], {"km": 100, "trucks": fewest})
        assert [task.most_trucks for task in found] == fleets


def test_effort_follows_the_run():
    front, bounds = [{"cost": 110, "trucks": 3}], {"cost": 100}
    assert not tasks(front, ["cost"], bounds, Effort(evaluations=1000))
    (usual,) = tasks(front, ["cost"], bounds)
    (doubled,) = tasks(front, ["cost"], bounds, Effort(evaluations=160_000))
    (limited,) = tasks(front, ["cost"], bounds, Effort(evaluations=80_000, most_seconds=2))
    assert (doubled.seconds, limited.seconds) == pytest.approx((2 * usual.seconds, 2))


def test_it_finds_the_cheapest_plan_of_a_case_worked_on_paper():
    """Six loads take 6 x 12 min, and with two trucks four returns of 4 min. One cannot do it."""
    truck = {"count": 3, "labour_per_h": 60, "cost_per_shift": 100}
    problem = MineProblem(pit(dumps=[{"name": "Dump", "min_t": 300}], truck=truck, shift_min=50))
    plan = problem.polish(Task("cost", np.inf, problem.upper, seconds=0.05), seed=1)
    assert plan.kpis["cost"] == 2 * 100 + 72 + 16
    assert verify(problem.scenario, plan.schedule()).valid


def test_a_last_trip_may_use_the_charge_that_dispatch_keeps_in_hand():
    """Three loads take 3 x 8 + 2 x 4 kWh, which is all there is. Charging would take too long."""
    charger = {"name": "Charger", "dump": "Dump", "km": 0.5, "power_kw": 1}
    dumps, truck = [{"name": "Dump", "min_t": 150}], BATTERY | {"battery_kwh": 42}
    problem = MineProblem(pit(dumps=dumps, truck=truck, chargers=[charger], shift_min=60))
    X = np.random.default_rng(0).random((200, len(problem.lower)))
    assert problem.evaluate(X)[1].any(axis=1).all()
    (task,) = problem.polishing_tasks(X[:0], {}, Effort(80_000, most_seconds=0.05))
    assert problem.polish(task, seed=1).kpis["tonnes"] == 150


def test_it_keeps_to_the_fleet_it_is_given_or_finds_nothing():
    problem = MineProblem(
        pit(dumps=[{"name": "Dump", "min_t": 300}], truck={"count": 3}, shift_min=50)
    )
    assert problem.polish(Task("km", 2, None, seconds=0.05), seed=1).kpis["trucks"] == 2
    assert problem.polish(Task("km", 1, None, seconds=0.05), seed=1) is None


def test_the_number_of_cores_changes_nothing(monkeypatch):
    problem, plans = MineProblem(feasible_mine(106), ["cost"]), []
    for cores in (1, 3):
        monkeypatch.setattr("os.sched_getaffinity", lambda _, n=cores: range(n), raising=False)
        plans.append(problem.polish(Task("cost", np.inf, None, seconds=0.1), seed=1))
    assert np.array_equal(plans[0].trips, plans[1].trips)
