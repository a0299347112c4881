"""The examples in docs/running.md work, and its table names every flag."""

import re
from pathlib import Path

from typer.main import get_command

from cli.main import app
from tests.cli.runs import SMALL, rows

PAGE = (Path(__file__).parents[2] / "docs" / "running.md").read_text(encoding="utf-8")
PYTHON_CALL, OWN_PROBLEM = re.findall(r"```python\n(.*?)```", PAGE, re.DOTALL)


def test_the_python_call(capsys):
    exec(PYTHON_CALL, {})
    assert capsys.readouterr().out == "(500, 2) (500, 30) 20000\n"


def test_the_own_problem(command):
    Path("beam.py").write_text(OWN_PROBLEM, encoding="utf-8")
    assert command(f"run beam.py:Beam {SMALL} --out run").returncode == 0
    slack = [4 * float(row["x1"]) - float(row["x2"]) for row in rows(Path("run/front.csv"))]
    assert min(slack) >= 0


def test_every_flag_is_documented():
    options = get_command(app).commands["run"].params[1:]
    flags = {
        (option.secondary_opts if option.default is True else option.opts)[0] for option in options
    }
    assert set(re.findall(r"^\| `(--[a-z-]+)", PAGE, re.MULTILINE)) == flags
