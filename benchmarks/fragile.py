"""ZDT1 from a sound evaluator, and from one that raises, kills its process and hangs, on actors.

python -m benchmarks.fragile [--seeds N]
"""

import argparse
import signal
import time
import zlib
from collections import Counter

import numpy as np
from scipy.stats import mannwhitneyu

import pitwolf
from benchmarks.tables import table
from islands.runtime.session import ray_session
from islands.settings import Placement
from problem.arrays import Floats
from problem.functions import TEST_FUNCTIONS
from problem.indicators import igd

RAISES, CRASHES, HANGS = 0.05, 0.005, 0.005  # shares of the candidates
SETTINGS = {"evaluations": 30_000, "on_error": "skip", "evaluation_timeout": 0.5}
ZDT1 = TEST_FUNCTIONS["zdt1"]


def sound(x: Floats) -> Floats:
    return ZDT1.evaluate(x[np.newaxis])[0]


def fragile(x: Floats) -> Floats:
    """A candidate's fate is a hash of it, so that runs repeat."""
    draw = zlib.crc32(x.tobytes()) / 2**32
    if draw < RAISES:
        raise ArithmeticError("the solver diverged")
    if draw < RAISES + CRASHES:
        signal.raise_signal(signal.SIGKILL)
    if draw < RAISES + CRASHES + HANGS:
        time.sleep(3600)
    return sound(x)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--seeds", type=int, default=11, help="runs a row, with seeds from 1")
    seeds, true_front = range(1, parser.parse_args().seeds + 1), ZDT1.true_front(10_000)
    rows, scores, causes = [], [], Counter()
    for function in (sound, fragile):
        problem = pitwolf.from_function(function, ZDT1.lower, ZDT1.upper)
        with ray_session(Placement(), processes=2):  # one for all the seeds
            results = [pitwolf.optimize(problem, seed=seed, **SETTINGS) for seed in seeds]
        scores.append([1000 * igd(result.objectives, true_front) for result in results])
        causes.update(failure.cause for result in results for failure in result.failures)
        failed = np.mean([result.failed_evaluations / result.evaluations for result in results])
        spread = (f"{score:.3f}" for score in np.percentile(scores[-1], [0, 50, 100]))
        rows.append([function.__name__, f"{failed:.1%}", *spread])
    print(table(("evaluator", "failed", "least IGD x 1000", "median", "most"), rows))
    print(f"\nMann-Whitney p = {mannwhitneyu(*scores).pvalue:.2f}. Recorded: {dict(causes)}")


if __name__ == "__main__":
    main()
