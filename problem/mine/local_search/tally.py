"""What the routes add up to, against the limits on tonnages, blends and faces."""

from math import inf

from problem.compiled import compiled
from problem.mine.evaluation.tables import Mine
from problem.mine.local_search.board import Board

_CRUMB_T = 1e-7


@compiled
def count(mine: Mine, board: Board, row: int, first: int, end: int, times: int) -> None:
    """Adds those of a route's trips, or with `times` -1 takes them off."""
    for trip in range(first, end):
        lane = mine.lanes[board.orders[row, trip].lane]
        tonnes = times * lane.payload_t
        board.dump_t[lane.dump] += tonnes
        board.taken_t[lane.stock] += tonnes
        board.loads[lane.face] += times
        board.work_min[lane.group] += times * lane.load_min
        board.work_min[len(mine.shovel_groups) + lane.dump] += times * lane.unload_min
        for element in range(mine.tolerance.shape[1]):
            off = mine.off_target[lane.face, lane.dump, element]
            board.off_target_t[lane.dump, element] += tonnes * off


@compiled
def count_ending(mine: Mine, board: Board, row: int, times: int) -> None:
    """Likewise for the two visits of the route's last trip."""
    if board.routes[row].length:
        lane = mine.lanes[board.orders[row, board.routes[row].length - 1].lane]
        loading = board.last_visits[lane.group]
        unloading = board.last_visits[len(mine.shovel_groups) + lane.dump]
        loading.count += times
        loading.minutes += times * lane.load_min
        unloading.count += times
        unloading.minutes += times * lane.unload_min


@compiled
def missed_t(mine: Mine, board: Board) -> float:
    """By how much the limits are missed, roughly in tonnes. It is 0 only if all are kept."""
    missed = 0.0
    for row in range(len(mine.dumps)):
        dump, tonnes = mine.dumps[row], board.dump_t[row]
        missed += max(max(dump.min_t - tonnes, tonnes - dump.max_t) - _CRUMB_T, 0.0)
        for element in range(mine.tolerance.shape[1]):
            if mine.tolerance[row, element] < inf:
                allowed = mine.tolerance[row, element] * tonnes + _CRUMB_T
                missed += max(abs(board.off_target_t[row, element]) - allowed, 0.0)
    for stock in range(len(mine.stock_t)):
        missed += max(board.taken_t[stock] - mine.stock_t[stock] - _CRUMB_T, 0.0)
    active = 0
    for face in range(len(mine.max_loads)):
        missed += max(board.loads[face] - mine.max_loads[face], 0)
        active += board.loads[face] > 0
    return missed if 0 < active <= mine.max_active_faces else inf
