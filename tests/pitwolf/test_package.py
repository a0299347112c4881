import pkgutil
import subprocess
import sys
from pathlib import Path

import pytest
from typer.main import get_command

import pitwolf
from cli.main import app


def run_script(source):
    Path("script.py").write_text(source, encoding="utf-8")
    return subprocess.run([sys.executable, "script.py"], capture_output=True, encoding="utf-8")


def test_every_command_is_a_function_that_no_module_can_replace():
    assert set(get_command(app).commands) <= set(pitwolf.__all__)
    assert all(callable(getattr(pitwolf, name)) for name in pitwolf.__all__)
    modules = {module.name for module in pkgutil.iter_modules(pitwolf.__path__)}
    assert not modules & set(pitwolf.__all__)


def test_importing_it_loads_nothing_heavy():
    source = "import sys, pitwolf, cli.main; print({'numpy', 'pydantic', 'ray'} & set(sys.modules))"
    assert run_script(source).stdout == "set()\n"


@pytest.mark.parametrize("first", ["", "import {}"])
@pytest.mark.parametrize("file", ["problem.py", "migration.py", "islands/__init__.py"])
def test_a_users_file_that_hides_a_package_of_ours_is_named(file, first):
    path = Path(file).resolve()
    path.parent.mkdir(exist_ok=True)
    path.touch()
    done = run_script(first.format(Path(file).parts[0].removesuffix(".py")) + "\nimport pitwolf")
    assert f"ImportError: {path} hides" in done.stderr


def test_a_users_folder_of_data_or_cli_py_is_no_obstacle():
    Path("problem").mkdir()
    Path("cli.py").write_text("raise SystemExit(1)", encoding="utf-8")
    assert (
        run_script("import pitwolf; print(pitwolf.open_scenario('paper').format)").stdout == "1\n"
    )
