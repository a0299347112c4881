"""The error of a run that broke through no fault in its input."""


class RunFailedError(RuntimeError):
    """Ray would not start, or an actor kept dying. The last completed epoch is still sound."""
