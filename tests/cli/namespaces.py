"""Running a test's processes in namespaces of their own, from which no packet can leave."""

import shutil
import subprocess

import pytest

OWN_ADDRESS = "192.0.2.1"  # reserved for examples, and here on an interface that leads nowhere

_UNSHARE = ["unshare", "--map-root-user", "--net", "--pid", "--mount-proc", "--kill-child"]
_SET_UP = (
    "ip link set lo up && ip link add here type veth peer name there"
    f" && ip address add {OWN_ADDRESS}/24 dev here && ip link set here up && ip link set there up"
    ' && "$@"'
)


def run_sealed(*command, **options):
    """The command's result. Every process that it starts ends with it."""
    sealed = [*_UNSHARE, "sh", "-c", _SET_UP, "sh"]
    if not shutil.which("unshare") or not shutil.which("ip"):
        pytest.skip("needs unshare and ip to make a network namespace")
    if subprocess.run([*sealed, "true"], capture_output=True).returncode != 0:
        pytest.skip("this user may not make network namespaces")
    words = [*sealed, *map(str, command)]
    return subprocess.run(words, capture_output=True, encoding="utf-8", timeout=240, **options)
