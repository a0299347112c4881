"""What dispatch expects at the dumps: who will arrive when, and how many trucks each began with."""

from math import inf

from problem.compiled import compiled
from problem.mine.construction.simd import Octet
from problem.mine.construction.simd_tables import eight_of, one_of
from problem.mine.construction.state import RECENT_ARRIVALS, State
from problem.mine.evaluation.tables import Mine
from problem.mine.records import Row


@compiled
def expect(mine: Mine, state: State, truck: Row, dump: int) -> None:
    """Notes that the truck is on its way there."""
    one_of(state.arrivals[state.sent[dump] % RECENT_ARRIVALS], dump).time = truck.clock
    state.sent[dump] += 1
    if truck.origin == len(mine.dumps):
        one_of(state.intakes, dump).surplus += 1
        level_staffing(mine, state)


@compiled
def level_staffing(mine: Mine, state: State) -> None:
    """Counts each dump's surplus from that of the neediest, so that it never lowers a bid."""
    least = inf
    for dump in range(len(mine.dumps)):
        least = min(least, one_of(state.intakes, dump).surplus)
    for dump in range(len(mine.dumps)):
        one_of(state.intakes, dump).surplus -= least


@compiled
def overlap_min(state: State, block: int, arrival: Octet) -> Octet:
    """By how much its unloading would overlap that of the trucks last sent to each dump."""
    unload_min = eight_of(state.intakes, block).unload_min
    minutes = RECENT_ARRIVALS * unload_min
    for turn in range(RECENT_ARRIVALS):
        minutes -= min(abs(arrival - eight_of(state.arrivals[turn], block).time), unload_min)
    return minutes
