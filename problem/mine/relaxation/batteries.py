"""Batteries cover what a fleet draws, and take no more than there is room for at the time."""

from collections import defaultdict
from collections.abc import Iterator
from math import inf

from problem.mine.legs import Leg, ending_kwh, starting_kwh, usable_kwh
from problem.mine.payloads import SLIVER, SLIVER_MIN
from problem.mine.relaxation.charging import Purchase, minutes_per_kwh
from problem.mine.relaxation.fleet import Fleet
from problem.mine.relaxation.limits import LoadedTrips
from problem.mine.relaxation.periods import Period, tempting_windows
from problem.mine.relaxation.solver import Expression, Program, Variable, total
from problem.mine.relaxation.windows import Window
from problem.mine.rules import fixed_minutes
from problem.mine.scenario import Charger

# Any rates of draw are valid. These ranks among the lanes' lean low, as plans use frugal lanes.
RATE_RANKS = (0.03, 0.1, 0.17, 0.25, 0.35, 0.45, 0.55, 0.65, 0.78, 0.9)
LEAST_ROOM = 0.001  # of a battery: any more than a truck has is valid, and this is a safe divisor

FaceLeg = tuple[str, Leg, Variable]  # a face, a leg to or from it, and how often that is driven
Draws = list[tuple[float, Variable]]  # as `_draws` gives them


def limit_batteries(model: LoadedTrips, fleet: Fleet, periods: list[Period]) -> None:
    if usable_kwh(fleet.truck) == inf:
        return
    _cover_energy(model.program, fleet, model.margins.use)
    if ending_kwh(fleet.truck) or fleet.charges.last_stops:
        _end_at_chargers(model.program, fleet)
    if fleet.charges.stops and len(periods) > 1:
        draws = [(rate, model.program.equal_to(kwh)) for rate, kwh in _draws(fleet)]
        _limit_room(model.program, fleet, periods, draws)
        _limit_swaps(model.program, fleet, periods, draws)
        _limit_early_visits(model.program, fleet, periods)
        _limit_early_ends(model.program, fleet, periods, model.margins.use)


def _cover_energy(program: Program, fleet: Fleet, use: float) -> None:
    usable, starting, charges = usable_kwh(fleet.truck), starting_kwh(fleet.truck), fleet.charges
    drained = fleet.energy - total(stop.kwh for stop in charges.stops)
    too_late = total(stop.kwh for stop in charges.last_stops)  # for any driving
    program.require(drained + too_late <= use * starting * fleet.trucks)
    program.require(drained >= (starting - usable) * fleet.trucks)
    if ending_kwh(fleet.truck) or charges.last_stops:
        program.require(drained <= (starting - ending_kwh(fleet.truck)) * fleet.trucks)

    for stop in charges.stops:
        program.require(stop.kwh <= use * usable * stop.visits)
    gained: defaultdict[str, Expression] = defaultdict(Expression)
    for stop in charges.stops_between:
        gained[stop.charger.dump] += stop.kwh - stop.detour.energy * stop.visits
    for dump, kwh in gained.items():
        leaving = total(trips for (at, _), trips in fleet.returns.items() if at == dump)
        program.require(kwh <= use * usable * leaving)


def _end_at_chargers(program: Program, fleet: Fleet) -> None:
    """A truck has one last charge at most, and needs it if every haul leaves less than end_kwh."""
    spare_kwh = usable_kwh(fleet.truck) - ending_kwh(fleet.truck)
    spared = {lane.dump.name for lane in fleet.trips if lane.haul.energy <= spare_kwh + SLIVER}
    for dump, trucks in fleet.ends.items():
        visits = total(own.visits for own in fleet.charges.last_stops if own.charger.dump == dump)
        program.require(visits <= trucks if dump in spared else visits == trucks)


def _limit_swaps(program: Program, fleet: Fleet, periods: list[Period], draws: Draws) -> None:
    """The trucks that swap in a window get only what they lacked at first, and have drawn since."""
    lacking_kwh = usable_kwh(fleet.truck) - starting_kwh(fleet.truck)
    for window in tempting_windows(periods):
        if bought := [own for own in fleet.charges.bought_within(window) if own.charger.swap_min]:
            trucks = program.variable()
            program.require(trucks <= fleet.trucks)
            program.require(trucks <= total(own.swaps for own in bought))
            moving_min = fleet.roster.most_free_min(window._replace(start_min=0)) * trucks
            for rate, beyond_kwh in draws:
                most_kwh = lacking_kwh * trucks + rate * moving_min + beyond_kwh
                program.require(total(own.kwh for own in bought) <= most_kwh)


def _limit_room(program: Program, fleet: Fleet, periods: list[Period], draws: Draws) -> None:
    """A window's charges fill the room that there was, and what is drawn between them."""
    usable, starting = usable_kwh(fleet.truck), starting_kwh(fleet.truck)
    charged = total(stop.kwh for stop in fleet.charges.stops)
    left_kwh = program.equal_to(starting * fleet.trucks + charged - fleet.energy)
    for window in tempting_windows(periods):
        bought = fleet.charges.bought_within(window)
        is_last = window.end_min == periods[-1].window.end_min
        before = starting * fleet.trucks if window.start_min == 0 else 0
        room_kwh = (left_kwh if is_last else usable * fleet.trucks) - before
        moving_min = fleet.roster.most_free_min(window) * fleet.trucks
        moving_min -= total(minutes_per_kwh(own.charger) * own.kwh for own in bought)
        for rate, beyond_kwh in draws:
            most_kwh = room_kwh + rate * moving_min + beyond_kwh
            program.require(total(own.kwh for own in bought) <= most_kwh)


def _limit_early_visits(program: Program, fleet: Fleet, periods: list[Period]) -> None:
    """A visit gives no more than one truck can have room for by the end of its period."""
    spare_visits: defaultdict[Charger, Expression] = defaultdict(Expression)
    for stop in fleet.charges.stops:
        spare_visits[stop.charger] += stop.visits
    for own, visits in _fewest_visits(fleet, periods):
        if own.charger.swap_min:
            program.require(visits <= own.swaps)
        spare_visits[own.charger] -= visits
    for visits in spare_visits.values():
        program.require(visits >= 0)


def _limit_early_ends(program: Program, fleet: Fleet, periods: list[Period], use: float) -> None:
    """A truck that makes its last charge before the price rises does no work after it."""
    charges, free_min = fleet.charges, fleet.roster.most_free_min()
    rises = {window.end_min for window in tempting_windows(periods)} - {periods[-1].window.end_min}
    purchases = _fewest_visits(fleet, periods)
    for end_min in sorted(rises) if charges.last_stops else ():
        later_min, lost_min = free_min - fleet.roster.most_free_min(Window(0, end_min)), []
        for charger, _, visits_between, _ in charges.stops_between:
            begun = total(
                own.swaps if charger.swap_min else visits
                for own, visits in purchases
                if own.charger is charger and own.period.window.end_min <= end_min
            )
            longest_min = fixed_minutes(charger) + minutes_per_kwh(charger) * usable_kwh(
                fleet.truck
            )
            program.require((last_charges := program.variable()) >= begun - visits_between)
            lost_min.append(max(later_min - longest_min, 0) * last_charges)
        most_min = use * (free_min + SLIVER_MIN) * fleet.trucks
        program.require(fleet.working_min + total(lost_min) <= most_min)


def _fewest_visits(fleet: Fleet, periods: list[Period]) -> list[tuple[Purchase, Expression]]:
    """For each purchase, from the most room that a truck can have by the end of its period."""
    usable, rate = usable_kwh(fleet.truck), _fastest_draw(fleet)
    room_kwh = {}
    for period in periods:
        moving_min = fleet.roster.most_free_min(Window(0, period.window.end_min))
        least_kwh = starting_kwh(fleet.truck) - rate * moving_min
        room_kwh[period] = min(max(usable - least_kwh, LEAST_ROOM * usable), usable)
    return [(own, own.kwh * (1 / room_kwh[own.period])) for own in fleet.charges.purchases]


def _fastest_draw(fleet: Fleet) -> float:
    """In kWh a minute: over a charger's detour, or any way to a face and on from it."""
    arriving = defaultdict(list)
    for face, leg, _ in _arriving(fleet):
        arriving[face].append(leg)
    draws = [(stop.detour.kwh, stop.detour.minutes) for stop in fleet.charges.stops]
    draws += [
        (max(to.kwh, 0) + on.kwh, to.minutes + on.minutes)  # a full battery regains nothing
        for face, on, _ in _leaving(fleet)
        for to in arriving[face]
    ]
    return max((kwh / minutes for kwh, minutes in draws if kwh > 0), default=0)


def _draws(fleet: Fleet) -> Iterator[tuple[float, Expression]]:
    """Rates in kWh a minute, each with the most that any of the legs draw beyond it.

    Between charges a truck leaves a face as often as it gets there, so kWh can be moved from
    the legs that arrive to those that leave. What is moved evens out the quickest return.
    """
    legs = sorted(fleet.network.returns.items(), key=lambda each: -each[1].minutes)
    quickest = {face: leg for (_, face), leg in legs}
    leaving, arriving = _leaving(fleet), _arriving(fleet)
    cycles = ((leg, quickest[face]) for face, leg, _ in _hauls(fleet) if face in quickest)
    rates = sorted(max(a.kwh + b.kwh, 0) / (a.minutes + b.minutes) for a, b in cycles) or [0]

    for rate in sorted({rates[int(rank * len(rates))] for rank in RATE_RANKS}):
        moved = {face: _beyond(leg, rate) for face, leg in quickest.items()}
        terms = [(_beyond(leg, rate) + moved.get(face, 0), n) for face, leg, n in leaving]
        terms += [(_beyond(leg, rate) - moved.get(face, 0), n) for face, leg, n in arriving]
        terms += [(_beyond(stop.detour, rate), stop.visits) for stop in fleet.charges.stops]
        yield rate, total(kwh * n for kwh, n in terms if kwh > 0) + fleet.spilled_kwh


def _hauls(fleet: Fleet) -> list[FaceLeg]:
    """With the time to load and unload."""
    trips = fleet.trips.items()
    return [(lane.face.name, lane.haul._replace(minutes=lane.minutes), n) for lane, n in trips]


def _leaving(fleet: Fleet) -> list[FaceLeg]:
    legs = fleet.network.drives_back
    return _hauls(fleet) + [(way[0], legs[way], n) for way, n in fleet.drives_back.items()]


def _arriving(fleet: Fleet) -> list[FaceLeg]:
    returns = [(way[1], fleet.network.returns[way], n) for way, n in fleet.returns.items()]
    return returns + [(face, fleet.network.starts[face], n) for face, n in fleet.starts.items()]


def _beyond(leg: Leg, rate: float) -> float:
    return leg.kwh - rate * leg.minutes
