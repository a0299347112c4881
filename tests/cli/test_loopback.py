"""A local run listens on and connects to loopback only, as strace sees it."""

import ipaddress
import os
import re
import shutil

import pytest

from tests.cli.namespaces import OWN_ADDRESS, run_sealed
from tests.cli.runs import COMMAND

pytestmark = pytest.mark.skipif(not shutil.which("strace"), reason="needs strace")

CALLS = "bind,connect,sendto,sendmsg,sendmmsg"
ADDRESS = re.compile(r'(?:inet_addr\(|inet_pton\(AF_INET6, )"([^"]+)"')

LEAKY_PROBLEM = f"""
import socket
from problem import load

problem = load("zdt1")
everywhere = socket.create_server(("", 0))
socket.create_connection(("{OWN_ADDRESS}", everywhere.getsockname()[1]))
"""


def traced(folder, *arguments):
    """The (call, address) pairs of the run and of every process that it starts."""
    trace = folder / "trace"
    strace = ["strace", "-f", "--seccomp-bpf", "-qq", "-s0", "-e", f"trace={CALLS}", "-o", trace]
    done = run_sealed(
        *strace,
        *(COMMAND, "run", *arguments, "--generations", 20, "--out", "run"),
        cwd=folder,
        env=os.environ | {"HOME": str(folder)},
    )
    if "ptrace" in done.stderr.lower():
        pytest.skip("this user may not trace processes")
    assert done.returncode == 0, done.stderr
    lines = trace.read_text(encoding="utf-8").splitlines()
    return {
        (line.split()[1].partition("(")[0], address)
        for line in lines
        for address in ADDRESS.findall(line)
    }


def beyond_loopback(uses):
    return {
        (call, address)
        for call, address in uses
        if not ipaddress.ip_address(address.removeprefix("::ffff:")).is_loopback
    }


def test_a_local_run_stays_on_loopback_and_out_of_the_home_folder(tmp_path):
    uses = traced(tmp_path, "zdt1", "--actors", 1)
    assert {"bind", "connect"} <= {call for call, _ in uses}
    assert beyond_loopback(uses) == set()
    assert sorted(path.name for path in tmp_path.iterdir()) == ["run", "trace"]


def test_a_run_that_left_loopback_would_be_noticed(tmp_path):
    (tmp_path / "leaky.py").write_text(LEAKY_PROBLEM, encoding="utf-8")
    uses = traced(tmp_path, "leaky.py:problem", "--actors", 0)
    assert beyond_loopback(uses) == {("bind", "0.0.0.0"), ("connect", OWN_ADDRESS)}
