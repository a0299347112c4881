"""Reading a TOML file as people save it."""

import re
import tomllib
from pathlib import Path
from typing import Any

from problem.errors import InputError
from problem.tables.faults import shown
from problem.tables.text import read_text


def read_document(path: Path, megabytes: int) -> dict[str, Any]:
    text = read_text(path, megabytes)
    try:
        return tomllib.loads(text.replace("\N{NO-BREAK SPACE}", " "))  # as pasted from a web page
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path}: not valid TOML: {error}{_quoted_line(text, error)}") from error


def _quoted_line(text: str, error: Exception) -> str:
    line = re.search(r"at line (\d+)", str(error))
    return ": " + shown(text.split("\n")[int(line[1]) - 1].strip()) if line else ""
