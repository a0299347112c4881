"""The worked mine under every rule, from 22:30, with a plan that can be followed on paper.

Ada unloads by minute 12, charges from 13 to 19, lunches at South from 23 to 33, and queues there
until 35. She unloads by 45, is down from 45.5 to 60, and swaps 28 kWh in from 61.
=Bo reaches the crusher at 60, is down until 66, queues until 67, and charges from 70 to 76.
"""

import numpy as np

from problem.mine.plan import Plan
from problem.mine.scenario import Scenario
from problem.mine.solution import DUTY_FIELDS, FIELDS, Solution, Trip
from problem.mine.verifier import verify
from tests.problem.mine.worked import MINE


def night_mine():
    mine = MINE.model_dump() | {"start_time": "22:30", "grid_kw": 200}
    mine["trucks"][0].update(units=["Ada", "=Bo"], end_kwh=20)
    mine["dumps"][0].update(hourly_min_t=50, hourly_max_t=100, grade_max={"sio2": 5})
    for face, sio2 in zip(mine["faces"], (3, 6), strict=True):
        face["grade"]["sio2"] = sio2
    mine["chargers"][0]["connect_min"] = 1
    mine["chargers"] += ({"name": "Swap", "dump": "Crusher", "km": 0.5, "swap_min": 4},)
    mine["breaks"] = [{"name": "=Lunch", "minutes": 10, "earliest_min": 15, "latest_min": 40}]
    mine["tariffs"] = [
        {"start_min": start, "end_min": end, "electricity_per_kwh": price}
        for start, end, price in [(61, 500, 0.3), (0, 16, 2)]
    ]
    stops = [("Ada", 45.5, 60), ("=Bo", 0, 20), ("=Bo", 60, 64), ("=Bo", 62, 66)]
    mine["downtime"] = [{"where": who, "start_min": a, "end_min": b} for who, a, b in stops]
    return Scenario.model_validate(mine)


def night_plan():
    trips = [
        Trip(0, 1, -1, 0, 0, 0, False, shovel=0, load_start=0, dump=0, bay=1, unload_start=10),
        Trip(0, 1, 0, 1, 13, 6, False, shovel=1, load_start=35, dump=0, bay=1, unload_start=43),
        Trip(0, 2, -1, 0, 0, 0, False, shovel=0, load_start=50, dump=0, bay=1, unload_start=67),
    ]
    duties = np.array([(1, 1, 61, 4, 0, np.nan), (0, 1, 70, 6, 0, np.nan)], DUTY_FIELDS)
    duties["breaks"][0, 0] = 23
    plan = Plan(night_mine(), Solution(np.array(trips, FIELDS), duties), {})
    plan.kpis.update(verify(plan.scenario, plan.schedule()).kpis)
    return plan
