"""A problem or policy in the user's own Python file, with the modules beside it that it imports."""

import ast
import hashlib
import importlib
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from importlib.machinery import PathFinder
from pathlib import Path
from types import ModuleType
from typing import Any, Self, TypeVar

from problem.errors import InputError, suggestion
from problem.evaluation import as_problem
from problem.files import real_path
from problem.user_code import call_user_code

Made = TypeVar("Made")
FileRecord = tuple[str, str, dict[str, bytes]]

_PREFIX = "pitwolf_user_"  # so that their problem.py never takes the place of our package


@dataclass(frozen=True)
class UserFile:
    """`sources` holds the file and its siblings by relative path, so they can go to any machine."""

    path: Path
    name: str
    sources: dict[str, bytes]

    @classmethod
    def read(cls, path: Path, name: str) -> Self:
        sources: dict[str, bytes] = {}
        main = real_path(path)
        waiting = [main]
        while waiting:
            file = waiting.pop()
            relative = file.relative_to(main.parent).as_posix()
            if relative not in sources:
                sources[relative] = _read_source(file)
                for imported in _imported_names(sources[relative]):
                    waiting += _files_of(imported, main.parent)
        return cls(main, name, dict(sorted(sources.items())))

    def to_record(self) -> FileRecord:
        return str(self.path), self.name, self.sources

    @classmethod
    def from_record(cls, record: FileRecord) -> Self:
        path, name, sources = record
        return cls(Path(path), name, sources)

    def digests(self) -> dict[str, str]:
        return {name: hashlib.sha256(source).hexdigest() for name, source in self.sources.items()}

    def on_this_machine(self, scratch: Path) -> Self:
        """Itself if its files are here, and otherwise a copy written under `scratch`."""
        here = {self.path.parent / name: source for name, source in self.sources.items()}
        if all(path.is_file() and path.read_bytes() == source for path, source in here.items()):
            return self
        for name, source in self.sources.items():
            (scratch / name).parent.mkdir(parents=True, exist_ok=True)
            (scratch / name).write_bytes(source)
        return replace(self, path=scratch / self.path.name)

    def load(self) -> "FileProblem":
        return FileProblem(self.find(as_problem), self)

    def find(self, make: Callable[[Any], Made]) -> Made:
        """Run the file, and give what it names to `make` while its siblings can be imported."""
        module = ModuleType(_PREFIX + self.path.stem.replace(".", "_"))
        module.__file__ = str(self.path)
        sys.modules[module.__name__] = module
        with self._siblings_first():
            call_user_code(f"loading {self.path.name}", self._execute, module)
            if not hasattr(module, self.name):
                hint = suggestion(self.name, (name for name in vars(module) if name[0] != "_"))
                raise InputError(f"{self.path.name} has nothing named {self.name!r}; {hint}")
            return make(getattr(module, self.name))

    def _execute(self, module: ModuleType) -> None:
        code = compile(self.sources[self.path.name], self.path, "exec", dont_inherit=True)
        exec(code, vars(module))

    @contextmanager
    def _siblings_first(self) -> Iterator[None]:
        """Let the file import its siblings as a script would, even one named like our packages."""
        folder = self.path.parent
        siblings = {Path(name).parts[0] for name in self.sources if name != self.path.name}
        clashing = {
            name
            for name in (sibling.removesuffix(".py") for sibling in siblings)
            if name in sys.modules and not _is_from(sys.modules[name], folder / name)
        }
        set_aside = _take_modules(clashing)
        sys.path.insert(0, str(folder))
        importlib.invalidate_caches()
        try:
            yield
        finally:
            for theirs in _take_modules(clashing).values():
                theirs.__name__ = _PREFIX + theirs.__name__
            sys.modules.update(set_aside)
            sys.path.remove(str(folder))
            if str(folder) not in sys.path:
                sys.path.append(str(folder))  # for imports inside their functions


class FileProblem:
    """Stands for the user's problem in every way, and remembers the file that it came from."""

    def __init__(self, problem: Any, file: UserFile) -> None:
        self._problem = problem
        self.user_file = file

    def __getattr__(self, name: str) -> Any:
        return getattr(self._problem, name)

    def __reduce__(self) -> tuple[type[Self], tuple[Any, UserFile]]:
        return type(self), (self._problem, self.user_file)


def _read_source(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None


def _imported_names(source: bytes) -> set[str]:
    try:
        tree = ast.parse(source)
    except (SyntaxError, ValueError):
        return set()  # running the file will report it
    names: list[str] = []
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom) and node.module and not node.level:
            names.append(node.module)
    return {name.partition(".")[0] for name in names}


def _files_of(name: str, folder: Path) -> list[Path]:
    """The source files that `import name` would find in the folder."""
    spec = PathFinder.find_spec(name, [str(folder), *sys.path])
    module, package = folder / f"{name}.py", folder / name
    if spec is not None and spec.origin == str(module):
        return [module]
    if spec is not None and str(package) in (spec.submodule_search_locations or ()):
        return [path for path in package.rglob("*.py") if path.is_file()]
    return []


def _is_from(module: ModuleType, stem: Path) -> bool:
    file = getattr(module, "__file__", None)
    return file in (f"{stem}.py", str(stem / "__init__.py"))


def _take_modules(packages: set[str]) -> dict[str, ModuleType]:
    names = [name for name in sys.modules if name.partition(".")[0] in packages]
    return {name: sys.modules.pop(name) for name in names}
