import json
import os
import socket
import sys
import tempfile
import threading
from pathlib import Path

import pytest

from islands.settings import Placement
from tests.cli.namespaces import run_sealed
from tests.cli.runs import COMMAND, record, repeatable, write_problem

RUN = "run problem.py:it --population 10 --generations 12 --interval 3"
PAUSE_MID_RUN = """node = __import__("ray").util.get_node_ip_address()
        while self.calls == 10 and not os.path.exists(f"go on on {node}"):
            open(f"waiting on {node}", "w").close(), __import__("time").sleep(0.05)"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("cluster")
    write_problem(folder / "problem.py", PAUSE_MID_RUN)
    with tempfile.TemporaryDirectory(dir="/tmp") as short:
        environment = os.environ | {
            "HOME": str(folder),
            "RAY_TMPDIR": short,
            "RAY_AUTH_TOKEN": "right",
            "RAY_ENABLE_WINDOWS_OR_OSX_CLUSTER": "0",
            "RAY_USAGE_STATS_ENABLED": "0",
        }
        script = Path(__file__).with_name("two_nodes.py")
        arguments = [*RUN.split(), "--actors", 2, "--out", "run"]
        done = run_sealed(sys.executable, script, COMMAND, *arguments, cwd=folder, env=environment)
    assert done.returncode == 0, done.stderr
    return folder


@pytest.fixture
def outcomes(folder):
    return json.loads((folder / "outcomes.json").read_text(encoding="utf-8"))


def test_actors_ask_for_their_cpus_and_keep_off_a_head_without_any(outcomes):
    assert outcomes["asked"] == [1, 1]
    assert outcomes["hosts"] == ["127.0.0.2"] * 3


def test_islands_move_to_a_new_node_and_outlive_its_silence(folder, outcomes, command):
    status, said = outcomes["run"]
    assert status == 0, said
    assert "Replacing island actor" in said
    assert record(folder / "run")["nodes"] == ["127.0.0.2", "127.0.0.3"]
    write_problem(Path("problem.py"), "pass")
    command(f"{RUN} --actors 0 --out local")
    assert repeatable(folder / "run") == repeatable(Path("local"))


@pytest.mark.parametrize(
    ("case", "message"),
    [("version", "same versions of Ray and Python"), ("token", "needs its token")],
)
def test_a_cluster_that_refuses_says_why(outcomes, case, message):
    status, said = outcomes[case]
    assert status == 2, said
    assert message in said
    assert "Traceback" not in said


def test_sigterm_on_a_cluster_does_not_read_as_a_crash(outcomes):
    assert outcomes["stopped"] == [0, "in good order\n"]


def test_an_unreachable_address_is_refused_before_anything_is_written(command):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        address = f"127.0.0.1:{closed.getsockname()[1]}"
        done = command(f"run zdt1 --address {address}")
    assert done.returncode == 2
    assert f"cannot reach address '{address}'" in done.stderr
    assert list(Path().iterdir()) == []


@pytest.mark.parametrize(
    ("variable", "given", "expected"),
    [
        ("127.0.0.1:6379", {"nodes": 2}, "127.0.0.1:6379"),
        ("127.0.0.1:6379", {"address": "auto"}, "auto"),
        ("127.0.0.1:6379", {"address": "local"}, None),
        ("127.0.0.1:6379", {"actors": 0}, None),
        ("http://127.0.0.1:8265", {}, None),
    ],
)
def test_ray_address_is_the_default(variable, given, expected, monkeypatch, caplog):
    monkeypatch.setenv("RAY_ADDRESS", variable)
    assert Placement(**given).address == expected
    assert ("runs on this machine" in caplog.text) == variable.startswith("http")


def test_a_port_that_is_not_a_ray_head_is_refused(command):
    def answer(server):
        with server.accept()[0] as connection:
            connection.recv(100)
            connection.sendall(b"HTTP/1.1 400 Bad Request\r\n\r\n")

    with socket.create_server(("127.0.0.1", 0)) as server:
        threading.Thread(target=answer, args=[server], daemon=True).start()
        done = command(f"run zdt1 --address 127.0.0.1:{server.getsockname()[1]}")
    assert done.returncode == 2
    assert "is not a Ray head" in done.stderr
