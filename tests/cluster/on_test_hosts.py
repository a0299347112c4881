"""Follows docs/cluster.md on a launcher and three test hosts, with the real `ray up`.

Run it as root: `python -m tests.cluster.on_test_hosts`. It copies the checkout and downloads the
libraries, then enters namespaces of its own. All that it starts there ends when it does.
"""

import os
import shutil
import signal
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

from tests.cluster.manual import CHECKOUT

TOOLS = ("git", "ip", "nsenter", "ps", "rsync", "ssh", "sshd", "unshare")


def copy_checkout(target):
    """With its uncommitted work, and safe from edits made while the test runs."""
    listing = ["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"]
    copying = ["rsync", "-0", "--files-from=-", "--ignore-missing-args", CHECKOUT, target]
    subprocess.run(copying, input=subprocess.check_output(listing, cwd=CHECKOUT), check=True)


def download_wheels(target):
    project = tomllib.loads((CHECKOUT / "pyproject.toml").read_text(encoding="utf-8"))
    needed = project["project"]["dependencies"] + project["build-system"]["requires"]
    pip = [sys.executable, "-m", "pip", "download", "-qq", "--only-binary=:all:"]
    subprocess.run([*pip, "--dest", target, *needed], check=True)


def main():
    if os.geteuid() != 0 or not all(map(shutil.which, TOOLS)):
        sys.exit(f"The test hosts need root, and {', '.join(TOOLS)}.")
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with tempfile.TemporaryDirectory(prefix="pitwolf-hosts-") as name:
        scratch = Path(name)
        copy_checkout(scratch / "checkout")
        download_wheels(scratch / "wheels")
        sealed = ["unshare", "--net", "--pid", "--mount-proc", "--kill-child"]
        walk = [sys.executable, "-m", "tests.cluster.walkthrough", scratch]
        sys.exit(subprocess.run([*sealed, *walk], cwd=scratch / "checkout").returncode)


if __name__ == "__main__":
    main()
