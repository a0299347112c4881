"""Starts a head without CPUs on loopback, tries the command, and adds workers as an autoscaler.

It is run sealed in namespaces of its own, in a folder with the problem, and writes outcomes.json.
"""

import json
import os
import subprocess
import sys
import time
from pathlib import Path
from unittest.mock import patch

import psutil
import ray
from ray._private.node import Node
from ray.cluster_utils import Cluster

from islands.runtime.seats import SECONDS_BETWEEN_LOOKS

OLDER_PYTHON = """
import ray._private.utils as utils
utils.compute_version_info = lambda: (utils.ray.__version__, "3.9.0")
from cli.main import main
main()
"""
STOPPED = """
import signal, sys
from islands.runtime.session import ray_session
from islands.settings import Placement
signal.signal(signal.SIGTERM, lambda *_: print("in good order", file=sys.stderr))
with ray_session(Placement(address=sys.argv[1]), processes=1):
    signal.raise_signal(signal.SIGTERM)
"""


def attempt(*words, **environment):
    done = subprocess.run(words, capture_output=True, text=True, env=os.environ | environment)
    return [done.returncode, done.stderr]


def wait_until(condition, run):
    while not condition() and run.poll() is None:
        time.sleep(0.1)


def cpus_asked(state):
    groups = ray.util.placement_group_table().values()
    return sum(group["bundles"][0]["CPU"] for group in groups if group["state"] == state)


def run_while_nodes_come_and_freeze(words, cluster):
    """The problem pauses on each node, until there is a file to say that it may go on there."""
    environment = os.environ | {"RAY_ADDRESS": cluster.address}
    run = subprocess.Popen(words, env=environment, stderr=subprocess.PIPE, text=True)
    wait_until(lambda: cpus_asked("PENDING") == 2, run)
    cluster.add_node(num_cpus=1, node_ip_address="127.0.0.2")
    wait_until(Path("waiting on 127.0.0.2").exists, run)
    asked = [cpus_asked("CREATED"), cpus_asked("PENDING")]
    actors = [actor for actor in ray._private.state.actors().values() if actor["State"] == "ALIVE"]
    hosts = [actor["Address"]["IPAddress"] for actor in actors]
    last = cluster.add_node(num_cpus=1, node_ip_address="127.0.0.3")
    wait_until(lambda: cpus_asked("CREATED") == 2, run)
    time.sleep(SECONDS_BETWEEN_LOOKS)
    Path("go on on 127.0.0.2").touch()
    wait_until(Path("waiting on 127.0.0.3").exists, run)
    raylet = psutil.Process(last.all_processes["raylet"][0].process.pid)
    for process in [*raylet.children(recursive=True), raylet]:
        process.suspend()
    return {"run": [run.wait(), run.stderr.read()], "asked": asked, "hosts": hosts}


def main(command, *arguments):
    with patch.object(Node, "start_api_server"):  # which would ask the clouds where it is
        cluster = Cluster()
        cluster.add_node(num_cpus=0, include_dashboard=False)
    ray.init(cluster.address)
    joining = (*arguments, "--address", cluster.address)
    outcomes = {
        "version": attempt(sys.executable, "-P", "-c", OLDER_PYTHON, *joining),
        "token": attempt(command, *joining, RAY_AUTH_TOKEN="wrong"),
        "stopped": attempt(sys.executable, "-P", "-c", STOPPED, cluster.address),
    } | run_while_nodes_come_and_freeze([command, *arguments], cluster)
    Path("outcomes.json").write_text(json.dumps(outcomes), encoding="utf-8")
    os._exit(0)  # the namespace takes the cluster with it


if __name__ == "__main__":
    main(*sys.argv[1:])
