"""How much can run side by side."""

import os


def usable_cores() -> int:
    """Fewer than the machine has if `taskset` or a batch scheduler confines this process."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
