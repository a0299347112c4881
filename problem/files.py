"""Finding the file that a path means, and writing one so that nobody ever finds half of it."""

import os
import secrets
import shutil
from contextlib import suppress
from pathlib import Path

from problem.errors import InputError


def checked_path(text: str | Path) -> Path:
    """A path that can be looked up, whether or not anything is there."""
    if "\0" in str(text):  # which no command line can hold, but a file or Python can
        raise InputError(f"{str(text)!r} is not a path: it holds a NUL character")
    path = Path(text)
    try:
        path.exists()
    except OSError as error:
        raise InputError(f"{path} cannot be used: {error.strerror}") from error
    return path


def is_bare_word(name: str) -> bool:
    """Whether it neither looks like a path nor is one, and so was meant for a built-in name."""
    return name == Path(name).stem and not os.path.lexists(name)


def real_path(path: Path) -> Path:
    """Like `Path.resolve`, but a loop of links is left for whoever opens the file to report."""
    return Path(os.path.realpath(path))


def source_path(text: str) -> Path:
    """The file of a `file.py:name`, which no shell may have seen, so it can start with ~."""
    path = checked_path(text)
    with suppress(RuntimeError):  # no such user, so ~name is a folder's name, as in a shell
        path = path.expanduser()
    return real_path(path)


def refuse_newer(path: Path, found: object, known: int) -> None:
    """`found` is the format that a stored file declares."""
    if isinstance(found, int | float) and found > known:
        raise InputError(
            f"{path} has format {found}, but this pitwolf reads up to format {known}: upgrade it"
        )


def write_atomically(path: Path, data: bytes) -> None:
    """Replace the file's content all at once. If writing fails, the old file stays whole."""
    if path.exists() and not path.is_file():
        path.write_bytes(data)  # a pipe or a device cannot be renamed over
        return
    target = real_path(path)  # write through a symbolic link, not over it
    draft = target.with_name(f".{secrets.token_hex(8)}.tmp")
    try:
        with draft.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from error  # not the draft's name
    finally:
        draft.unlink(missing_ok=True)
