"""What a user does with a cluster, step by step. on_test_hosts.py runs it, sealed off."""

import json
import re
import shutil
import sys
import time
from pathlib import Path

import yaml

from tests.cluster.hosts import BRIDGE, NETWORK, Host, finish, make_bridge, make_key, wait_until
from tests.cluster.manual import CHECKOUT, example, shipped_configuration

PACKAGES = ("cli", "islands", "migration", "pitwolf", "problem")
# Ray learns its own address by aiming a socket at a public DNS server. Here that is the bridge.
STAY_OFFLINE = (
    f"sed -i 's/from_perspective(address)/from_perspective(address or \"{BRIDGE}:53\")/'"
    " ~/.pitwolf/venv/lib/*/site-packages/ray/_private/services.py"
)


class Site:
    """A user's own machine, with a checkout, and three others that trust their key."""

    def __init__(self, scratch):
        make_bridge()
        names = ("launcher", "head", "worker1", "worker2")
        self.hosts = [Host(scratch / name, number) for number, name in enumerate(names, 10)]
        self.launcher, *self.nodes = self.hosts
        self.head, self.survivor, self.victim = self.nodes
        self.checkout = shutil.copytree(CHECKOUT, self.launcher.home / "pitwolf")
        make_key(key := self.launcher.home / ".ssh/pitwolf")
        for node in self.nodes:
            node.trust(key)

    def start(self, script):
        return self.launcher.start(f"cd pitwolf\n. .venv/bin/activate\n{script}")

    def run(self, script, status=0):
        return finish(self.start(script), status)


def install_and_edit_the_configuration(site):
    site.launcher.run(f"cd pitwolf\n{example('Install')}")
    configuration = shipped_configuration()
    head, *workers = (node.address for node in site.nodes)
    configuration["provider"] |= {"head_ip": head, "worker_ips": workers}
    configuration["auth"]["ssh_user"] = "root"
    configuration["head_setup_commands"].append(STAY_OFFLINE)
    configuration["worker_setup_commands"].append(STAY_OFFLINE)
    (site.checkout / "cluster.yaml").write_text(yaml.safe_dump(configuration), encoding="utf-8")


def a_worker_with_another_python_is_named(site):
    stand_in = site.victim.home / "bin/python3"
    stand_in.unlink()
    stand_in.write_text("#!/bin/sh\necho Python 3.11.99\n", encoding="utf-8")
    stand_in.chmod(0o755)
    expect(f"worker {site.victim.address} has Python 3.11.99", site.run(example("Start"), 1))
    site.victim.install_python()


def every_node_gets_the_checkout(site):
    (site.checkout / "problem/draft.py").touch()
    _start_and_compare(site)


def starting_again_picks_up_edits(site):
    (site.checkout / "problem/draft.py").unlink()
    with (site.checkout / "problem/__init__.py").open("a", encoding="utf-8") as file:
        file.write("# edited\n")
    _start_and_compare(site)


def joining_wrongly_gets_a_clear_message(site):
    nobody = f"{NETWORK}.99:6379"
    attempts = {
        "pitwolf run zdt1 --address auto --nodes 4": "more than the cluster has: 3",
        f"pitwolf run zdt1 --address {nobody}": f"cannot reach address '{nobody}'",
        "RAY_AUTH_TOKEN=wrong pitwolf run zdt1 --address auto": "needs its token",
    }
    started = [site.head.start(f". .bashrc\n{command}") for command in attempts]
    for process, message in zip(started, attempts.values(), strict=True):
        said = finish(process, status=2)
        expect(message, said)
        assert "Traceback" not in said, said


def a_users_problem_needs_no_shared_disk(site):
    beam = example("Your own problem", page="running.md")
    (site.checkout / "problem.py").write_text(beam, encoding="utf-8")
    local = _start_locally(site, example("Your own files"))
    site.run(example("Your own files"))
    site.run(example("Fetch").replace("first", "beam"))
    finish(local)
    _compare_with_local_run(site, "beam")


def local_search_runs_on_every_node(site):
    folder = site.head.home / "own"  # away from the user's problem.py, which it would import
    folder.mkdir()
    shutil.copy(Path(__file__).with_name("witness.py"), folder)
    job = "pitwolf run own/witness.py:Mine --generations 100 --address auto --nodes 3"
    site.run(f"ray exec cluster.yaml '{job}'")
    for node in site.nodes:
        found = sum(map(int, (node.home / "improved").read_text(encoding="utf-8").split()))
        assert found > 0, f"local search found nothing on {node.name}"
        print(f"{found} plans on {node.name},", end=" ")


def a_run_outlives_a_worker(site):
    history = site.head.home / "runs/first/history.csv"
    run, local = site.start(example("Run")), _start_locally(site, example("Run"))

    def under_way():
        assert run.poll() is None, f"the run ended too soon:\n{run.stdout.read()}"
        return history.exists() and b"\n3," in history.read_bytes()

    wait_until(under_way, "the third epoch is done")
    assert site.victim.attempts_to_leave() == 0
    site.victim.cut_power()
    expect("Replacing island actor", finish(run))
    site.run(example("Fetch"))
    finish(local)
    _compare_with_local_run(site, "first")


def stopping_ends_the_cluster_and_nothing_else(site):
    bystander = "monitor.py infinity"  # a name that Ray's own `ray stop` kills
    for node in (site.head, site.survivor):
        node.run("(exec -a monitor.py sleep infinity) >/dev/null 2>&1 &")
        expect("raylet", "\n".join(node.processes()))
    site.run(example("Stop"))
    for node in (site.head, site.survivor):
        assert node.processes() == [bystander], f"{node.name} runs {node.processes()}"


def nothing_tried_to_leave_the_bridge(site):
    for host in (site.launcher, site.head, site.survivor):
        assert host.attempts_to_leave() == 0, f"{host.name} did"


def expect(message, said):
    assert message in said, f"{message!r} is not in:\n{said}"


def _start_and_compare(site):
    said = site.run(example("Start"))
    assert "has not joined" not in said, said
    for node in site.nodes:
        [installed] = node.home.glob(".pitwolf/venv/lib/*/site-packages")
        assert _sources(installed) == _sources(site.checkout), f"{node.name} has other code"


def _sources(folder):
    paths = (path for package in PACKAGES for path in (folder / package).rglob("*.py"))
    return {path.relative_to(folder): path.read_bytes() for path in paths}


def _start_locally(site, commands):
    """The same job on the launcher alone, with no Ray."""
    job = re.search(r"'(pitwolf run .*) --address", commands)[1]
    return site.start(f"{job} --actors 0 --out runs/local --force")


def _compare_with_local_run(site, name):
    fetched, local = site.checkout / "runs" / name, site.checkout / "runs/local"
    front = (fetched / "front.csv").read_bytes()
    assert front.count(b"\n") > 1, "the front is empty"
    assert front == (local / "front.csv").read_bytes(), "the fronts differ"
    nodes = json.loads((fetched / "run.json").read_text(encoding="utf-8"))["nodes"]
    assert nodes == [node.address for node in site.nodes], f"the islands ran on {nodes}"


STEPS = (
    install_and_edit_the_configuration,
    a_worker_with_another_python_is_named,
    every_node_gets_the_checkout,
    starting_again_picks_up_edits,
    joining_wrongly_gets_a_clear_message,
    a_users_problem_needs_no_shared_disk,
    local_search_runs_on_every_node,
    a_run_outlives_a_worker,
    stopping_ends_the_cluster_and_nothing_else,
    nothing_tried_to_leave_the_bridge,
)


def main(scratch):
    site = Site(scratch)
    for step in STEPS:
        print(step.__name__.replace("_", " "), end=" ... ", flush=True)
        began = time.monotonic()
        step(site)
        print(f"ok, {time.monotonic() - began:.0f} s")
    print(f"{len(STEPS)} passed, 0 failed")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
