"""Replay a pitwolf plan inside OpenMines, beside its rule-based dispatchers.

This runs in the environment that openmines.sh makes, and prints a Markdown table of tonnes.
"""

import argparse
import importlib
import json
import logging
import random
import sys
import time
from collections import defaultdict
from contextlib import redirect_stdout
from functools import partial
from io import StringIO
from itertools import chain, repeat
from math import inf
from pathlib import Path
from statistics import mean, median
from tempfile import TemporaryDirectory
from types import ModuleType

import numpy as np
from openmines.src.dispatcher import BaseDispatcher
from openmines_mine import build_mine, delivered_tonnes

RULES = {
    "ShortestTrip": "shortest_trip_dispatcher",
    "SPTF": "sptf_dispatcher",
    "SQ": "sq_dispatcher",
    "FixedGroup": "fixed_group_dispatcher",
    "Nearest": "nearest_dispatcher",
    "Random": "random_dispatcher",
    "Naive": "naive_dispatcher",
}


class Lists:
    """Each truck's rows of the plan."""

    def __init__(self, schedule):
        self.rows = defaultdict(list)
        for row in schedule:
            self.rows[row["truck"]].append(row)

    def upcoming(self, activity, column, afterwards=None):
        """For each truck, the column's values in turn. Unless told otherwise, the last repeats."""
        by_truck = {}
        for truck, rows in self.rows.items():
            values = [row[column] for row in rows if row["activity"] == activity]
            by_truck[truck] = chain(values, repeat(afterwards or values[-1]))
        return by_truck


class PlanDispatcher(BaseDispatcher):
    """All that OpenMines lets a dispatcher decide: each truck's next site."""

    name = "pitwolf"

    def __init__(self, lists):
        super().__init__()
        self.faces, self.dumps = lists.upcoming("load", "to"), lists.upcoming("unload", "to")

    def give_init_order(self, truck, mine):
        return [site.name for site in mine.load_sites].index(next(self.faces[truck.name]))

    def give_haul_order(self, truck, mine):
        return [site.name for site in mine.dump_sites].index(next(self.dumps[truck.name]))

    give_back_order = give_init_order


def impose_shovels_and_times(mine, lists):
    """The rest of the plan, which takes a change to the simulator."""
    planned_shovels = lists.upcoming("load", "slot")
    load_starts = lists.upcoming("load", "start_min", afterwards=inf)
    unload_starts = lists.upcoming("unload", "start_min")
    shovels = {shovel.name: shovel for site in mine.load_sites for shovel in site.shovel_list}
    truck_of = {}

    def run_later(truck, run):
        truck_of[mine.env.active_process] = truck.name
        truck.current_location = mine.charging_site
        yield not_before(lists.rows[truck.name][0]["start_min"])
        yield from run()

    def move_and_keep_time(truck, move, target_location, distance):
        yield from move(target_location, distance)
        starts = load_starts if target_location in mine.load_sites else unload_starts
        yield not_before(next(starts[truck.name]))

    def not_before(time):
        return mine.env.timeout(max(time - mine.env.now, 0))

    def planned_shovel():
        return shovels[next(planned_shovels[truck_of[mine.env.active_process]])]

    for truck in mine.trucks:
        truck.run = partial(run_later, truck, truck.run)
        truck.move = partial(move_and_keep_time, truck, truck.move)
    for site in mine.load_sites:
        site.get_available_shovel = planned_shovel


def under_plan(lists, build, *, whole):
    mine = build(PlanDispatcher(lists), only_trucks=lists.rows)
    if whole:
        impose_shovels_and_times(mine, lists)
    return mine


def under_rule(name, build):
    # Two rules import openai and never use it. An empty module makes sure of that.
    sys.modules["openai"] = ModuleType("openai")
    module = importlib.import_module(f"openmines.src.dispatch_algorithms.{RULES[name]}")
    dispatcher = getattr(module, f"{name}Dispatcher")()
    dispatcher.np_random = np.random.RandomState(random.getrandbits(32))  # unseeded otherwise
    return build(dispatcher)


def run_shift(config, contender, *, events, seed):
    """The tonnes, and the CPU seconds without building the mine."""
    random.seed(seed)
    np.random.seed(seed)  # noqa: NPY002  OpenMines draws from the global generators
    with TemporaryDirectory() as logs, redirect_stdout(StringIO()):
        mine = contender(partial(build_mine, config, log_folder=logs, events=events))
        started = time.process_time()
        mine.start(config["sim_time"])
        seconds = time.process_time() - started
    return delivered_tonnes(mine), seconds


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("mine", type=Path, help="an OpenMines file")
    parser.add_argument("plan", type=Path, help="a plan for it, exported as JSON")
    parser.add_argument("shift_seconds", type=float, help="what pitwolf takes over one shift")
    parser.add_argument("--seeds", type=int, default=10)
    arguments = parser.parse_args()
    config, plan = (json.loads(path.read_bytes()) for path in (arguments.mine, arguments.plan))
    logging.disable()

    lists = Lists(plan["schedule"])
    contenders = {
        "pitwolf: sites, shovels and times": partial(under_plan, lists, whole=True),
        "pitwolf: sites only": partial(under_plan, lists, whole=False),
    } | {name: partial(under_rule, name) for name in RULES}
    print(f"Planned: {plan['kpis']['tonnes']:,.0f} t with {plan['kpis']['trucks']} trucks.\n")
    print("| tonnes | without events | with events, mean | least | most |")
    print("| --- | ---: | ---: | ---: | ---: |")
    times = {False: [], True: []}
    for name, contender in contenders.items():
        tonnes = []
        for events, seed in [(False, 1), *((True, n + 1) for n in range(arguments.seeds))]:
            delivered, seconds = run_shift(config, contender, events=events, seed=seed)
            tonnes.append(delivered)
            times[events].append(seconds)
        calm, *eventful = tonnes
        figures = calm, mean(eventful), min(eventful), max(eventful)
        print(f"| {name} |", *(f"{figure:,.0f} |" for figure in figures), flush=True)

    print(f"\nA shift takes pitwolf {1e6 * arguments.shift_seconds:.0f} microseconds.")
    for events, seconds in times.items():
        ratio, how = median(seconds) / arguments.shift_seconds, "with" if events else "without"
        print(f"OpenMines, {how} events: a median of {median(seconds):.2f} s, or {ratio:,.0f}x.")


if __name__ == "__main__":
    main()
