"""A mine's front: its files in the run folder, and the closing summary."""

from pathlib import Path
from typing import NamedTuple

from pitwolf.figures import are_level, figure, percentage
from pitwolf.run_files import FRONT, SCHEDULE, TRIPS
from problem.mine.analysis.choosing import balanced, best_on, gap
from problem.mine.haulage import MineProblem
from problem.mine.io.schedules import read_schedule, write_schedule
from problem.mine.io.trip_store import write_trips
from problem.mine.kpis import KPIS, LOOSELY_BOUNDED, MAXIMISED
from problem.mine.plan import Plan
from problem.mine.schedule import Activity
from problem.mine.verifier import verify
from problem.tables import write_csv

_TITLES = {"cost": "cheapest", "wait_min": "least waiting", "grade_dev": "best blend"}
_ALWAYS_SHOWN = ("trucks", "tonnes", "km", "co2_kg")


class PlanFront(NamedTuple):
    """A plan's id is its position in `kpis`."""

    kpis: list[dict[str, float]]
    objectives: tuple[str, ...]
    chosen: int


def write_plans(folder: Path, problem: MineProblem, plans: list[Plan]) -> PlanFront:
    kpis = [plan.kpis for plan in plans]
    chosen = balanced(kpis, problem.objective_names)
    schedule = plans[chosen].schedule()
    _check(problem, schedule)  # before it can replace anything
    write_trips(folder / TRIPS, (plan.solution for plan in plans))
    rows = (
        [number, *(plan | {"trucks": int(plan["trucks"])}).values()]
        for number, plan in enumerate(kpis)
    )
    write_csv(folder / FRONT, ["id", *KPIS], rows)
    write_schedule(schedule, folder / SCHEDULE)
    _check(problem, read_schedule(folder / SCHEDULE))
    return PlanFront(kpis, problem.objective_names, chosen)


def _check(problem: MineProblem, schedule: list[Activity]) -> None:
    verdict = verify(problem.scenario, schedule)
    if not verdict.valid:
        raise RuntimeError(f"pitwolf made a plan that breaks a rule: {verdict.violations[0]}")


def print_summary(front: PlanFront, bounds: dict[str, float]) -> None:
    best = {kpi: best_on(front.kpis, kpi, front.objectives) for kpi in front.objectives}
    shown = {_title(kpi): number for kpi, number in best.items()}
    if len(front.objectives) > 1:
        shown["balanced"] = front.chosen
    columns = list(dict.fromkeys(front.objectives + _ALWAYS_SHOWN))
    table = [["plan", "id", *columns]] + [
        [title, str(number), *(figure(kpi, front.kpis[number][kpi]) for kpi in columns)]
        for title, number in shown.items()
    ]
    count = len(front.kpis)
    print(f"The front has {count} plan{'s' if count > 1 else ''}.\n")
    _print_table(table)
    print()
    for kpi, number in best.items():
        if kpi in bounds:
            print(_gap_sentence(kpi, front.kpis[number][kpi], bounds[kpi]))
    print(f"Plan {front.chosen} is in {SCHEDULE}, and passed verification.")


def _title(kpi: str) -> str:
    return _TITLES.get(kpi, f"{'most' if kpi in MAXIMISED else 'least'} {kpi}")


def _gap_sentence(kpi: str, value: float, bound: float) -> str:
    found = f"{kpi}: the best found is {figure(kpi, value, beside=bound)}"
    if are_level(value, bound):
        return f"{found}, with no gap to the bound: no plan can do better."
    side = "above" if kpi in MAXIMISED else "below"
    sentence = f"{found}, and no plan can get {side} {figure(kpi, bound, beside=value)}"
    if kpi in LOOSELY_BOUNDED:
        return f"{sentence} (a loose bound: it leaves out queues)."
    share = gap(kpi, value, bound)
    return f"{sentence}." if share is None else f"{sentence}: a gap of {percentage(share)}."


def _print_table(rows: list[list[str]]) -> None:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for title, *cells in rows:
        aligned = (cell.rjust(width) for cell, width in zip(cells, widths[1:], strict=True))
        print("", title.ljust(widths[0]), *aligned, sep="  ")
