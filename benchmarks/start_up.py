"""How long `pitwolf --help` takes, and a first run with nothing compiled.

python -m benchmarks.start_up
"""

import os
import subprocess
import time
import timeit
from statistics import median
from tempfile import TemporaryDirectory

from benchmarks.watched_run import COMMAND

RUNS = 15


def ask_for_help() -> None:
    subprocess.run([COMMAND, "--help"], stdout=subprocess.DEVNULL, check=True)


def first_run() -> tuple[float, float]:
    """The seconds until its first plan is shown, and until it ends."""
    with TemporaryDirectory() as folder:
        empty_cache = os.environ | {"NUMBA_CACHE_DIR": folder, "XDG_CACHE_HOME": folder}
        command, started = [COMMAND, "run", "electric-pit"], time.monotonic()
        with subprocess.Popen(command, cwd=folder, env=empty_cache, stdout=subprocess.PIPE) as run:
            shown = [time.monotonic() for line in run.stdout or () if b"best cost" in line]
        if run.returncode:
            raise SystemExit(f"pitwolf run ended with status {run.returncode}")
        return shown[0] - started, time.monotonic() - started


def main() -> None:
    seconds = median(timeit.repeat(ask_for_help, repeat=RUNS, number=1))
    print(f"`pitwolf --help` takes {seconds:.2f} s.")
    first_plan, whole = first_run()
    print(f"A first run shows a plan after {first_plan:.0f} s, and ends after {whole:.0f} s.")


if __name__ == "__main__":
    main()
