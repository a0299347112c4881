import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from islands.runtime.cleanup import Cleanup

FORKING_DRIVER = """
import os, sys, time
from islands.runtime.cleanup import Cleanup
cleanup = Cleanup()
if not (fork := os.fork()):
    time.sleep(60)
    os._exit(0)
print(fork, cleanup.folder, flush=True)
cleanup.close() if sys.argv[1] == "closes" else os._exit(1)
"""


@pytest.mark.parametrize("ending", ["closes", "dies"])
def test_it_clears_up_while_a_fork_of_the_driver_lives_on(ending):
    words = [sys.executable, "-c", FORKING_DRIVER, ending]
    with subprocess.Popen(words, stdout=subprocess.PIPE, text=True) as driver:
        fork, folder = driver.stdout.readline().split()
        deadline = time.monotonic() + 20
        while Path(folder).exists() and time.monotonic() < deadline:
            time.sleep(0.1)
        was_cleared = not Path(folder).exists()
        os.kill(int(fork), signal.SIGKILL)
    assert was_cleared


def test_a_folder_too_deep_for_rays_sockets_is_passed_over_with_a_warning(tmp_path, monkeypatch):
    monkeypatch.setenv("RAY_TMPDIR", str(tmp_path))
    with pytest.warns(UserWarning, match="RAY_TMPDIR .* at most 16 bytes"):
        cleanup = Cleanup()
    cleanup.close()
    assert Path(cleanup.folder).parent == Path("/tmp")
