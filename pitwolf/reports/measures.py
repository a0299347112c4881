"""How the page names and rounds the columns of front.csv."""

from typing import NamedTuple

from pitwolf.reports.page import number
from pitwolf.runs import Run
from problem.mine.kpis import MAXIMISED

_MONEY = "money"
# Label, unit, decimals, and the title of the plan that is best at it.
_KPIS = {
    "cost": ("Cost", _MONEY, 0, "Cheapest"),
    "wait_min": ("Waiting", "min", 0, "Least waiting"),
    "grade_dev": ("Blend error", "points", 3, "Best blend"),
    "trucks": ("Trucks", "", 0, "Fewest trucks"),
    "km": ("Distance", "km", 0, "Shortest distance"),
    "tonnes": ("Delivered", "t", 0, "Most tonnes"),
    "ore_t": ("Ore", "t", 0, "Most ore"),
    "waste_t": ("Waste", "t", 0, "Most waste"),
    "tonne_km": ("Haulage", "t·km", 0, "Least haulage"),
    "makespan_min": ("Last unload", "min", 0, "Earliest finish"),
    "energy_kwh": ("Electricity", "kWh", 0, "Least electricity"),
    "energy_cost": ("Energy cost", _MONEY, 0, "Cheapest energy"),
    "co2_kg": ("CO₂", "kg", 0, "Least CO₂"),
    "carbon_cost": ("Carbon cost", _MONEY, 0, "Least carbon cost"),
    "grade_spread": ("Grade error by load", "points", 3, "Evenest loads"),
    "idle_min": ("Time not driving", "min", 0, "Least time not driving"),
}


class Measure(NamedTuple):
    """Without `decimals`, values are shown to six significant digits."""

    key: str
    label: str
    unit: str = ""
    decimals: int | None = None
    best_title: str = ""
    is_maximised: bool = False

    def figure(self, value: float) -> str:
        return f"{value:.6g}" if self.decimals is None else number(value, self.decimals)

    def amount(self, value: float) -> str:
        return f"{self.figure(value)}\N{NO-BREAK SPACE}{self.unit}".strip()


def objective_keys(run: Run) -> list[str]:
    """The objectives' columns, which only a mine's front.csv calls by their names."""
    return run.objectives if run.scenario else [f"f{at + 1}" for at in range(len(run.objectives))]


def measures_of(run: Run) -> dict[str, Measure]:
    if run.scenario is None:
        columns = zip(objective_keys(run), run.objectives, strict=True)
        return {key: Measure(key, name) for key, name in columns}
    units = {_MONEY: run.scenario.prices.currency}
    return {
        key: Measure(key, label, units.get(unit, unit), decimals, title, key in MAXIMISED)
        for key, (label, unit, decimals, title) in _KPIS.items()
    }
