"""Tables 3 and 4: the paper's plans beside ours."""

from collections.abc import Iterator, Mapping

from benchmarks.paper.case import haulage, shortest_with
from benchmarks.paper.published import TABLE_3, TABLE_4, Haulage
from benchmarks.paper.race import Results
from benchmarks.tables import table
from problem.mine.analysis.costs import account, diesel_account, diesel_twins
from problem.mine.evaluation.timeline import timeline
from problem.mine.plan import Plan


def table_3(results: Results, front: list[Plan], least_km: Mapping[int, float]) -> str:
    header = ("plan", "from", "km", "trucks", "electricity", "carbon", "cost", "km over the bound")
    rows = (
        (
            name,
            source,
            f"{plan.km:.1f}",
            f"{plan.trucks:.0f}",
            *(f"{money:,.1f}" for money in (plan.energy_cost, plan.carbon_cost, plan.cost)),
            f"{plan.km / least_km[round(plan.trucks)] - 1:.1%}",
        )
        for name in TABLE_3
        for source, plan in _versions(name, results, front)
    )
    return table(header, rows)


def table_4(front: list[Plan]) -> str:
    published = TABLE_3["hybrid"]
    plan = shortest_with(published.trucks, front)
    rows = []
    for power, figures in by_power(plan).items():
        rows.append(_power_row(power, "published", published, TABLE_4[power]))
        rows.append(_power_row(power, "our front", haulage(plan), figures))
    return table(("power", "from", "km", "trucks", "energy", "CO2, g", "cost", "cost a km"), rows)


def by_power(plan: Plan) -> dict[str, tuple[float, float, float]]:
    """The plan's figures as `TABLE_4` has them."""
    mine, times = plan.scenario, timeline(plan.scenario, plan.solution)
    accounts = {
        "diesel": diesel_account(mine, times, diesel_twins(mine)),
        "electric": account(mine, times, plan.kpis),
    }
    return {
        power: (own.energy, 1000 * own.co2_kg, own.energy + own.carbon)
        for power, own in accounts.items()
    }


def _versions(name: str, results: Results, front: list[Plan]) -> Iterator[tuple[str, Haulage]]:
    yield "published", TABLE_3[name]
    yield "our front", haulage(shortest_with(TABLE_3[name].trucks, front))
    for entrant, runs in results:
        if entrant.stands_for == name:
            plans = sorted((run.cheapest for run in runs), key=lambda plan: plan.cost)
            yield entrant.label, plans[len(plans) // 2]


def _power_row(power: str, source: str, plan: Haulage, figures: tuple[float, ...]) -> list[str]:
    cells = (f"{figure:,.1f}" for figure in figures)
    a_km = figures[-1] / plan.km
    return [power, source, f"{plan.km:.1f}", f"{plan.trucks:.0f}", *cells, f"{a_km:.3f}"]
