"""What the benchmarks of the runtime read from a run, and how they add it up."""

import sys

import numpy as np
import pytest

from benchmarks.two_cores import timesheet
from benchmarks.watched_run import ACTORS, COORDINATOR, DRIVER, RAY, watched_run
from islands.defaults import ISLANDS, LONGEST_INTERVAL


def test_a_timesheet_tells_generations_from_what_comes_between_epochs():
    breeding, evaluating, pauses = 1, 10, np.array([3, 5])  # each of two actors has its own pause
    clocks, ends = np.zeros(2), []
    for generation in range(1, 3 * LONGEST_INTERVAL + 5):
        if generation == 2 or generation % LONGEST_INTERVAL == 1:
            clocks = clocks + pauses
        for _ in ISLANDS[::2]:
            clocks = clocks + breeding + evaluating
            ends.append(clocks)

    sheet = timesheet(np.transpose(ends) - evaluating, np.transpose(ends))
    working = len(ISLANDS[::2]) * LONGEST_INTERVAL * (breeding + evaluating)
    assert sheet.generations.tolist() == [[working] * 2] * 2
    assert sheet.between.tolist() == [[3, 3], [5, 5]]


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_a_watched_run_tells_its_processes_apart(tmp_path):
    readings = watched_run(tmp_path, "zdt1", population=10, generations=30, interval=10, actors=2)
    assert [reading.evaluations for reading in readings] == [40, 400, 800, 1200]
    last = readings[-1]
    assert [len(last.of(role)) for role in (DRIVER, COORDINATOR, ACTORS)] == [1, 1, 2]
    assert last.of(RAY)
    assert all(usage.peak_megabytes >= usage.megabytes > 50 for usage in last.of(ACTORS))
