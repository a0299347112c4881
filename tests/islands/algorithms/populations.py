"""Populations for tests: made from scores, drawn by hypothesis, or found by a bare search."""

import numpy as np
from hypothesis import strategies as st

from problem.dominance import best_front, fronts
from problem.evaluation import Evaluator
from problem.population import Population


def population_of(objectives, violation=0.0, genes=None):
    """Read-only, as arrays are when Ray delivers them. A member's serial is its row."""
    objectives = np.array(objectives, dtype=float)
    count = len(objectives)
    genes = np.random.default_rng(0).random((count, 4)) if genes is None else np.array(genes)
    violation = np.full(count, violation, dtype=float)
    columns = (genes, objectives, violation, np.zeros(count, dtype=np.int64), np.arange(count))
    for column in columns:
        column.flags.writeable = False
    return Population(*columns)


def ranks(population):
    """Each member's front, from 0."""
    rank = np.full(len(population), -1)
    for number, front in enumerate(fronts(population)):
        rank[front] = number
    return rank


@st.composite
def populations(draw):
    """Scores come from so few values that ties and repeats are common."""
    width = draw(st.integers(1, 5))
    scores = st.lists(st.sampled_from([-0.0, 0.0, 1, 2, 3]), min_size=width, max_size=width)
    violations = st.sampled_from([0, 0, 0, 0.5, 2, np.inf])
    rows = draw(st.lists(st.tuples(scores, violations), min_size=1, max_size=30))
    return population_of(*zip(*rows, strict=True))


def search(algorithm, problem, size, generations, starters=()):
    """The front that the algorithm finds alone, with no island or archive around it."""
    rng = np.random.default_rng(1)
    evaluator = Evaluator(problem)

    def evaluated(genes):
        scores = evaluator.score(genes)
        return population_of(scores.objectives, scores.violation, genes)

    first = np.vstack([*starters, *rng.random((size - len(starters), len(problem.lower)))])
    population = algorithm.tell(evaluated(first), size)
    for generation in range(1, generations):
        genes = algorithm.ask(population, size, generation / generations, rng)
        population = algorithm.tell(population + evaluated(genes), size)
    return best_front(population)
