"""`python -m islands.nodes STEP`, where STEP is one that cluster.yaml names."""

import logging
from argparse import ArgumentParser

from islands.nodes.commands import add_commands
from islands.nodes.processes import stop_ray_here
from islands.nodes.workers import await_workers, check_workers, stop_workers


def stop_cluster() -> None:
    stop_ray_here()  # first, or the head would start its workers again
    stop_workers()


STEPS = {
    "add-commands": add_commands,
    "check-workers": check_workers,
    "await-workers": await_workers,
    "stop": stop_ray_here,
    "stop-cluster": stop_cluster,
}

if __name__ == "__main__":
    parser = ArgumentParser("python -m islands.nodes")
    parser.add_argument("step", choices=STEPS)
    logging.disable(logging.INFO)  # Ray reports each look at its records
    STEPS[parser.parse_args().step]()
