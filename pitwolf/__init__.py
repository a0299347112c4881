"""Plan open-pit truck haulage, or search any other problem, with islands of optimizers.

Each command is a function of the same name here. No module of this package may share a name with
one of them, since importing the module would replace the function.
"""

import sys
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from islands.api import optimize as optimize
    from islands.errors import RunFailedError as RunFailedError
    from pitwolf.bounds import bound as bound
    from pitwolf.errors import InfeasibleError as InfeasibleError
    from pitwolf.fitting import Fit as Fit
    from pitwolf.fitting import fit as fit
    from pitwolf.launch import resume as resume
    from pitwolf.launch import run as run
    from pitwolf.plans import plan as plan
    from pitwolf.plans import stress as stress
    from pitwolf.plans import verify as verify
    from pitwolf.replanning import replan as replan
    from pitwolf.reports.run_report import report as report
    from pitwolf.runs import Plan as Plan
    from pitwolf.runs import Run as Run
    from pitwolf.runs import open_run as open_run
    from pitwolf.scenarios import convert as convert
    from pitwolf.scenarios import init as init
    from pitwolf.scenarios import open_scenario as open_scenario
    from pitwolf.scenarios import vary as vary
    from pitwolf.studies.launch import StudyResult as StudyResult
    from pitwolf.studies.launch import study as study
    from pitwolf.subject import load as load
    from problem.errors import InputError as InputError
    from problem.errors import UserCodeError as UserCodeError
    from problem.mine.scenario import Scenario as Scenario
    from problem.user_function import from_function as from_function

_EXPORTS = {
    "pitwolf.launch": ("run", "resume"),
    "pitwolf.runs": ("open_run", "Run", "Plan"),
    "pitwolf.plans": ("plan", "stress", "verify"),
    "pitwolf.replanning": ("replan",),
    "pitwolf.reports.run_report": ("report",),
    "problem.mine.scenario": ("Scenario",),
    "pitwolf.scenarios": ("open_scenario", "vary", "init", "convert"),
    "pitwolf.fitting": ("fit", "Fit"),
    "pitwolf.bounds": ("bound",),
    "pitwolf.subject": ("load",),
    "problem.user_function": ("from_function",),
    "islands.api": ("optimize",),
    "pitwolf.studies.launch": ("study", "StudyResult"),
    "problem.errors": ("InputError", "UserCodeError"),
    "pitwolf.errors": ("InfeasibleError",),
    "islands.errors": ("RunFailedError",),
}
_HOMES = {name: home for home, names in _EXPORTS.items() for name in names}
__all__ = list(_HOMES)


def __dir__() -> list[str]:
    return __all__


def _exported(name: str) -> Any:
    """Import on first use, so that nobody waits for numba or Ray who does not need them."""
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)


def _import_our_own(package: str) -> None:
    """Our other packages have names that a user's file may well have, and theirs would win."""
    spec = None if package in sys.modules else find_spec(package)
    found = spec.origin if spec else getattr(sys.modules.get(package), "__file__", None)
    if found and Path(found).resolve().parent != Path(__file__).resolve().parents[1] / package:
        raise ImportError(f"{found} hides pitwolf's own package {package!r}: give it another name")
    import_module(package)


if not TYPE_CHECKING:  # so that type checkers still refuse unknown names
    __getattr__ = _exported

for _package in ("problem", "migration", "islands"):
    _import_our_own(_package)
