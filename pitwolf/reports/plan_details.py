"""What the page needs in order to draw any plan of a mine's front."""

import json
import time
from collections.abc import Callable, Sequence
from math import inf
from typing import Any

import numpy as np

from pitwolf.figures import finite
from pitwolf.reports.packing import pack_json, pack_trips
from pitwolf.runs import Run
from problem.arrays import Floats
from problem.mine.analysis.costs import account, diesel_account, diesel_twins
from problem.mine.analysis.usage import Facilities
from problem.mine.evaluation.timeline import Timeline, timeline
from problem.mine.legs import Leg, haul_leg, level_leg, load_minutes, return_leg
from problem.mine.naming import unit_names
from problem.mine.rules import grade_limits, truck_downtime
from problem.mine.scenario import Scenario, TruckType

# With plotly and the rest, this keeps the file under 25 MB.
ROOM_FOR_PLANS = 19_000_000
_GOLDEN_STEP = 0.6180339887


class PlanDetails:
    def __init__(self, run: Run, scenario: Scenario) -> None:
        self._run, self._scenario = run, scenario
        self._facilities = Facilities(scenario)
        self._twins = diesel_twins(scenario)

    def mine(self) -> str:
        """The scenario, with each type's minutes and kWh for every drive. No limit is null."""
        scenario, trucks = self._scenario, self._scenario.trucks
        described = json.loads(scenario.model_dump_json(exclude={"faces", "roads", "downtime"}))

        def legs(rule: Callable[[TruckType, Any], Leg], ways: Sequence[Any]) -> list[Any]:
            return [[rule(truck, way)[:3] for way in ways] for truck in trucks]

        drives = {
            "hauls": legs(haul_leg, scenario.roads),
            "returns": legs(return_leg, scenario.roads),
            "starts": legs(level_leg, [face.start_km for face in scenario.faces]),
            "detours": legs(level_leg, [charger.km for charger in scenario.chargers]),
        }
        return pack_json(
            described
            | {
                "faces": [face.name for face in scenario.faces],
                "roads": [
                    road.model_dump(include={"face", "dump", "km"}) for road in scenario.roads
                ],
                # As text, because a schedule file tells 0 from 0.0 and JSON does not.
                "detour_km": [str(charger.km) for charger in scenario.chargers],
                "drives": drives,
                "names": unit_names([vars(truck) for truck in trucks], self._run.single_trucks),
                "downtime": truck_downtime(scenario),
                "load_min": [
                    [load_minutes(s, truck) for s in scenario.shovels] for truck in trucks
                ],
                "stations": [station._asdict() for station in self._facilities.stations],
                "blends": [self._blend(*target) for target in self._facilities.targets],
                "twins": list(self._twins.items()),
            }
        )

    def plans(self, shortlist: Sequence[int], seconds: float) -> dict[int, dict[str, str]]:
        """The shortlist, then others spread evenly over the front, while room and time last."""
        others = sorted(range(len(self._run.rows)), key=lambda plan: plan * _GOLDEN_STEP % 1)
        packed: dict[int, dict[str, str]] = {}
        room, deadline = ROOM_FOR_PLANS, time.monotonic() + seconds
        for plan_id in dict.fromkeys([*shortlist, *others]):
            if plan_id not in shortlist and time.monotonic() > deadline:
                break
            times = timeline(self._scenario, self._run.solutions[plan_id])
            plan = pack_trips(times) | {"review": pack_json(self._review(plan_id, times))}
            room -= len(str(plan))
            if room < 0 and packed:
                break
            packed[plan_id] = plan
        return packed

    def _blend(self, row: int, element: str) -> dict[str, Any]:
        dump = self._scenario.dumps[row]
        least, most = grade_limits(dump).get(element, (-inf, inf))
        return {
            "dump": row,
            "element": element,
            "target": dump.grade_target.get(element),
            "limits": [finite(least), finite(most)],
            "face_grades": self._facilities.face_grades[element].tolist(),
        }

    def _review(self, plan_id: int, times: Timeline) -> dict[str, Any]:
        usage = self._facilities.usage(times)
        diesel = diesel_account(self._scenario, times, self._twins)
        roads = np.flatnonzero(usage.road_trips)
        return {
            "routes": {
                "road": roads.tolist(),
                "trips": usage.road_trips[roads].tolist(),
                "tonnes": _rounded(usage.road_t[roads], 1),
            },
            "dump_t": _rounded(usage.dump_t, 1),
            "blend": [finite(grade) for grade in usage.blend.tolist()],
            "busy_share": _rounded(usage.busy_share, 3),
            "queue_min": _rounded(usage.queue_min, 1),
            "bottleneck": usage.bottleneck,
            "match_factor": usage.match_factor,
            "account": account(self._scenario, times, self._run.rows[plan_id])._asdict(),
            "diesel": diesel and diesel._asdict(),
        }


def _rounded(values: Floats, decimals: int) -> list[float]:
    return list(values.round(decimals).tolist())
