"""What the search asks of a problem."""

from typing import Protocol

from problem.arrays import Floats


class Problem(Protocol):
    """A box of candidates and a way to score them. A problem may also have any of these.

    maximised: for each objective, whether `evaluate` negated it, so that results show it positive.
    objective_names: what to call the objectives, in place of f1, f2 and so on.
    warm_start(count, rng): at most `count` good candidates to start from, a row each.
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
