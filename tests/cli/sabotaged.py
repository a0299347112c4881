"""A user's problem that signals the processes of its own run at chosen moments.

SABOTAGE lists [call, victim, signal]. Calls are counted in a file, so each fault happens once.
"""

import json
import os
import signal
import time
from pathlib import Path

import numpy as np
import psutil


def strike(victim, number):
    raylet = psutil.Process().parent()
    driver = raylet.parent()
    if victim == "island":
        os.kill(os.getpid(), number)
    elif victim == "coordinator":
        [coordinator] = [
            child
            for child in raylet.children()
            if child.status() != psutil.STATUS_ZOMBIE and "Coordinator" in child.cmdline()[0]
        ]
        coordinator.send_signal(number)
    elif victim == "driver":
        driver.send_signal(number)
    elif victim == "group":
        os.killpg(driver.pid, number)


class Problem:
    lower, upper, n_objectives = (0, 0), (1, 1), 2

    def evaluate(self, X):
        with Path("calls").open("ab") as calls:
            calls.write(b".")
            calls.flush()
            this_call = calls.tell()
        for call, victim, name in json.loads(os.environ.get("SABOTAGE", "[]")):
            if call == this_call and victim == "nobody":
                time.sleep(3.1)  # so that a checkpoint falls due
            elif call == this_call:
                strike(victim, signal.Signals[name])
                time.sleep(0.3)
        return np.column_stack((X[:, 0], 1 - X[:, 0] + X[:, 1]))
