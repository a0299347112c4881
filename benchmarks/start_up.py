"""How long `pitwolf --help` takes.

python -m benchmarks.start_up
"""

import subprocess
import timeit
from statistics import median

from benchmarks.tables import Target, targets_table
from benchmarks.watched_run import COMMAND

RUNS = 15
MOST_SECONDS = 0.4


def ask_for_help() -> None:
    subprocess.run([COMMAND, "--help"], stdout=subprocess.DEVNULL, check=True)


def main() -> None:
    seconds = median(timeit.repeat(ask_for_help, repeat=RUNS, number=1))
    wanted = f"under {MOST_SECONDS} s"
    print(
        targets_table(
            Target("`pitwolf --help`", f"{seconds:.2f} s", wanted, seconds < MOST_SECONDS)
        )
    )


if __name__ == "__main__":
    main()
