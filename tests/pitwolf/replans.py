"""What every replan must keep to, and random stoppages to try that on."""

from functools import cache
from random import Random

import pitwolf
from tests.problem.mine.construction.mines import pit

QUICK = {"objectives": ["cost"], "islands": 1, "population": 20, "generations": 40, "actors": 0}


@cache
def four_loads(trucks=1):
    mine = pit(
        faces=[{"name": "A"}, {"name": "B"}],
        dumps=[{"name": "Dump", "min_t": 200}],
        km={("A", "Dump"): 2, ("B", "Dump"): 3},
        truck={"count": trucks, "labour_per_h": 60, "cost_per_shift": 100},
    )
    run = pitwolf.run(mine, **QUICK)
    assert run.plan().kpis["cost"] == 160
    return run


def began_before(schedule, minute):
    return [
        row._replace(start_min=round(row.start_min, 3), end_min=round(row.end_min, 3))[:8]
        for row in schedule
        if row.start_min < minute - 1e-4 and row.activity != "wait"
    ]


def check_is_sound(new, also_excused=()):
    plan = new.plan()
    broken = {each.rule for each in pitwolf.verify(new.scenario, plan.schedule).violations}
    assert broken <= {"min_t", "hourly_min_t", *also_excused}
    assert ("min_t" in broken) == (plan.kpis["shortfall_t"] > 0)


def random_stoppage(plan, rng: Random, after=0.0):
    """A time, and something that the plan uses which goes down then or later."""
    mine, rows = plan.scenario, [row for row in plan.schedule if row.activity != "break"]
    at = round(rng.uniform(after, max(plan.kpis["makespan_min"], after)), 1)
    at = min(at, mine.shift_min - 1)
    row = rng.choice([row for row in rows if row.activity in ("load", "unload", "charge")])
    name = rng.choice([row.origin, row.truck, row.slot if row.activity == "load" else row.origin])
    start = rng.choice([at, at, min(at + rng.uniform(0, 20), mine.shift_min - 1)])
    end = rng.choice(["", f"{start + rng.uniform(1, 60):.1f}"])
    return at, f"{name}={start:.1f}-{end}"
