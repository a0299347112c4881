"""Queues at shovels, bays and piles: first come, first served, and never during downtime."""

from math import inf

from problem.arrays import Floats
from problem.compiled import compiled
from problem.mine.evaluation.tables import Mine
from problem.mine.records import Row, signed


@compiled
def first_opening(
    mine: Mine, station: Row, free_at: Floats, arrival: float, minutes: float
) -> tuple[int, float]:
    """The server that can soonest give an arrival `minutes` unbroken, and when it can start."""
    if not station.has_downtime:
        best, soonest = first_free(station, free_at)
        return best, max(arrival, soonest)
    best, best_start = 0, inf
    for server in range(station.first_server, station.end_server):
        start = after_downtime(mine, mine.servers[server], max(arrival, free_at[server]), minutes)
        if start < best_start:
            best, best_start = signed(server), start
    return best, best_start


@compiled
def first_free(station: Row, free_at: Floats) -> tuple[int, float]:
    best, soonest = signed(station.first_server), free_at[station.first_server]
    server = best + 1
    while server < station.end_server:
        best, soonest = server if free_at[server] < soonest else best, min(soonest, free_at[server])
        server += 1
    return best, soonest


@compiled
def downtime_after(mine: Mine, station: Row, time: float) -> float:
    """The minutes that the station's servers will lose between then and the end of the shift."""
    lost = 0.0
    first, last = mine.servers[station.first_server], mine.servers[station.end_server - 1]
    for row in range(first.first_window, last.end_window):
        window = mine.downtime[row]
        lost += max(min(window.end, mine.shift_min) - max(window.start, time), 0.0)
    return lost


@compiled
def after_downtime(mine: Mine, owner: Row, start: float, minutes: float) -> float:
    """The soonest that a server or a truck has so many minutes unbroken."""
    for row in range(owner.first_window, owner.end_window):
        window = mine.downtime[row]  # in order of start
        if start + minutes <= window.start:
            break
        start = max(start, window.end)
    return start
