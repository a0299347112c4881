"""Small mines, and plans with chosen trips, for cases that can be worked on paper."""

from collections import Counter

import numpy as np

from problem.mine.construction.genome import POLICY_SPANS
from problem.mine.construction.results import to_plan
from problem.mine.construction.simulator import Simulator
from problem.mine.scenario import Scenario

# 50 t a load, 3 min a loaded km and 2 min an empty one.
TRUCK = {"name": "T", "count": 1, "payload_t": 50, "loaded_kmh": 20, "empty_kmh": 30}
BATTERY = {"loaded_per_km": 4, "empty_per_km": 2, "battery_kwh": 40, "reserve_kwh": 10}


def pit(faces=({"name": "Face"},), dumps=({"name": "Dump"},), km=None, truck=None, **rest):
    """A shovel at each face loads in 4 min, and a bay unloads in 2."""
    km = km or {(face["name"], dump["name"]): 2 for face in faces for dump in dumps}
    return Scenario.model_validate(
        {
            "shift_min": 480,
            "faces": faces,
            "shovels": [{"name": f"S{f['name']}", "face": f["name"], "load_min": 4} for f in faces],
            "dumps": [{"unload_min": 2} | dump for dump in dumps],
            "roads": [{"face": face, "dump": dump, "km": far} for (face, dump), far in km.items()],
            "trucks": [TRUCK | (truck or {})],
        }
        | rest
    )


def plan_of(mine, trips, trucks=1, **policy):
    """The plan for those trips by face and dump. Policy genes not given are 0.5."""
    simulator = Simulator(mine)
    lanes = simulator.mine.lanes
    ends = [(mine.faces[lane["face"]].name, mine.dumps[lane["dump"]].name) for lane in lanes]
    lane_t = [trips.get(pair, 0) for pair in ends] * lanes["payload_t"]
    style = [0.5] * len(simulator.mine.shovel_groups) + [
        policy.get(name, 0.5) for name in POLICY_SPANS
    ]
    genes = simulator.genome.encode(lane_t[None], np.array([[trucks]]), np.array([style]))
    return to_plan(simulator, simulator.run(genes))


def loads_by_face(plan):
    return Counter(row.origin for row in plan.schedule() if row.activity == "load")
