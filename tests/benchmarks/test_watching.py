"""What the benchmarks of the runtime read from a run."""

import sys

import pytest

from benchmarks.watched_run import ACTORS, COORDINATOR, DRIVER, RAY, watched_run


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_a_watched_run_tells_its_processes_apart(tmp_path):
    readings = watched_run(tmp_path, "zdt1", population=10, generations=30, interval=10, actors=2)
    assert [reading.evaluations for reading in readings] == [40, 400, 800, 1200]
    last = readings[-1]
    assert [len(last.of(role)) for role in (DRIVER, COORDINATOR, ACTORS)] == [1, 1, 2]
    assert last.of(RAY)
    assert all(usage.peak_megabytes >= usage.megabytes > 50 for usage in last.of(ACTORS))
