"""Processes that compile a mine's code on a first run, while the driver does the rest."""

import os
import pickle
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from subprocess import DEVNULL, PIPE, Popen
from typing import IO, cast

from islands.runtime.warm_up import is_ours
from islands.settings import Placement, Settings
from problem.code_cache import runs_from_cache
from problem.cores import usable_cores
from problem.evaluation import Evaluator

_LOWEST_PRIORITY = 19
_PROGRAM = """
import pickle, sys
sys.path[:], job = pickle.loads(sys.stdin.buffer.read())
pickle.loads(job)()
"""


@contextmanager
def compiling_ahead(
    evaluator: Evaluator, settings: Settings, placement: Placement
) -> Iterator[None]:
    """Whoever needs that code first waits for it at the cache, or compiles it if they fail."""
    problem, starts_ray = evaluator.problem, placement.actors != 0
    with ExitStack() as stack:
        if is_ours(problem) and usable_cores() > 1:
            if starts_ray and not runs_from_cache(problem.prepare):
                stack.enter_context(_in_a_process(problem.prepare))
            if settings.local_search and not runs_from_cache(problem.prepare_improve):
                process = stack.enter_context(_in_a_process(problem.prepare_improve))
                if starts_ray and settings.seconds is None:  # the first plans come first
                    with suppress(AttributeError, OSError):  # as on Windows
                        os.setpriority(os.PRIO_PROCESS, process.pid, _LOWEST_PRIORITY)
        yield


@contextmanager
def _in_a_process(job: Callable[[], object]) -> Iterator[Popen[bytes]]:
    command = [sys.executable, "-P", "-c", _PROGRAM]
    with Popen(command, stdin=PIPE, stdout=DEVNULL, stderr=DEVNULL) as process:
        try:
            with suppress(BrokenPipeError), cast(IO[bytes], process.stdin) as pipe:
                pickle.dump((sys.path, pickle.dumps(job)), pipe)
            yield process
        finally:
            process.kill()
