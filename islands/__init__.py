"""The search: algorithms, islands, and the driver that runs them in process or on Ray."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from islands.api import optimize
    from islands.errors import RunFailedError
    from islands.result import Result

__all__ = ["Result", "RunFailedError", "optimize"]

_HOMES = {"Result": "result", "RunFailedError": "errors", "optimize": "api"}


def __getattr__(name: str) -> Any:
    """Import on first use, so that the command's help does not wait for numba."""
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
