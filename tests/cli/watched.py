"""Running the command on real Ray, and seeing that it leaves nothing behind."""

import os
import time
from contextlib import suppress
from pathlib import Path

import psutil

from tests.cli.runs import COMMAND


def run_watched(folder, line, **environment):
    """Its status and output. It must leave no process or temporary folder, with a long TMPDIR."""
    long_name = folder / ("t" * 80)
    long_name.mkdir()
    with (folder / "said").open("wb") as said:
        driver = psutil.Popen(
            [COMMAND, *line.split()],
            cwd=folder,
            env=os.environ | environment | {"TMPDIR": str(long_name)},
            stdout=said,
            stderr=said,
            start_new_session=True,
        )
        started, temporary = watch(driver)
    assert len(started) > 3
    assert len(temporary) == 1
    assert still_running(started, patience=10 if driver.returncode < 0 else 0) == []
    assert not temporary.pop().exists()
    assert list(long_name.iterdir()) == []
    return driver.returncode, (folder / "said").read_text(encoding="utf-8")


def watch(driver):
    """The processes that the driver starts and the folders that they are given, until it ends."""
    started, temporary = set(), set()
    deadline = time.monotonic() + 240
    while driver.poll() is None:
        if time.monotonic() > deadline:
            driver.kill()
        with suppress(psutil.Error):
            started.update(driver.children(recursive=True))
            words = [word for child in driver.children() for word in child.cmdline()]
            temporary.update(Path(word[11:]) for word in words if word.startswith("--temp_dir="))
        time.sleep(0.2)
    return started, temporary


def still_running(processes, patience):
    deadline = time.monotonic() + patience
    while (running := list(filter(is_running, processes))) and time.monotonic() < deadline:
        time.sleep(0.1)
    return running


def is_running(process):
    with suppress(psutil.NoSuchProcess):
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    return False
