"""The blends that a plan leaves outside their limits, which a stop can make it too late to mend."""

from collections.abc import Iterator

import numpy as np

from problem.mine.local_search.targets import Blend
from problem.mine.rules import grade_limits
from problem.mine.scenario import Scenario
from problem.mine.solution import Solution

_ROUNDING = 1e-9


def off_blends(scenario: Scenario, solution: Solution) -> Iterator[Blend]:
    """Over the whole shift."""
    faces, trips = {face.name: face for face in scenario.faces}, solution.trips
    grades = [faces[shovel.face].grade for shovel in scenario.shovels]
    tonnes = solution.tonnes_by_trip(scenario)
    for row, dump in enumerate(scenario.dumps):
        by_shovel_t = np.bincount(trips["shovel"], tonnes * (trips["dump"] == row), len(grades))
        for element, (least, most) in grade_limits(dump).items() if by_shovel_t.any() else ():
            grade = np.average([own.get(element, 0) for own in grades], weights=by_shovel_t)
            if not least - _ROUNDING <= grade <= most + _ROUNDING:
                yield Blend(row, element, float(grade))
