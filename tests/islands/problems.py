"""Small problems of the kind that a user writes."""

import numpy as np

from islands import optimize


class Slope:
    """Its front is the line f1 + f2 = 1. It remembers what it was asked to evaluate."""

    lower, upper, n_objectives = (0, -2, 3), (1, 2, 3), 2

    def __init__(self, **attributes):
        self.seen = []
        vars(self).update(attributes)

    def evaluate(self, X):
        self.seen.append(X.copy())
        return slope(X)


def slope(X):
    return np.column_stack((X[:, 0], 1 - X[:, 0] + X[:, 1] ** 2))


def search(problem, **settings):
    budgeted = {"generations", "evaluations", "seconds"} & settings.keys()
    small = {"population": 12, "interval": 3, "actors": 0} | (
        {} if budgeted else {"generations": 10}
    )
    return optimize(problem, **small | settings)


def front(result):
    return result.objectives.tobytes(), result.variables.tobytes()
