"""The polish: a local search on single trips, for what no dispatch policy can arrange."""

from problem.mine.local_search.race import race
from problem.mine.local_search.tasks import Effort, Task, tasks_for

__all__ = ["Effort", "Task", "race", "tasks_for"]
