"""Making an empty population, and one out of many."""

from collections.abc import Sequence
from dataclasses import fields

import numpy as np

from problem.population import Population


def nobody(n_genes: int, n_objectives: int) -> Population:
    names = np.empty(0, dtype=np.int64)
    return Population(
        np.empty((0, n_genes)), np.empty((0, n_objectives)), np.empty(0), names, names
    )


def joined(parts: Sequence[Population]) -> Population:
    """All their members in order. Adding them one by one would take quadratic time."""
    columns = ([getattr(part, field.name) for part in parts] for field in fields(Population))
    return Population(*(np.concatenate(column) for column in columns))
