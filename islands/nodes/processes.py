"""Ending this installation's Ray on this machine, and nothing else."""

from contextlib import suppress
from pathlib import Path

import psutil
import ray

GRACE_SECONDS = 5


def stop_ray_here() -> None:
    stop_processes_using(Path(ray.__file__).resolve().parent)


def stop_processes_using(folder: Path) -> None:
    """End those that run a program or library from the folder, and their children."""
    found: set[psutil.Process] = set()
    for process in psutil.process_iter():
        with suppress(psutil.Error):
            if any(Path(loaded.path).is_relative_to(folder) for loaded in process.memory_maps()):
                found.update([process, *process.children(recursive=True)])
    running = list(found - {psutil.Process()})
    for end in (psutil.Process.terminate, psutil.Process.kill):
        for process in running:
            with suppress(psutil.Error):
                end(process)
        _, running = psutil.wait_procs(running, GRACE_SECONDS)
