import numpy as np

from problem.population import Population


def points(objectives, island=0, first_serial=0, violation=0.0):
    """A population whose genes are its two objectives."""
    table = np.array(objectives, dtype=np.float64).reshape(-1, 2)
    count = len(table)
    serials = first_serial + np.arange(count)
    return Population(table, table, np.full(count, violation), np.full(count, island), serials)
