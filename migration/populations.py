"""Small things to do with populations: making, joining, naming and measuring them."""

from collections.abc import Sequence
from dataclasses import fields

import numpy as np

from problem.arrays import Floats
from problem.population import Population


def nobody(n_genes: int, n_objectives: int) -> Population:
    unnamed = np.empty(0, dtype=np.int64)
    return Population(
        np.empty((0, n_genes)), np.empty((0, n_objectives)), np.empty(0), unnamed, unnamed
    )


def joined(parts: Sequence[Population]) -> Population:
    """All their members in order. Adding them one by one would take quadratic time."""
    columns = ([getattr(part, field.name) for part in parts] for field in fields(Population))
    return Population(*(np.concatenate(column) for column in columns))


def copied(population: Population) -> Population:
    return population[np.arange(len(population))]


def names(population: Population) -> list[tuple[int, int]]:
    """Each member's (island, serial), which is the same wherever it travels."""
    return list(zip(population.island.tolist(), population.serial.tolist(), strict=True))


def distances(population: Population, genes: Floats) -> Floats:
    """From each member's genes to these."""
    return np.asarray(np.linalg.norm(population.genes - genes, axis=1))
