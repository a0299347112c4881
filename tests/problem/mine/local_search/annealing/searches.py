"""A search on a random mine for `anneal`, whose helpers are seen through what it leaves behind."""

import numpy as np

from problem.mine.evaluation import logs
from problem.mine.evaluation.event_queue import NEVER
from problem.mine.evaluation.limits import new_limits
from problem.mine.evaluation.routes import new_routes, routes_in
from problem.mine.evaluation.scoring import score_of
from problem.mine.evaluation.timetable import new_timetable
from problem.mine.kpis import KPIS
from problem.mine.local_search.annealing.state import PLAN, VERSIONS, Search, new_state
from problem.mine.local_search.cost_evaluator import CostEvaluator
from problem.mine.local_search.goals import Goal, typical_figures
from problem.mine.local_search.rolling_horizon import Step, window_of
from problem.mine.local_search.rooms import rooms_for, rooms_in
from problem.mine.solution import Solution
from problem.rng import fast_rng
from tests.problem.mine.evaluation.shifts import dispatched
from tests.problem.mine.random_mines import random_mine


def search_of(seed, window=(0, None), mine_of=random_mine):
    """For the cheapest plan. The window's ends are shares of the shift, or None for no end."""
    _, mine, log = dispatched(seed, mine_of)
    start, end = (NEVER if share is None else share * mine.shift_min for share in window)
    routes = new_routes(mine, routes_in(mine, log))
    timetable, rooms = (
        new_timetable(mine, routes, len(VERSIONS)),
        rooms_in(mine, rooms_for(mine, routes), start, end),
    )
    window = window_of(mine, Step(start, end, 0, 1, 1), rooms, 0, mine.shift_min, 1.0, 8.0, 1.0)
    search = Search(mine, None, window, timetable, new_limits(mine), None)
    return with_goal(search, log, {"cost": 1.0}, [], seed)


def with_goal(search, log, weights, limits, seed=0):
    mine, score = search.mine, score_of(search.mine, log)
    typical = typical_figures(mine, {kpi: score[kpi] for kpi in KPIS}, log.trips)
    costs = CostEvaluator(mine).costs(Goal(weights, limits, typical))
    rng = fast_rng(np.random.default_rng(seed))
    state = new_state(mine, search.timetable, search.window, len(costs.accounts), rng)
    return search._replace(costs=costs, state=state)


def log_of(search):
    """Of one whose window is the whole shift."""
    mine = search.mine
    return Solution.from_log(mine, logs.log_of(mine, search.timetable, PLAN)).to_log(mine)


def routes_of(search):
    trucks, trips = search.timetable.trucks, search.timetable.trips
    return [
        (
            truck[["maintains_at", "top_up"]].tolist(),
            truck["break_at"].tolist(),
            own[["lane", "top_up", "pause_min", "charge_min"]][: truck["length"]].tolist(),
        )
        for truck, own in zip(trucks, trips, strict=True)
    ]
