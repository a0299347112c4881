"""How long `pitwolf --help` takes.

python -m benchmarks.start_up
"""

import subprocess
import timeit
from statistics import median

from benchmarks.watched_run import COMMAND

RUNS = 15


def ask_for_help() -> None:
    subprocess.run([COMMAND, "--help"], stdout=subprocess.DEVNULL, check=True)


def main() -> None:
    seconds = median(timeit.repeat(ask_for_help, repeat=RUNS, number=1))
    print(f"`pitwolf --help` takes {seconds:.2f} s.")


if __name__ == "__main__":
    main()
