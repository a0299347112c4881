"""The time of the piles and swap lanes, and the power of the grid, which all trucks share."""

from math import floor, inf

from problem.mine.legs import level_leg
from problem.mine.payloads import SLIVER
from problem.mine.relaxation.charging import minutes_per_kwh
from problem.mine.relaxation.fleet import Fleet
from problem.mine.relaxation.limits import LoadedTrips, Rule
from problem.mine.relaxation.network import first_unloaded_min
from problem.mine.relaxation.periods import Period
from problem.mine.relaxation.solver import Expression, total
from problem.mine.relaxation.windows import Window, gaps, minutes_within, open_windows
from problem.mine.rules import grid_draw_kw
from problem.mine.scenario import Charger

MOST_DRAWS = 1000  # sums of the piles' powers that are listed
MOST_POWERS = 4  # by which piles are counted


def limit_piles(model: LoadedTrips, fleets: list[Fleet], periods: list[Period]) -> None:
    stops = [stop for fleet in fleets for stop in fleet.charges.stops]
    opening = {}
    for charger in model.scenario.chargers:
        if minutes := [stop.minutes for stop in stops if stop.charger is charger]:
            opening[charger] = windows = _opening(model, charger, fleets)
            _limit_time(model, charger, total(minutes), sum(own.minutes for own in windows))
    for period in periods if len(periods) > 1 else ():
        for charger, windows in opening.items():
            # A swap is paid for at its start, so it may end in the next period.
            reach = period.window._replace(end_min=period.window.end_min + (charger.swap_min or 0))
            busy_min = _busy_min(fleets, charger, period)
            _limit_time(model, charger, busy_min, minutes_within(windows, reach))
    on_grid = {charger: windows for charger, windows in opening.items() if grid_draw_kw(charger)}
    if on_grid and model.scenario.grid_kw < inf:
        _limit_grid(model, fleets, periods, on_grid)


def _limit_time(
    model: LoadedTrips, charger: Charger, busy_min: Expression, open_min: float
) -> None:
    model.limit(Rule("piles", charger.name), busy_min, charger.piles, model.margins.use * open_min)


def _busy_min(fleets: list[Fleet], charger: Charger, period: Period) -> Expression:
    """The least time that the kWh of that period take there."""
    return total(
        minutes_per_kwh(charger) * own.kwh + (charger.swap_min or 0) * own.swaps
        for fleet in fleets
        for own in fleet.charges.purchases
        if own.charger is charger and own.period is period
    )


def _opening(model: LoadedTrips, charger: Charger, fleets: list[Fleet]) -> list[Window]:
    """From the first truck's arrival. Unless it is a last charge, a trip has to follow."""
    networks, dump = model.networks, charger.dump
    drive_min = min(level_leg(own.truck, charger.km).minutes for own in networks)
    driven_back = [
        max(own.arrival_min[face], own.down[face][0].start_min) + leg.minutes
        for own in networks
        for (face, to), leg in own.drives_back.items()
        if to == dump
    ]
    opens = min([first_unloaded_min(dump, networks), *driven_back]) + drive_min
    closes = model.scenario.shift_min
    if not any(fleet.charges.last_stops for fleet in fleets):
        returns = (leg for own in networks for (at, _), leg in own.returns.items() if at == dump)
        trip_min = min((lane.minutes for own in networks for lane in own.lanes), default=inf)
        closes -= drive_min + min((leg.minutes for leg in returns), default=inf) + trip_min
    return open_windows(model.scenario, [charger.name], Window(opens, closes))


def _limit_grid(
    model: LoadedTrips,
    fleets: list[Fleet],
    periods: list[Period],
    opening: dict[Charger, list[Window]],
) -> None:
    """By their power, and by their number: a pile counts as the weaker ones that it keeps out."""
    grid_kw, powers = model.scenario.grid_kw, [grid_draw_kw(charger) for charger in opening]
    extra_piles = (model.allow(Rule("piles", own.name), own.piles) for own in opening)
    extra_kw = total(kw * piles for kw, piles in zip(powers, extra_piles, strict=True))
    sizes = [(powers, grid_kw), (powers, _most_draw_kw(list(opening), grid_kw) + extra_kw)]
    for unit_kw in sorted(set(powers))[-MOST_POWERS:]:
        sizes.append(([kw // unit_kw for kw in powers], floor(grid_kw / unit_kw + SLIVER)))
    for period in periods:
        all_shut = gaps((own for windows in opening.values() for own in windows), period.window)
        open_min = period.window.minutes - sum(window.minutes for window in all_shut)
        drawing = [_busy_min(fleets, charger, period) for charger in opening]
        for own, most in sizes:
            used = total(size * minutes for size, minutes in zip(own, drawing, strict=True))
            model.program.require(used <= model.margins.use * most * open_min)


def _most_draw_kw(chargers: list[Charger], grid_kw: float) -> float:
    """What whole piles can draw together, or grid_kw if their sums are too many to list."""
    draws = {0.0}
    for charger in chargers:
        own = [piles * grid_draw_kw(charger) for piles in range(charger.piles + 1)]
        draws = {kw + more for kw in draws for more in own if kw + more <= grid_kw + SLIVER}
        if len(draws) > MOST_DRAWS:
            return grid_kw
    return max(draws)
