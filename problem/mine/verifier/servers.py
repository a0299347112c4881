"""The shovels, bays and piles. Each takes one truck at a time, and none during downtime."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from problem.mine.scenario import Downtime, Scenario
from problem.mine.verifier.tolerances import DRIFT_MIN, ROUNDING_MIN, overlaps
from problem.mine.verifier.verdict import Booking, Rule, Server, Violation, figure

CLASHES: dict[str, Rule] = {"shovel": "shovel_clash", "bay": "bay_clash", "pile": "pile_clash"}


def check_servers(scenario: Scenario, bookings: Iterable[Booking]) -> Iterator[Violation]:
    by_server: defaultdict[Server, list[Booking]] = defaultdict(list)
    for booking in bookings:
        by_server[booking.server].append(booking)
    for server, served in by_server.items():
        served.sort(key=lambda booking: (booking.row.start_min, booking.row.end_min))
        yield from one_truck_at_a_time(server, served)
        yield from keeps_up(server, served)
        for stop in scenario.downtime:
            if stop.where == server.place or (server.kind, server.slot) == ("shovel", stop.where):
                yield from idle_during(stop, served)


def one_truck_at_a_time(server: Server, served: list[Booking]) -> Iterator[Violation]:
    """Eq. 11 for a pile, and the same for a shovel or a bay.

    Its other half, one pile a truck, holds because a truck's own rows may not overlap.
    """
    holder = served[0].row
    for row, _, _ in served[1:]:
        if row.start_min < holder.end_min - ROUNDING_MIN:
            message = f"{server} is serving {holder.truck} until {figure(holder.end_min)} min"
            yield Violation.at(row, CLASHES[server.kind], message)
        if row.end_min > holder.end_min:
            holder = row


def keeps_up(server: Server, served: list[Booking]) -> Iterator[Violation]:
    """Overlaps and short turns that each pass for rounding must not add up to extra capacity."""
    behind = 0.0
    clock = served[0].row.start_min
    for row, _, minutes in served:
        overlap, shortfall = clock - row.start_min, minutes - (row.end_min - row.start_min)
        clock = row.end_min
        if max(overlap, shortfall) <= ROUNDING_MIN:  # anything larger is a violation of its own
            behind = max(behind + overlap, 0.0) + shortfall
        if behind > DRIFT_MIN:
            message = f"small errors in the times leave {server} {figure(behind)} min behind"
            yield Violation.at(row, CLASHES[server.kind], message)
            return


def idle_during(stop: Downtime, served: list[Booking]) -> Iterator[Violation]:
    for row, server, _ in served:
        if overlaps(row, stop):
            message = (
                f"uses {server} until {figure(row.end_min)} min, but {stop.where} is down "
                f"from {figure(stop.start_min)} to {figure(stop.end_min)}"
            )
            yield Violation.at(row, "downtime", message)
