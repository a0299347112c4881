"""A made-up log of haul cycles, from a pit whose true figures are known.

    python benchmarks/synthetic_log.py docs/synthetic-log.csv

Each empty truck goes to a shovel at random, so there is driving to save. Every driver has lunch,
which the log does not show, and a few weights and times are faulty, as real ones are.
"""

import sys
from collections.abc import Iterator
from datetime import datetime, timedelta
from heapq import heappop, heappush
from math import log1p, sqrt
from pathlib import Path
from random import Random
from typing import Any

from problem.tables import write_csv

FIRST_DAY = datetime(2025, 3, 3, 6)
SHIFT_MIN, LUNCH_MIN = 480, 40
PAYLOAD_T, LOADED_KMH, EMPTY_KMH, UNLOAD_MIN = 90, 18, 30, 1.2
LOAD_CV, TRAVEL_CV = 0.3, 0.15
# By shovel: its face, the time of a load, and the dump that it loads for.
SHOVELS = {
    "EX1": ("North", 3.0, "Crusher"),
    "EX2": ("South", 4.0, "Crusher"),
    "EX3": ("Cutback", 3.5, "Waste dump"),
}
KM = {
    ("North", "Crusher"): 2.4,
    ("South", "Crusher"): 3.0,
    ("Cutback", "Crusher"): 4.5,
    ("North", "Waste dump"): 3.6,
    ("South", "Waste dump"): 4.8,
    ("Cutback", "Waste dump"): 1.5,
}
_FAULTY = 0.02  # of the weights, and of the empty drives

Row = dict[str, Any]


def synthetic_log(shifts: int = 2, trucks: int = 8, seed: int = 1) -> list[Row]:
    """A day shift a day."""
    rng = Random(seed)
    return [row for day in range(shifts) for row in _shift(day, trucks, rng)]


def write_log(rows: list[Row], path: Path) -> None:
    write_csv(path, list(rows[0]), (row.values() for row in rows))


def _shift(day: int, trucks: int, rng: Random) -> Iterator[Row]:
    began = FIRST_DAY + timedelta(days=day)
    free_at = dict.fromkeys(SHOVELS, 0.0)
    arrivals: list[tuple[float, float, str, str, str]] = []
    lunch_at = {f"T{n + 1:02}": rng.uniform(200, 280) for n in range(trucks)}

    def varied(minutes: float, cv: float) -> float:
        sigma = sqrt(log1p(cv**2))
        return minutes * rng.lognormvariate(-(sigma**2) / 2, sigma)

    def send(truck: str, start: float, came_from: str) -> None:
        shovel = rng.choice(list(SHOVELS))
        empty = varied(60 * KM[SHOVELS[shovel][0], came_from] / EMPTY_KMH, TRAVEL_CV)
        heappush(arrivals, (start + empty, start, truck, came_from, shovel))

    for truck in lunch_at:
        send(truck, rng.uniform(0, 20), "Crusher")
    while arrivals:
        arrival, start, truck, came_from, shovel = heappop(arrivals)
        face, usual_load_min, dump = SHOVELS[shovel]
        empty, queue = arrival - start, max(free_at[shovel] - arrival, 0)
        load = varied(usual_load_min, LOAD_CV)
        haul = varied(60 * KM[face, dump] / LOADED_KMH, TRAVEL_CV)
        unload = varied(UNLOAD_MIN, LOAD_CV)
        free_at[shovel] = arrival + queue + load
        end = free_at[shovel] + haul + unload
        if end > SHIFT_MIN:
            continue
        yield {
            "Shift": f"{began:%Y-%m-%d}",
            "Truck": truck,
            "Shovel": shovel,
            "Source": face,
            "Destination": dump,
            "Start": f"{began + timedelta(minutes=start):%Y-%m-%d %H:%M:%S}",
            "End": f"{began + timedelta(minutes=end):%Y-%m-%d %H:%M:%S}",
            "Payload (t)": 0 if rng.random() < _FAULTY else round(rng.gauss(PAYLOAD_T, 4), 1),
            "Empty travel (s)": round(60 * empty) * (-1 if rng.random() < _FAULTY else 1),
            "Queue (s)": round(60 * queue),
            "Loading (s)": round(60 * load),
            "Haul (s)": round(60 * haul),
            "Dumping (s)": round(60 * unload),
            "Empty distance (km)": KM[face, came_from],
            "Haul distance (km)": KM[face, dump],
        }
        send(truck, end + LUNCH_MIN * (start < lunch_at[truck] <= end), dump)


if __name__ == "__main__":
    write_log(synthetic_log(), Path(sys.argv[1]))
