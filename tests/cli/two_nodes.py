"""Starts a head and a worker on loopback, and tries the command against them.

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
from ray._private.node import Node
from ray.cluster_utils import Cluster

OLDER_PYTHON = """
import ray._private.utils as utils
utils.compute_version_info = lambda: (utils.ray.__version__, "3.9.0")
from cli.main import main
main()
"""


def attempt(*words, **environment):
    done = subprocess.run(words, capture_output=True, text=True, env=os.environ | environment)
    return [done.returncode, done.stderr]


def run_and_kill_worker(words, worker):
    run = subprocess.Popen(words, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True)
    while not Path("waiting").exists() and run.poll() is None:
        time.sleep(0.05)
    raylet = psutil.Process(worker.all_processes["raylet"][0].process.pid)
    for process in [*raylet.children(recursive=True), raylet]:
        process.kill()
    Path("go on").touch()
    return [run.wait(), run.stderr.read()]


def main(command, *arguments):
    with patch.object(Node, "start_api_server"):  # which would ask the clouds where it is
        cluster = Cluster()
        cluster.add_node(num_cpus=1, include_dashboard=False)
        worker = cluster.add_node(num_cpus=1, node_ip_address="127.0.0.2")
    arguments = (*arguments, "--address", cluster.address)
    outcomes = {
        "version": attempt(sys.executable, "-P", "-c", OLDER_PYTHON, *arguments),
        "token": attempt(command, *arguments, RAY_AUTH_TOKEN="wrong"),
        "run": run_and_kill_worker([command, *arguments, "--nodes", "2"], worker),
    }
    Path("outcomes.json").write_text(json.dumps(outcomes), encoding="utf-8")
    os._exit(0)  # the namespace takes the cluster with it


if __name__ == "__main__":
    main(*sys.argv[1:])
