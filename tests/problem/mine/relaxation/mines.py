"""Mines small enough to work out on paper, and ways to alter one."""

from problem.mine.scenario import Scenario


def shuttle(face=(), shovel=(), dump=(), road=(), truck=(), **top_level):
    """One lane: load 4, haul 6, unload 2 and return 4 min. A truck's nth trip ends at 16n - 4."""
    tables = {
        "shift_min": 60,
        "faces": [{"name": "F", "grade": {"fe": 30}, **dict(face)}],
        "shovels": [{"name": "S", "face": "F", "load_min": 4, **dict(shovel)}],
        "dumps": [{"name": "D", "unload_min": 2, **dict(dump)}],
        "roads": [{"face": "F", "dump": "D", "km": 2, **dict(road)}],
        "trucks": [TRUCK | dict(truck)],
    }
    return Scenario(**tables | top_level)


def two_faces(far=(), **changes):
    faces = [
        {"name": "F", "grade": {"fe": 31}, "ore_t": 50},
        {"name": "G", "grade": {"fe": 33}, **dict(far)},
    ]
    return shuttle(
        faces=faces,
        shovels=[{"name": f"S{face}", "face": face, "load_min": 4} for face in "FG"],
        roads=[{"face": face, "dump": "D", "km": 2} for face in "FG"],
        **changes,
    )


TRUCK = {"name": "T", "count": 1, "payload_t": 50, "loaded_kmh": 20, "empty_kmh": 30}
# A haul takes 8 kWh and a return 4.
BATTERY = {"loaded_per_km": 4, "empty_per_km": 2, "battery_kwh": 30, "reserve_kwh": 10}


def edited(mine, table, name=None, **values):
    """The mine with those values in the named row of a table, or in every row."""
    rows = tuple(
        row.model_copy(update=values) if name is None or row.name == name else row
        for row in getattr(mine, table)
    )
    return mine.model_copy(update={table: rows})


def lunch(minutes, earliest_min, latest_min):
    window = {"earliest_min": earliest_min, "latest_min": latest_min}
    return [{"name": "Lunch", "minutes": minutes, **window}]


def down(where, start_min, end_min):
    return {"where": where, "start_min": start_min, "end_min": end_min}
