"""Fixed circuits: each shovel group has a team of trucks that shuttle to one dump, in step.

Where a few trucks keep a shovel busy, such a plan queues less than any that mixes its trips.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import combinations_with_replacement
from math import floor
from statistics import median

from problem.mine.payloads import SLIVER
from problem.mine.relaxation.network import Lane, network
from problem.mine.relaxation.relaxation import Relaxation
from problem.mine.relaxation.solver import Expression, Variable, total
from problem.mine.scenario import Scenario
from problem.mine.shovels import shovel_groups

LARGEST_TEAM = 4
MOST_LANES, MOST_TYPES = 150, 3


def suits_circuits(scenario: Scenario) -> bool:
    """Whether a team can keep the usual shovel busy, and there are few enough teams to try."""
    networks = [network(scenario, truck, down={}) for truck in scenario.trucks if truck.count]
    groups = shovel_groups(scenario)
    trucks_to_fill = [
        (lane.minutes + back.minutes) * len(groups[lane.shovel.name]) / max(lane.load_min, SLIVER)
        for own in networks
        for lane in own.lanes
        if (back := own.returns.get((lane.dump.name, lane.face.name)))
    ]
    is_small = 0 < len(trucks_to_fill) <= MOST_LANES and len(networks) <= MOST_TYPES
    return is_small and median(trucks_to_fill) <= LARGEST_TEAM


def add_circuits(model: Relaxation) -> tuple[dict[Lane, Expression], list[Variable]]:
    """Returns the trucks on each lane, and the choices of team, which must be whole."""
    program = model.program
    trucks = {lane: Expression() for lane in model.trips}
    most_trips = {lane: Expression() for lane in model.trips}
    choices = defaultdict(list)
    for team, trips in _teams(model):
        choices[team[0].shovel.name].append(is_chosen := program.variable(most=1))
        for lane, count in Counter(team).items():
            trucks[lane] += count * is_chosen
            most_trips[lane] += trips[lane] * is_chosen
    for at_group in choices.values():
        program.require(total(at_group) <= 1)
    for fleet in model.fleets:
        program.require(total(trucks[lane] for lane in fleet.trips) == fleet.trucks)
        for lane, made in fleet.trips.items():
            program.require(made <= most_trips[lane])
            program.require(made >= trucks[lane])
            if (back := fleet.returns.get((lane.dump.name, lane.face.name))) is not None:
                program.require(back >= made - trucks[lane])
    return trucks, [choice for at_group in choices.values() for choice in at_group]


def _teams(model: Relaxation) -> Iterator[tuple[tuple[Lane, ...], Counter[Lane]]]:
    """Each as its trucks' lanes, with the most trips that it can make on them.

    Trucks cannot overtake, so a round takes the slowest one's time, or that of loading them all.
    """
    groups, legs, alike = shovel_groups(model.scenario), {}, defaultdict(list)
    free_min = {fleet.truck.name: fleet.roster.most_free_min() for fleet in model.fleets}
    for own in model.networks:
        for lane in own.lanes:
            ends = lane.dump.name, lane.face.name
            if lane.face.name in own.starts and ends in own.returns:
                legs[lane] = own.starts[lane.face.name].minutes, own.returns[ends].minutes
                alike[lane.shovel.name, lane.dump.name].append(lane)
    for (group, _), lanes in alike.items():
        for size in range(1, LARGEST_TEAM + 1):
            for team in combinations_with_replacement(lanes, size):
                turns = [lane.load_min / len(groups[group]) for lane in team]
                driven_min = max(lane.minutes + legs[lane][1] for lane in team)
                if sum(turns) - max(turns) >= driven_min:  # the shovels are full without one
                    continue
                trips = Counter[Lane]()
                for place, lane in enumerate(team):
                    first_end = legs[lane][0] + sum(turns[:place]) + lane.minutes
                    left_min = free_min[lane.truck.name] - lane.truck.maintenance_min - first_end
                    trips[lane] += 1 + floor(left_min / max(driven_min, sum(turns)) + SLIVER)
                yield team, trips
