"""Compiles both kinds of mine side by side. Left to the tests, each worker would compile both."""

from concurrent.futures import ProcessPoolExecutor

import pitwolf


def compile_plain():
    problem = pitwolf.load("paper")
    problem.prepare()
    problem.prepare_improve()


def compile_timed():
    problem = pitwolf.load("working-pit")
    problem.prepare_improve()
    problem.prepare()  # most of which the other has compiled by now


if __name__ == "__main__":
    with ProcessPoolExecutor(2) as pool:
        for job in [pool.submit(compile_plain), pool.submit(compile_timed)]:
            job.result()
