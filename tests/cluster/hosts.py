"""Test hosts: machines made of Linux namespaces, on a bridge that leads nowhere."""

import shutil
import subprocess
import sys
import time
from pathlib import Path

import psutil

# The network is reserved for examples, and is not the one that cluster.yaml ships with.
NETWORK = "198.51.100"
BRIDGE = f"{NETWORK}.1"
HOME = "/mnt/home"
PATIENCE_SECONDS = 1200

# Run in the host's own folder. A shell stays as process 1, to reap orphans.
_BOOT = """
hostname "$1"
mount --bind ../wheels wheels
for name in passwd hosts resolv.conf; do mount --bind $name /etc/$name; done
mount --rbind . /mnt
mount --bind /mnt/tmp /tmp
mount -t tmpfs tmpfs /run
mount -t tmpfs tmpfs /dev/shm
mkdir /run/sshd
ip link set lo up
/usr/sbin/sshd -D -f /mnt/sshd_config -E /mnt/sshd.log &
wait
"""
_PROFILE = f"""
export PATH={HOME}/bin:/usr/sbin:/usr/bin:/sbin:/bin
export PIP_CONFIG_FILE=/dev/null PIP_NO_INDEX=1 PIP_FIND_LINKS=/mnt/wheels PIP_COMPILE=no
"""


def wait_until(condition, what):
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not condition():
        assert time.monotonic() < deadline, f"gave up waiting until {what}"
        time.sleep(0.1)


def make_bridge():
    assert [name for name in psutil.net_if_addrs() if name != "lo"] == [], "not in a namespace"
    _ip("link add bridge0 up type bridge")
    _ip(f"address add {BRIDGE}/24 dev bridge0")


class Host:
    """It has its own network, processes, name, home and /tmp, and finds wheels in `../wheels`."""

    def __init__(self, folder, number):
        self.name, self.address = folder.name, f"{NETWORK}.{number}"
        self.folder, self.home = folder, folder / "home"
        self._furnish()
        namespaces = ["--net", "--pid", "--mount-proc", "--uts", "--ipc", "--kill-child"]
        boot = ["unshare", *namespaces, "bash", "-ec", _BOOT, "boot", self.name]
        self._machine = psutil.Popen(boot, cwd=folder, stdin=subprocess.DEVNULL)
        wait_until(self._has_booted, f"{self.name} boots")
        [self._init] = self._machine.children()
        _ip(f"link add {self.name} up master bridge0 type veth peer eth0 netns {self._init.pid}")
        self.run(f"ip address add {self.address}/24 dev eth0 && ip link set eth0 up")

    def start(self, script):
        """A login shell that runs the script, and whose output is to be read."""
        enter = ["nsenter", "--all", f"--target={self._init.pid}"]
        login = ["env", "-i", f"HOME={HOME}", "LANG=C.UTF-8", "bash", "--login", "-ec"]
        return subprocess.Popen(
            [*enter, *login, f"cd\n{script}"],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            errors="replace",
        )

    def run(self, script, status=0):
        return finish(self.start(script), status)

    def processes(self):
        """The command lines of all that runs here, apart from the system's own."""
        lines = self.run("exec ps -e -o args=").splitlines()
        return [line for line in lines if not line.startswith(("bash -ec", "ssh", "ps "))]

    def attempts_to_leave(self):
        """How often the kernel found no route, as for any address beyond the bridge."""
        counters = Path(f"/proc/{self._init.pid}/net/snmp").read_text(encoding="utf-8")
        names, values = (line.split() for line in counters.splitlines()[:2])
        return int(values[names.index("OutNoRoutes")])

    def cut_power(self):
        _ip(f"link set {self.name} nomaster")  # first, so that no connection is closed politely
        self._machine.kill()
        self._machine.wait()
        self._init.wait()

    def install_python(self):
        (self.home / "bin/python3").unlink(missing_ok=True)
        (self.home / "bin/python3").symlink_to(Path(sys.executable).resolve())

    def _furnish(self):
        for name in ("home/bin", "home/.ssh", "tmp", "wheels"):
            (self.folder / name).mkdir(parents=True)
        files = {
            "passwd": f"root:*:0:0::{HOME}:/bin/bash\nsshd:*:100:65534::/run/sshd:/bin/false\n",
            "hosts": f"127.0.0.1 localhost\n{self.address} {self.name}\n",
            "resolv.conf": "nameserver 127.0.0.1\n",
            "sshd_config": "HostKey /mnt/host_key\nPasswordAuthentication no\n",
            "home/.profile": _PROFILE,
            "home/.bashrc": "",
        }
        for name, text in files.items():
            (self.folder / name).write_text(text, encoding="utf-8")
        make_key(self.folder / "host_key")
        self.install_python()

    def trust(self, key):
        shutil.copy(f"{key}.pub", self.home / ".ssh/authorized_keys")

    def _has_booted(self):
        assert self._machine.poll() is None, f"{self.name} did not boot"
        log = self.folder / "sshd.log"
        return log.exists() and b"listening" in log.read_bytes()


def make_key(path):
    subprocess.run(["ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", path], check=True)


def finish(process, status=0):
    said, _ = process.communicate(timeout=PATIENCE_SECONDS)
    assert process.returncode == status, f"{process.args[-1]}\nexit {process.returncode}:\n{said}"
    return said


def _ip(arguments):
    subprocess.run(["ip", *arguments.split()], check=True)
