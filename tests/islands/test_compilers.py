import time
from functools import partial

from islands.runtime.compilers import _in_a_process


def test_a_job_runs_in_a_process_of_its_own(tmp_path):
    with _in_a_process(partial((tmp_path / "done").write_bytes, b"yes")) as process:
        assert process.wait(60) == 0
    assert (tmp_path / "done").read_bytes() == b"yes"


def test_a_job_that_outlasts_the_run_is_ended():
    with _in_a_process(partial(time.sleep, 60)) as process:
        assert process.poll() is None
    assert process.returncode
