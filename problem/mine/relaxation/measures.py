"""The KPIs in terms of the flows. None is worse than that of a schedule with those flows."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from problem.mine.kpis import MAXIMISED, Limit
from problem.mine.rates import rates
from problem.mine.relaxation.fleet import Fleet
from problem.mine.relaxation.limits import NO_MARGINS, Margins, deviation, off_target, tonnes
from problem.mine.relaxation.relaxation import Relaxation
from problem.mine.relaxation.solver import Expression, total
from problem.mine.scenario import Scenario
from problem.mine.shovels import shovel_groups

# The loaded trips and the trucks used settle these. On others, a schedule can be worse.
_EXACT = frozenset({"trucks", "tonnes", "ore_t", "waste_t", "tonne_km", "grade_spread"})


class Measure(NamedTuple):
    """A quantity to minimise, so negated for a maximised KPI. A ratio has `per` too."""

    amount: Expression
    per: Expression | None = None


def measure(model: Relaxation, kpi: str) -> Measure:
    if kpi in ("grade_dev", "grade_spread"):
        graded = {lane: count for lane, count in model.trips.items() if lane.dump.grade_target}
        amount = _blend_deviation(model) if kpi == "grade_dev" else _load_deviation(model)
        return Measure(amount, per=tonnes(graded))
    if kpi == "makespan_min":
        return Measure(busiest_min(model))
    if kpi in ("shovel_changes", "shortfall_t"):
        return Measure(Expression())
    return Measure(total(_fleet_kpi(model, fleet, kpi) for fleet in model.fleets))


def relaxation_within(
    scenario: Scenario,
    limits: Sequence[Limit],
    margins: Margins = NO_MARGINS,
    for_search: bool = False,
) -> Relaxation:
    """With those limits that the flows of every plan within them keep, and without the rest."""
    peaks = [value for kpi, value, is_most in limits if kpi == "peak_kw" and is_most]
    scenario = scenario.model_copy(update={"grid_kw": min([scenario.grid_kw, *peaks])})
    model = Relaxation(scenario, margins, for_search)
    for kpi, value, is_most in limits:
        asks_for_better = is_most != (kpi in MAXIMISED)
        if asks_for_better or kpi in _EXACT:
            amount, per = measure(model, kpi)
            over = amount - (-value if kpi in MAXIMISED else value) * (1 if per is None else per)
            model.program.require(over <= 0 if asks_for_better else over >= 0)
    return model


def busiest_min(model: Relaxation) -> Expression:
    """The mean working time of the busiest type of truck, group of shovels or dump's bays."""
    loads = [_hauling_min(fleet) * (1 / max(fleet.truck.count, 1)) for fleet in model.fleets]
    return model.program.largest([*loads, *station_minutes(model)])


def station_minutes(model: Relaxation) -> Iterator[Expression]:
    """The mean working time of each group of shovels, and of each dump's bays."""
    for name, group in shovel_groups(model.scenario).items():
        trips = model.trips_at[name]
        yield total(lane.load_min / len(group) * count for lane, count in trips.items())
    for dump in model.scenario.dumps:
        yield total(model.trips_to[dump.name].values()) * (dump.unload_min / dump.bays)


def _fleet_kpi(model: Relaxation, fleet: Fleet, kpi: str) -> Expression:
    """One of the KPIs that are sums over the types of truck."""
    if rate := rates(model.scenario.prices, fleet.truck).get(kpi):
        per_energy = rate.kwh if fleet.truck.power == "electric" else rate.litre
        terms = [
            (per_energy, fleet.energy),
            (rate.surcharge, fleet.charges.surcharge),
            (rate.minute, fleet.paid_min),
            (rate.truck, Expression(fleet.trucks)),
            (rate.km, fleet.km),
        ]
        return total(price * amount for price, amount in terms if price)
    if kpi == "idle_min":
        return _idle_min(model, fleet)
    from_grid = (stop.kwh for stop in fleet.charges.stops if stop.charger.power_kw)
    others: dict[str, Expression] = {
        "wait_min": fleet.stopped_min + fleet.roster.down_min,
        "tonnes": -tonnes(fleet.trips),
        "ore_t": -tonnes(fleet.trips, lambda lane: lane.dump.material == "ore"),
        "waste_t": -tonnes(fleet.trips, lambda lane: lane.dump.material == "waste"),
        "tonne_km": tonnes(fleet.trips, lambda lane: lane.haul.km),
        "peak_kw": total(from_grid) * (60 / model.scenario.shift_min),
    }
    return others[kpi]


def _idle_min(model: Relaxation, fleet: Fleet) -> Expression:
    shifts_min = model.scenario.shift_min * fleet.trucks
    if not fleet.may_end_charging:
        return Expression(shifts_min - fleet.driving_min - fleet.stopped_min)
    # Any time to spare can go on a last charge.
    held_min = total(fleet.held_min[face] for face in fleet.starts)
    lost_min = model.program.largest([held_min, shifts_min - fleet.roster.free_min])
    return total([fleet.handling_min, lost_min])


def _hauling_min(fleet: Fleet) -> Expression:
    """The time from each truck's first row to its last unload."""
    span_min = fleet.working_min if fleet.may_end_charging else fleet.paid_min
    return Expression(span_min - total(stop.all_minutes for stop in fleet.charges.last_stops))


def _blend_deviation(model: Relaxation) -> Expression:
    deviations = (
        deviation(model.trips_to[dump.name], element)
        for dump in model.scenario.dumps
        for element in dump.grade_target
    )
    return total(model.program.largest([off, -off]) for off in deviations)


def _load_deviation(model: Relaxation) -> Expression:
    return tonnes(
        model.trips,
        lambda lane: sum(abs(off_target(lane, element)) for element in lane.dump.grade_target),
    )
