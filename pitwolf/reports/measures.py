"""How the page names and rounds the columns of front.csv."""

from typing import NamedTuple

from pitwolf.figures import number, telling_apart
from pitwolf.runs import Run
from problem.mine.kpis import MAXIMISED

_MONEY = "money"
_MOST_DECIMALS = 4
# Label, unit, decimals, and the title of the plan that is best at it.
_KPIS = {
    "cost": ("Cost", _MONEY, 0, "Cheapest"),
    "wait_min": ("Waiting", "min", 0, "Least waiting"),
    "grade_dev": ("Blend error", "points", 2, "Best blend"),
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
    "grade_spread": ("Grade error by load", "points", 2, "Evenest loads"),
    "idle_min": ("Time not driving", "min", 0, "Least time not driving"),
    "peak_kw": ("Peak charging power", "kW", 0, "Lowest peak power"),
    "shovel_changes": ("Shovel changes", "", 0, "Fewest shovel changes"),
    "shortfall_t": ("Shortfall", "t", 0, "Least shortfall"),
    "on_target": ("Chance of being on target", "", 2, "Surest"),
    "changed_lists": ("Lists changed", "", 0, "Fewest lists changed"),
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
        return f"{value:.6g}" if self.decimals is None else roughly(value, self.decimals)

    def amount(self, value: float) -> str:
        return self.with_unit(self.figure(value))

    def with_unit(self, figure: str) -> str:
        return f"{figure}\N{NO-BREAK SPACE}{self.unit}".strip()

    def apart(self, value: float, other: float) -> tuple[str, str]:
        """Both, with more decimals than usual if they would otherwise look the same."""
        decimals = telling_apart(value, other, self.decimals or 0)
        return roughly(value, decimals), roughly(other, decimals)


def roughly(value: float, decimals: int) -> str:
    """A small value that has decimals at all gets enough for two digits. measures.js agrees."""
    while 0 < decimals < _MOST_DECIMALS and 0 < abs(value) < 10 ** (1 - decimals):
        decimals += 1
    return number(value, decimals)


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
        if key in run.columns
    }
