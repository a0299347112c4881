"""The head's dealings with the machines in `worker_ips`. A cloud's configuration lists none."""

import json
import platform
import re
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path
from subprocess import CompletedProcess
from typing import Any

from ray.autoscaler import tags
from ray.autoscaler._private.command_runner import SSHOptions
from ray.autoscaler._private.local.node_provider import LocalNodeProvider

CONNECT_SECONDS = 15
INSTALL_MINUTES = 15
SSH_FAILED = 255

_ADVICE = "`ray monitor cluster.yaml` shows why. Mend that, and run `ray up` again."
# The shell that Ray installs from, which may find another Python than a plain one does.
_ASK_VERSION = "bash --login -i -c 'source ~/.bashrc; python3 -V'"
_STOP = "test ! -d ~/.pitwolf/venv || ~/.pitwolf/venv/bin/python -Pm islands.nodes stop"


def check_workers() -> None:
    """Exit with the reason if one could never join. Ray would say so only in a log."""
    answers = _on_each(_ASK_VERSION)
    faults = [
        f"error: worker {address} {fault}"
        for address, answer in answers.items()
        if (fault := fault_in(answer, platform.python_version()))
    ]
    if faults:
        sys.exit("\n".join(faults))


def fault_in(answer: CompletedProcess[str], heads_version: str) -> str | None:
    if answer.returncode == SSH_FAILED:
        return f"cannot be reached from the head: {_last_line(answer)}"
    versions = re.findall(r"Python \d\S*", answer.stdout)
    found = versions[-1] if versions else "no python3"
    if found == f"Python {heads_version}":
        return None
    return (
        f"has {found}, and the head has Python {heads_version}. Ray needs the very same version: "
        "put it first on each machine's PATH as python3, and run `ray up` again."
    )


def await_workers() -> None:
    """Return when all are set up. Never fail, since `ray down` would then leave the head up."""
    deadline = time.monotonic() + 60 * INSTALL_MINUTES
    for address in _addresses():
        print(f"Waiting for worker {address} to install pitwolf and join.", flush=True)
        if not _joins(address, deadline):
            print(f"warning: worker {address} has not joined. {_ADVICE}")


def stop_workers() -> None:
    for address, answer in _on_each(_STOP).items():
        _records().terminate_node(address)  # so that the next start sets it up afresh
        if answer.returncode:
            fault = "cannot be reached" if answer.returncode == SSH_FAILED else "did not stop"
            print(f"warning: worker {address} {fault}: {_last_line(answer)}")


def _joins(address: str, deadline: float) -> bool:
    records = _records()
    while time.monotonic() < deadline:
        status = records.node_tags(address).get(tags.TAG_RAY_NODE_STATUS)
        if records.is_running(address) and status == tags.STATUS_UP_TO_DATE:
            return True
        if records.is_running(address) and status == tags.STATUS_UPDATE_FAILED:
            return False
        time.sleep(0.2)
    return False


def _on_each(command: str) -> dict[str, CompletedProcess[str]]:
    auth = _configuration()["auth"]

    def run(address: str) -> CompletedProcess[str]:
        options = SSHOptions(auth.get("ssh_private_key"), BatchMode="yes")
        ssh = ["ssh", "-n", *options.to_ssh_options_list(timeout=CONNECT_SECONDS)]
        words = [*ssh, f"{auth['ssh_user']}@{address}", command]
        return subprocess.run(words, capture_output=True, encoding="utf-8", errors="replace")

    with ThreadPoolExecutor(max_workers=32) as pool:
        return dict(zip(_addresses(), pool.map(run, _addresses()), strict=True))


def _last_line(answer: CompletedProcess[str]) -> str:
    return answer.stderr.strip().rpartition("\n")[2]


def _addresses() -> list[str]:
    return list(_configuration()["provider"].get("worker_ips", []))


@cache
def _records() -> Any:
    """Where Ray keeps how far it has got with each machine."""
    return LocalNodeProvider(_configuration()["provider"], _configuration()["cluster_name"])


@cache
def _configuration() -> Any:
    """cluster.yaml as `ray up` left it on the head, which is JSON despite its name."""
    return json.loads((Path.home() / "ray_bootstrap_config.yaml").read_text(encoding="utf-8"))
