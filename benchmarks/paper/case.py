"""The paper's mine, priced as Tables 3 and 4 price it, and the most that can be done on it."""

from benchmarks.paper.published import Haulage
from islands import optimize
from problem.mine.haulage import MineProblem
from problem.mine.io.catalogue import load_scenario
from problem.mine.plan import Plan
from problem.mine.relaxation import bounds
from problem.mine.scenario import Scenario
from problem.mine.verifier import verify


def case_mine(trucks: int | None = None) -> Scenario:
    """`paper` without our assumed wages and truck costs, so that `cost` is the tables' cost."""
    mine = load_scenario("paper")
    electric, diesel = (
        truck.model_copy(update={"labour_per_h": 0.0, "cost_per_shift": 0.0})
        for truck in mine.trucks
    )
    electric = electric.model_copy(update={"count": trucks or electric.count})
    return mine.model_copy(update={"trucks": (electric, diesel)})


def haulage(plan: Plan) -> Haulage:
    """The figures that the verifier finds."""
    verdict = verify(plan.scenario, plan.schedule())
    if not verdict.valid:
        raise SystemExit(f"a plan for the paper's mine is not valid: {verdict.violations[0]}")
    return Haulage(*(verdict.kpis[name] for name in Haulage._fields))


def fleet_front() -> list[Plan]:
    """A default run's trade-off of distance against trucks."""
    problem = MineProblem(case_mine(), ["km", "trucks"])
    return [problem.plan(row) for row in optimize(problem, actors=0).variables]


def shortest_with(trucks: float, front: list[Plan]) -> Plan:
    """The front's shortest plan that needs no more trucks than these."""
    allowed = (plan for plan in front if plan.kpis["trucks"] <= trucks)
    return min(allowed, key=lambda plan: plan.kpis["km"])


def least_km() -> dict[int, float]:
    """The bound on distance for each size of fleet that may be able to do the work."""
    sizes = range(1, case_mine().trucks[0].count + 1)
    found = {trucks: bounds(case_mine(trucks), ["km"]) for trucks in sizes}
    return {trucks: bound["km"] for trucks, bound in found.items() if bound}
