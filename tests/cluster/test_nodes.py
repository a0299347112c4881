import os
import shutil
import subprocess
import sys
from subprocess import CompletedProcess

import psutil
import pytest

from islands.nodes.commands import add_commands
from islands.nodes.processes import stop_processes_using
from islands.nodes.workers import fault_in


@pytest.mark.parametrize(
    ("status", "stdout", "stderr", "fault"),
    [
        (0, "Python 3.11.2\n", "", "has Python 3.11.2, and the head has Python 3.11.7."),
        (0, "Python 3.11.70\n", "", "has Python 3.11.70,"),
        (127, "", "python3: command not found\n", "has no python3,"),
        (255, "", "Warning\nPermission denied\n", "cannot be reached from the head: Permission"),
    ],
)
def test_a_worker_that_could_not_join_is_explained(status, stdout, stderr, fault):
    assert fault_in(CompletedProcess([], status, stdout, stderr), "3.11.7").startswith(fault)


def test_a_login_greeting_is_not_taken_for_the_version():
    answer = CompletedProcess([], 0, "Python 2 is gone from here\nPython 3.11.7\n", "")
    assert fault_in(answer, "3.11.7") is None


def test_the_commands_are_added_once_and_the_bashrc_is_kept(tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    bashrc = tmp_path / ".bashrc"
    bashrc.write_bytes(own := b"PLACE=Z\xfcrich")
    add_commands()
    once = bashrc.read_bytes()
    add_commands()
    assert bashrc.read_bytes() == once
    assert once.startswith(own + b"\n")
    script = ". ~/.bashrc && pitwolf run --help && ray --version"
    environment = {"HOME": tmp_path, "PATH": os.defpath}
    said = subprocess.check_output(["sh", "-c", script], env=environment, encoding="utf-8")
    assert "--address" in said
    assert "ray, version" in said


@pytest.mark.parametrize(
    ("words", "ran"),
    [
        ("stop", "python -Pm islands.nodes stop-cluster"),
        ("stop --force", "python -Pm islands.nodes stop-cluster"),
        ("stop --help", "ray stop --help"),
        ("job stop 7", "ray job stop 7"),
    ],
)
def test_only_a_real_ray_stop_stops_the_cluster(words, ran, tmp_path, monkeypatch):
    for name in ("python", "ray"):
        (tmp_path / name).write_text(f'#!/bin/sh\necho {name} "$@"\n')
        (tmp_path / name).chmod(0o755)
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setattr(sys, "executable", str(tmp_path / "python"))
    add_commands()
    said = subprocess.check_output([tmp_path / ".pitwolf/bin/ray", *words.split()], text=True)
    assert said.strip() == ran


@pytest.mark.skipif(sys.platform != "linux", reason="nodes run Linux")
def test_only_the_installations_processes_and_their_children_are_stopped(tmp_path):
    def start(installation):
        (tmp_path / installation).mkdir()
        shell = shutil.copy("/bin/sh", tmp_path / installation / "sh")
        words = [shell, "-c", "sleep 60 & echo $!; wait"]
        with (parent := psutil.Popen(words, stdout=subprocess.PIPE)).stdout as output:
            return parent, psutil.Process(int(output.readline()))

    ours, theirs = start("ray"), start("ray-of-another")
    stop_processes_using(tmp_path / "ray")
    assert [_is_alive(process) for process in (*ours, *theirs)] == [False, False, True, True]
    theirs[1].kill()
    theirs[0].wait()
    # Until a Popen has seen its process end, it warns in whichever test collects it.
    assert None not in (ours[0].poll(), theirs[0].poll())


def _is_alive(process):
    return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
