"""Writing a file so that nobody ever finds half of it."""

import os
import secrets
import shutil
from pathlib import Path


def write_atomically(path: Path, data: bytes) -> None:
    """Replace the file's content all at once. If writing fails, the old file stays whole."""
    if path.exists() and not path.is_file():
        path.write_bytes(data)  # a pipe or a device cannot be renamed over
        return
    target = path.resolve()  # write through a symbolic link, not over it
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
