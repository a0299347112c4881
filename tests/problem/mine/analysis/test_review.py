"""Use, cost and diesel figures: on paper for the worked example, and against the schedule."""

from collections import Counter

import numpy as np
import pytest

from problem.mine.analysis.costs import account, diesel_account, diesel_twins
from problem.mine.analysis.usage import Facilities
from problem.mine.evaluation.timeline import timeline
from problem.mine.haulage import MineProblem
from problem.mine.io.catalogue import load_scenario
from problem.mine.io.scenarios import read_scenario
from problem.mine.scenario import Downtime
from problem.mine.solution import FIELDS, Solution, Trip
from tests.problem.mine.night_shift import night_plan
from tests.problem.mine.random_mines import random_mine
from tests.problem.mine.worked import DATA

# worked-schedule.csv, but for EV-2's wait before its first load.
WORKED_TRIPS = np.array(
    [
        Trip(0, 1, -1, 0, 0, 0, False, shovel=0, load_start=0, dump=0, bay=1, unload_start=10),
        Trip(0, 1, 0, 1, 13, 5, False, shovel=1, load_start=22, dump=0, bay=1, unload_start=30),
        Trip(0, 2, -1, 0, 0, 0, False, shovel=0, load_start=4, dump=0, bay=1, unload_start=14),
    ],
    FIELDS,
)


def usage_of(scenario, trips):
    return Facilities(scenario).usage(timeline(scenario, Solution(trips)))


def random_plan(scenario, seed):
    problem = MineProblem(scenario)
    return problem.plan(np.random.default_rng(seed).random(len(problem.lower)))


def test_the_worked_example():
    usage = usage_of(read_scenario(DATA / "worked.toml"), WORKED_TRIPS)
    assert usage.road_trips.tolist() == [2, 1]
    assert usage.dump_t.tolist() == [150]
    assert usage.blend == pytest.approx([(2 * 32 + 27) / 3])
    assert usage.busy_share * 120 == pytest.approx([8, 5, 6, 5])
    assert usage.bottleneck == 0
    # Two trucks and two shovels; 13 min of loading in cycles of 12, 13 and 12.
    assert usage.match_factor == pytest.approx(13 / 37)


def test_downtime_counts_once_and_can_move_the_bottleneck():
    stops = [("South", 40, 100), ("S2", 90, 500), ("S2", 50, 60)]
    downtime = [Downtime(where=where, start_min=start, end_min=end) for where, start, end in stops]
    usage = usage_of(
        read_scenario(DATA / "worked.toml").model_copy(update={"downtime": downtime}), WORKED_TRIPS
    )
    assert usage.bottleneck == 1
    assert usage.busy_share[1] == pytest.approx(5 / 40)


def test_breaks_and_own_downtime_are_no_queue_and_final_charges_are_work():
    plan = night_plan()
    usage = Facilities(plan.scenario).usage(timeline(plan.scenario, plan.solution))
    assert usage.queue_min == pytest.approx([0, 2, 1, 0, 0])
    assert usage.busy_share * 120 == pytest.approx([8, 5, 6, 12, 4])
    assert usage.blend == pytest.approx([91 / 3, 4])


def test_figures_agree_with_the_schedule_on_random_mines():
    plans = [random_plan(random_mine(seed), seed) for seed in range(60)]
    plans = [plan for plan in plans if len(plan.trips)]
    assert len(plans) > 30
    for plan in plans:
        facilities, times = Facilities(plan.scenario), timeline(plan.scenario, plan.solution)
        usage, minutes = facilities.usage(times), Counter()
        for row in plan.schedule():
            minutes[row.activity] += row.end_min - row.start_min
        busy_min = usage.busy_share @ [station.open_min for station in facilities.stations]
        assert busy_min == pytest.approx(minutes["load"] + minutes["unload"] + minutes["charge"])
        assert usage.queue_min.sum() == pytest.approx(minutes["wait"], abs=1e-5)
        assert usage.road_t.sum() == pytest.approx(plan.kpis["tonnes"])
        *costs, _ = account(plan.scenario, times, plan.kpis)
        assert sum(costs) == pytest.approx(plan.kpis["cost"], abs=1e-5)


def test_diesel_costs_and_emits_what_the_papers_table_4_does_a_km():
    plan = random_plan(load_scenario("paper"), seed=1)
    times = timeline(plan.scenario, plan.solution)
    diesel = diesel_account(plan.scenario, times, diesel_twins(plan.scenario))
    assert diesel.energy / plan.kpis["km"] == pytest.approx(1227.78 / 314.814, rel=1e-4)
    assert diesel.co2_kg / plan.kpis["km"] == pytest.approx(44.609144 / 314.814, rel=1e-4)
    in_all = (diesel.energy + diesel.carbon) / plan.kpis["km"]
    assert in_all == pytest.approx(1548.049 / 314.814, rel=1e-4)
    assert diesel.labour == account(plan.scenario, times, plan.kpis).labour


def test_a_twin_is_the_diesel_type_nearest_in_payload():
    paper = load_scenario("paper")
    electric, diesel = paper.trucks
    trucks = [diesel.model_copy(update={"payload_t": t}) for t in (30, 60, 200)]
    assert diesel_twins(paper.model_copy(update={"trucks": [*trucks, electric]})) == {3: 1}
    assert diesel_twins(load_scenario("electric-pit")) == {}
