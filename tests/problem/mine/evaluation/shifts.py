"""Routes on random mines, and ways into the compiled helpers that Python cannot call."""

from functools import cache, partial

import numpy as np

from problem.compiled import entry_point
from problem.mine import evaluation
from problem.mine.construction.simulator import Simulator
from problem.mine.evaluation.charge_planning import new_needs, plan_charging, settle_charging
from problem.mine.evaluation.event_queue import NEVER
from problem.mine.evaluation.logs import log_of
from problem.mine.evaluation.reference import by_reference
from problem.mine.evaluation.routes import new_routes
from problem.mine.evaluation.schedule_builder import spell_out
from problem.mine.evaluation.timetable import drive, new_timetable
from problem.mine.solution import Solution
from problem.mine.verifier import verify
from tests.problem.mine.random_mines import random_mine

exposed = partial(entry_point, borrows_from=[evaluation])


@cache
def dispatched(first_seed, mine_of=random_mine):
    """A scenario, its tables and a shift's log: the first from this seed on with ten trips."""
    for seed in range(100 * first_seed, 100 * first_seed + 100):
        simulator = Simulator(mine_of(seed))
        log = simulator.run(np.random.default_rng(seed).random((1, simulator.genome.size))).log
        if len(log.trips) >= 10 and (mine_of is random_mine or simulator.mine.has_timed_rules):
            return simulator.scenario, simulator.mine, log
    raise LookupError(first_seed)


@exposed
def _charge(tables, routes, needed_kwh):
    mine = by_reference(tables)
    for truck in range(len(routes.trucks)):
        settle_charging(mine, routes.trucks[truck], routes.trips[truck])
        plan_charging(mine, routes.trucks[truck], routes.trips[truck], needed_kwh)


@exposed
def drive_until(tables, timetable, until):
    return drive(by_reference(tables), by_reference(timetable), 0, until)


def charged(mine, listed):
    routes = new_routes(mine, listed)
    _charge(mine, routes, new_needs(routes))
    return routes


def driven(mine, routes):
    timetable = new_timetable(mine, routes, 1)
    drive_until(mine, timetable, NEVER)
    return log_of(mine, timetable)


def verdict_on(scenario, mine, log):
    return verify(scenario, spell_out(scenario, Solution.from_log(mine, log)))


def broken_rules(scenario, mine, log):
    return {violation.rule for violation in verdict_on(scenario, mine, log).violations}
