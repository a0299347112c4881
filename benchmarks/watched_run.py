"""Running `pitwolf run`, and reading what each of its processes has used. For Linux."""

import re
import subprocess
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import psutil

COMMAND = Path(sys.executable).with_name("pitwolf")
DRIVER, COORDINATOR, ACTORS, RAY = ROLES = ("driver", "coordinator", "actors", "Ray's own")

_PROGRESS = re.compile(r"%  generation ([\d,]+), ([\d,]+) evaluations, ([\d.]+) s")
_ACTORS_ROLES = {"ray::CoordinatorActor": COORDINATOR, "ray::IslandActor": ACTORS}


class Usage(NamedTuple):
    """Of one process so far. Memory is resident, and so counts shared libraries in full."""

    role: str
    cpu_seconds: float
    megabytes: float
    peak_megabytes: float


class Reading(NamedTuple):
    """How things stood at one line of progress."""

    generation: int
    evaluations: int
    seconds: float
    processes: list[Usage]

    def of(self, role: str) -> list[Usage]:
        return [usage for usage in self.processes if usage.role == role]

    def cpu_seconds_since(self, earlier: "Reading", role: str) -> float:
        now, then = (sum(usage.cpu_seconds for usage in at.of(role)) for at in (self, earlier))
        return now - then


def watched_run(
    folder: Path, problem: object, to_the_end: bool = False, **flags: object
) -> list[Reading]:
    """Run in `folder`, with `folder / "run"` as the run folder.

    There is a reading after the first generation and after each tenth of the budget. The command's
    own lines of progress say when, so that no polling competes with it.
    to_the_end: whether to add one for when the report has been written.
    """
    options = [
        f"--{name}" if value is None else f"--{name}={value}" for name, value in flags.items()
    ]
    command = [COMMAND, "run", str(problem), "--out=run", *options]
    with psutil.Popen(command, cwd=folder, stdout=subprocess.PIPE, encoding="utf-8") as driver:
        readings = []
        for line in driver.stdout:
            if progress := _PROGRESS.search(line):
                readings.append(_reading(progress, driver))
            elif to_the_end and line.startswith("The report is in"):
                readings.append(readings[-1]._replace(processes=_usages(driver)))
    if driver.returncode:
        raise SystemExit(f"pitwolf run ended with status {driver.returncode}")
    return readings


def _reading(progress: re.Match[str], driver: psutil.Process) -> Reading:
    generation, evaluations, seconds = (figure.replace(",", "") for figure in progress.groups())
    return Reading(int(generation), int(evaluations), float(seconds), _usages(driver))


def _usages(driver: psutil.Process) -> list[Usage]:
    return [_usage(driver, DRIVER), *_usage_of_children(driver)]


def _usage_of_children(driver: psutil.Process) -> Iterator[Usage]:
    for child in driver.children(recursive=True):
        with suppress(psutil.NoSuchProcess, FileNotFoundError):  # Ray ends its idle workers
            yield _usage(child, role_of(child))


def role_of(child: psutil.Process) -> str:
    return _ACTORS_ROLES.get("".join(child.cmdline()[:1]).partition(".")[0], RAY)


def _usage(process: psutil.Process, role: str) -> Usage:
    times = process.cpu_times()
    status = Path(f"/proc/{process.pid}/status").read_text(encoding="utf-8")
    now, peak = (_megabytes(status, field) for field in ("VmRSS", "VmHWM"))
    return Usage(role, times.user + times.system, now, peak)


def _megabytes(status: str, field: str) -> float:
    found = re.search(rf"{field}:\s*(\d+) kB", status)
    return int(found[1]) * 1024 / 1e6 if found else 0.0
