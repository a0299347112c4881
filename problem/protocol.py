"""What the search asks of a problem."""

from typing import Any, Protocol

from problem.arrays import Floats
from problem.box import Box

EQUALITY_TOLERANCE = 1e-4  # pymoo's own default
_OPTIONAL = ("maximised", "objective_names", "warm_start", "prepare", "improve", "prepare_improve")


class Problem(Protocol):
    """A box of candidates and a way to score them. A problem may also have any of these.

    integers: the indices of the variables that take whole numbers only.
    maximised: for each objective, whether `evaluate` negated it, so that results show it positive.
    objective_names: what to call the objectives, in place of f1, f2 and so on.
    warm_start(count, rng): good candidates to start from, a row each. `count` is enough.
    prepare(): slow set-up such as compiling. The driver calls it first, and then each actor.
    improve(task, rng): local search, as `problem.local_search` describes.
    prepare_improve(): slow set-up for that, called after `prepare` if local search is on.
    """

    @property
    def lower(self) -> Floats: ...

    @property
    def upper(self) -> Floats: ...

    @property
    def n_objectives(self) -> int: ...

    def evaluate(self, X: Floats) -> Floats | tuple[Floats, Floats]:
        """For a row a candidate, the objectives to minimise, or `(objectives, constraints)`.

        A constraint is met at 0 or below.
        """


class Adapter:
    """The base of a problem that is made from something else, whose optional members it has too.

    one_at_a_time: whether a batch is no quicker than its candidates are apart.
    """

    one_at_a_time = False

    def __init__(self, original: Any, box: Box) -> None:
        self.original, self.variable_box = original, box
        self.lower, self.upper, self.integers = box.lower, box.upper, box.integers

    def __getattr__(self, name: str) -> Any:
        if name not in _OPTIONAL:
            raise AttributeError(name)
        return getattr(self.original, name)
