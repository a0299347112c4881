"""Putting `pitwolf` and `ray` on the head's PATH, where `ray exec` and `ray down` look for them."""

import shlex
import sys
from pathlib import Path

_PATH_LINE = 'export PATH="$HOME/.pitwolf/bin:$PATH"'


def add_commands() -> None:
    """All that `ray down` does to these machines is `ray stop` on the head, so we answer that.

    Ray's own would leave the workers running, and kill whatever has a name like one of its parts.
    """
    programs = shlex.quote(str(Path(sys.executable).parent))
    _write_command("pitwolf", f'exec {programs}/pitwolf "$@"')
    _write_command(
        "ray",
        'case "$* " in',
        '  *" --help "* | *" -h "*) ;;',
        f'  "stop "*) exec {programs}/python -Pm islands.nodes stop-cluster ;;',
        "esac",
        f'exec {programs}/ray "$@"',
    )
    with (Path.home() / ".bashrc").open("a+", encoding="utf-8", errors="replace") as bashrc:
        bashrc.seek(0)
        if _PATH_LINE not in bashrc.read().splitlines():
            bashrc.write(f"\n{_PATH_LINE}\n")


def _write_command(name: str, *lines: str) -> None:
    path = Path.home() / ".pitwolf" / "bin" / name
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text("\n".join(["#!/bin/sh", *lines, ""]), encoding="utf-8")
    path.chmod(0o755)
