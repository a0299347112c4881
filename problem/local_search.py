"""What an island and a problem's own local search say to each other.

A problem takes part by offering `improve(task, rng) -> Progress`. A solution is whatever bytes the
problem likes: the search stores and sends them, and never looks inside. `improve` must keep no
state but `memory`, and draw only on `rng`, so that one seed gives one front wherever it runs.
"""

from typing import NamedTuple

from problem.arrays import Floats


class Direction(NamedTuple):
    """A part of the front: minimise `weights @ objectives`, keeping `objectives <= limits`.

    Objectives are as `evaluate` returns them, so all are minimised.

    weights: one an objective, already divided by the objectives' ranges.
    limits: one an objective, and infinite where there is none.
    """

    weights: Floats
    limits: Floats


class Task(NamedTuple):
    """One call's worth of local search.

    direction: what to improve.
    solutions, variables, objectives: a few of the island's candidates to start from, a row each.
        The best for the direction is first: feasible ones lead, and exceeded limits are penalised.
        One that was bred has `b""` for a solution, and the problem decodes its variables itself.
        The best of those is always among them, if there is any.
    effort: how much work to do in this call, in evaluations' worth.
    effort_left: what the island has for local search in the rest of the run, this call included.
        It is an estimate from the island's pace when `seconds` limits the run.
    memory: what this island's previous call returned, and `b""` at first.
    without_move: one that this island is to leave out, so that a study can measure its worth.
    """

    direction: Direction
    solutions: list[bytes]
    variables: Floats
    objectives: Floats
    effort: int
    effort_left: int
    memory: bytes
    without_move: str = ""


class Improvement(NamedTuple):
    """A solution that local search found. Its scores are trusted, and never computed again.

    solution: in the problem's own encoding, and not empty.
    objectives, constraints: one row of what `evaluate` returns. Without constraints, an empty one.
    move: what made it, for `result.moves`.
    variables: ones that resemble the solution, from which the algorithms breed. By default they
        are those of the task's first candidate.
    """

    solution: bytes
    objectives: Floats
    constraints: Floats
    move: str
    variables: Floats | None = None


class Progress(NamedTuple):
    """What one call of `improve` did.

    improvements: any number, for any direction. They compete for a place as offspring do.
    spent: the work done, which is charged as evaluations. What exceeds the epoch's share is paid
        from later epochs. After a call that spends 0, the island breeds for the rest of its epoch.
    memory: for this island's next call, so that a long search can pause over epochs and resumes.
    is_done: False to be called again with the same direction.
    """

    improvements: list[Improvement]
    spent: int
    memory: bytes = b""
    is_done: bool = True
