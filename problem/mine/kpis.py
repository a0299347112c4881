"""The figures that describe a plan. Any of them can be an objective."""

KPIS = (
    "cost",
    "wait_min",
    "grade_dev",
    "trucks",
    "km",
    "tonnes",
    "ore_t",
    "waste_t",
    "tonne_km",
    "makespan_min",
    "energy_kwh",
    "energy_cost",
    "co2_kg",
    "carbon_cost",
    "grade_spread",
    "idle_min",
)
MAXIMISED = frozenset({"tonnes", "ore_t", "waste_t"})
DEFAULT_OBJECTIVES = ("cost", "wait_min", "grade_dev")
