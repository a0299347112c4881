"""An island: one population, its algorithm and its random generator."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
from numpy.random import PCG64, Generator

from islands.algorithms import ALGORITHMS
from migration.arrival import Arrival, Delivery, admit
from migration.selection import elites
from problem.arrays import Floats
from problem.evaluation import Evaluator, Scores
from problem.population import Population


@dataclass(eq=False)
class Island:
    """These fields are all of its state.

    starters: the genes of the first generation, until they have been evaluated.
    failures: how many of its evaluations gave NaN or infinity.
    closest_miss: each constraint's excess, for the least infeasible candidate that it evaluated.
    """

    number: int
    algorithm: str
    rng: Generator
    population: Population
    starters: Floats
    evaluations: int = 0
    failures: int = 0
    closest_miss: Floats | None = None

    def breed(self, evaluator: Evaluator, count: int, progress: float) -> Population:
        """Run one generation of `count` evaluations, and return the candidates that it tried."""
        algorithm = ALGORITHMS[self.algorithm]
        size = len(self.population) or len(self.starters)
        if len(self.starters):
            genes, self.starters = self.starters, self.starters[:0]
        else:
            genes = algorithm.ask(self.population, count, progress, self.rng)
        offspring = self._evaluate(evaluator, genes)
        self.population = algorithm.tell(self.population + offspring, size)
        return offspring

    def emigrants(self, count: int) -> Population:
        return elites(self.population, count, ALGORITHMS[self.algorithm], self.rng)

    def take_in(self, mail: Sequence[Delivery]) -> list[Arrival]:
        if not mail:
            return []
        algorithm = ALGORITHMS[self.algorithm]
        self.population, arrivals = admit(self.population, mail, self.number, algorithm)
        return arrivals

    def copy(self) -> Self:
        """Arrays are shared, since they are replaced and never changed in place."""
        return replace(self, rng=_restore_generator(_generator_record(self.rng)))

    def to_record(self) -> dict[str, Any]:
        return vars(self) | {"rng": _generator_record(self.rng)}

    @classmethod
    def from_record(cls, record: dict[str, Any]) -> Self:
        fields: dict[str, Any] = record | {"rng": _restore_generator(record["rng"])}
        return cls(**fields)

    def _evaluate(self, evaluator: Evaluator, genes: Floats) -> Population:
        scores = evaluator.score(genes)
        serials = np.arange(self.evaluations, self.evaluations + len(genes), dtype=np.int64)
        self.evaluations += len(genes)
        self.failures += int(np.count_nonzero(scores.violation == np.inf))
        self._note_closest_miss(scores)
        origin = np.full(len(genes), self.number, dtype=np.int64)
        return Population(genes, scores.objectives, scores.violation, origin, serials)

    def _note_closest_miss(self, scores: Scores) -> None:
        row = scores.violation.argmin()
        to_beat = np.inf if self.closest_miss is None else self.closest_miss.sum()
        if scores.violation[row] < to_beat:
            self.closest_miss = scores.excesses[row].copy()


def _generator_record(rng: Generator) -> dict[str, Any]:
    """NumPy's own description, with its 128-bit numbers in hexadecimal, as msgpack stops at 64."""
    record = dict(rng.bit_generator.state)
    return record | {"state": {name: hex(value) for name, value in record["state"].items()}}


def _restore_generator(record: dict[str, Any]) -> Generator:
    bits: Any = PCG64(0)
    bits.state = record | {"state": {name: int(text, 16) for name, text in record["state"].items()}}
    return Generator(bits)
