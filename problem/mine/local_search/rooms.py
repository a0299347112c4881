"""What timed rules leave room for, as the annealing's forecasts need it."""

import numpy as np

from problem.arrays import Floats
from problem.mine.evaluation.routes import Routes
from problem.mine.evaluation.tables import Mine
from problem.mine.local_search.annealing.forecast import PERIOD_MIN
from problem.mine.local_search.annealing.state import Rooms
from problem.mine.records import Row, Table
from problem.mine.rules import HOUR_MIN

_UNLIMITED_PILES = 1e6
_FEED_MARGIN = (
    1.15  # on the time that the hourly minimums take, since trips do not fit hours exactly
)


def rooms_for(mine: Mine, routes: Routes) -> Rooms:
    """As the shift starts."""
    if not mine.has_timed_rules:
        return Rooms(np.zeros((0, 0)), np.zeros(0), np.zeros(0), np.zeros(0), np.zeros(0))
    chargers, starts = mine.chargers, np.arange(0, mine.shift_min, PERIOD_MIN)
    # A pile takes the share of the grid that it would among piles like itself.
    fed = np.array([mine.grid_kw / kw + 1e-9 if kw else np.inf for kw in chargers["draw_kw"]])
    fed = np.minimum(fed, _UNLIMITED_PILES) // 1
    fewest, ends = (
        fed.min(initial=_UNLIMITED_PILES),
        np.minimum(starts + PERIOD_MIN, mine.shift_min),
    )
    piles = chargers["end_server"] - chargers["first_server"]
    at_chargers = [
        n * _open_min(mine, own, starts, ends) for n, own in zip(piles, chargers, strict=True)
    ]
    spread = np.ptp(np.append(mine.tariffs["surcharge_per_kwh"], 0))
    return Rooms(
        charging_min=np.array([*at_chargers, fewest * (ends - starts)]),
        grid_piles=fewest / fed,
        price_spreads=spread
        * np.append(chargers["kwh_per_min"], chargers["draw_kw"].max(initial=0) / 60),
        away_min=np.full(
            mine.whole_hours * mine.dumps["hourly_min_t"].any(), _spare_min(mine, routes)
        ),
        hour_shares=np.zeros(len(mine.dumps)),
    )


def rooms_in(mine: Mine, rooms: Rooms, start_min: float, end_min: float) -> Rooms:
    """For a window between those times."""
    if not mine.hours:
        return rooms
    shares = (np.arange(1, len(rooms.away_min) + 1) - start_min / HOUR_MIN).clip(0, 1)
    hour = np.full(2, end_min // HOUR_MIN * HOUR_MIN)
    ends = np.array([end_min, min(hour[0] + HOUR_MIN, mine.shift_min)])
    passed, whole = np.transpose([_open_min(mine, dump, hour, ends) for dump in mine.dumps])
    hour_shares = (passed / np.maximum(whole, 1e-6)).clip(0, 1)
    return rooms._replace(away_min=shares * rooms.away_min, hour_shares=hour_shares)


def tariffs_foreseen(mine: Mine) -> Table:
    """A dear one that ends the shift runs on, or a last charge would seem to gain by being late."""
    tariffs = mine.tariffs[mine.tariffs["start"] < mine.shift_min]
    tariffs["end"][(tariffs["end"] >= mine.shift_min) & (tariffs["surcharge_per_kwh"] > 0)] = np.inf
    return tariffs


def _open_min(mine: Mine, station: Row, starts: Floats, ends: Floats) -> Floats:
    """Of each stretch, what one of its servers has outside its downtime."""
    server, minutes = mine.servers[station["first_server"]], ends - starts
    for start, end in mine.downtime[server["first_window"] : server["end_window"]]:
        minutes = (minutes - (np.minimum(ends, end) - np.maximum(starts, start)).clip(0)).clip(0)
    return minutes


def _spare_min(mine: Mine, routes: Routes) -> float:
    """The trucks' time in an hour, less what the hourly minimums take of it."""
    lengths = routes.trucks["length"]
    lanes = mine.lanes[routes.trips["lane"][np.arange(routes.trips.shape[1]) < lengths[:, None]]]
    returns = mine.returns["minutes"][lanes["type"], lanes["dump"], lanes["face"]]
    trip_min = returns + lanes["load_min"] + lanes["haul"]["minutes"] + lanes["unload_min"]
    minutes, tonnes = (
        np.bincount(lanes["dump"], own, len(mine.dumps)) for own in (trip_min, lanes["payload_t"])
    )
    needed_min = _FEED_MARGIN * mine.dumps["hourly_min_t"] @ (minutes / np.maximum(tonnes, 1))
    return float(max(HOUR_MIN * np.count_nonzero(lengths) - needed_min, 0))
