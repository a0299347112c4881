"""What stops a run before its end."""

from problem.errors import InputError, UserCodeError

MEMORY_ADVICE = "Fewer actors, a smaller population or archive, or a smaller problem need less."


class RunFailedError(RuntimeError):
    """Ray would not start, or an actor kept dying. The last completed epoch is still sound."""


STOPS = (KeyboardInterrupt, InputError, UserCodeError, RunFailedError, OSError, MemoryError)


def keep_with(stop: BaseException, found: object, is_noted: bool = True) -> None:
    """Make what the run had found its `result`."""
    vars(stop)["result"] = found
    if is_noted and isinstance(stop, KeyboardInterrupt):
        stop.add_note(
            "What was found is this exception's result: at a prompt, sys.last_value.result"
        )
