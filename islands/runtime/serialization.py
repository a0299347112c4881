"""A problem and a strategy, serialized for an actor that shares no disk with the driver."""

import site
import sys
from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path
from types import ModuleType
from typing import Any, NamedTuple, Self

from ray import cloudpickle

from islands.strategy import Strategy
from problem.errors import InputError
from problem.user_file import FileProblem, FileRecord, UserFile

_OUR_PACKAGES = ("cli", "islands", "migration", "pitwolf", "problem")
_ADVICE = "run it without Ray, with actors 0"


class Serialized(NamedTuple):
    """Ways to rebuild the problem, which are tried in this order. It is sent, and never stored.

    pickles: first with the user's own modules inside, then with only their names.
    user_file: the file to run again, for a problem that cannot be pickled.
    search_path: the driver's `sys.path`, for modules that are imported on first use.
    title: what a refusal calls the contents.
    """

    pickles: list[bytes]
    user_file: FileRecord | None
    search_path: list[str]
    title: str

    @classmethod
    def of(cls, problem: Any, title: str = "the problem") -> Self:
        user_file = problem.user_file.to_record() if isinstance(problem, FileProblem) else None
        pickles, failure = [], None
        for modules in (list(_users_modules()), []):
            try:
                pickles.append(_pickled(problem, modules))
            except Exception as error:  # an object's own __reduce__ can raise anything
                failure = error
        if not pickles and user_file is None:
            raise InputError(f"{title} cannot be sent to actors ({failure}); {_ADVICE}")
        search_path = [str(Path(entry).absolute()) for entry in sys.path]
        return cls(list(dict.fromkeys(pickles)), user_file, search_path, title)

    def open(self, scratch: Path) -> Any:
        """The problem. The user's files are written under `scratch` if this machine lacks them."""
        file = None
        if self.user_file is not None:
            file = UserFile.from_record(self.user_file).on_this_machine(scratch)
            sys.path.append(str(file.path.parent))
        sys.path += [entry for entry in self.search_path if entry not in sys.path]
        failure = None
        for pickle in self.pickles:
            try:
                return cloudpickle.loads(pickle)
            except Exception as error:
                failure = error
        if file is None:
            raise InputError(f"an actor cannot rebuild {self.title} ({failure!r}); {_ADVICE}")
        return file.load()


class SerializedStrategy(NamedTuple):
    """The settings, which may hold the caller's objects, and the source of each file they name."""

    settings: Serialized
    files: dict[str, FileRecord]

    @classmethod
    def of(cls, strategy: Strategy) -> Self:
        files = {choice: file.to_record() for choice, file in strategy.files.items()}
        return cls(Serialized.of(strategy.settings, "an algorithm or policy"), files)

    def open(self, scratch: Path) -> Strategy:
        files = {
            choice: UserFile.from_record(record).on_this_machine(scratch / f"file-{number}")
            for number, (choice, record) in enumerate(self.files.items())
        }
        return Strategy(Serialized(*self.settings).open(scratch), files)


def _pickled(problem: object, by_value: list[ModuleType]) -> bytes:
    with ExitStack() as stack:
        for module in by_value:
            if module.__name__ not in cloudpickle.cloudpickle.list_registry_pickle_by_value():
                cloudpickle.register_pickle_by_value(module)
                stack.callback(cloudpickle.unregister_pickle_by_value, module)
        return bytes(cloudpickle.dumps(problem))


def _users_modules() -> Iterator[ModuleType]:
    """The loaded modules that are neither installed nor ours, which another machine would lack."""
    installed = (
        str(Path(site.__file__).parent),
        site.getusersitepackages(),
        *site.getsitepackages(),
    )
    for name, module in list(sys.modules.items()):
        if type(module) is not ModuleType or module.__name__ != name:
            continue
        file = str(vars(module).get("__file__"))
        is_ours = name.partition(".")[0] in _OUR_PACKAGES
        if file.endswith(".py") and not file.startswith(installed) and not is_ours:
            yield module
