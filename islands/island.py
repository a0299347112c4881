"""An island: one population, its algorithm and its random generator."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Self

import numpy as np
from numpy.random import PCG64, Generator

from islands.directions import next_direction, starts
from islands.journal import Scorer
from islands.strategy import Strategy
from migration.arrival import Arrival, admit, track_survival
from migration.messages import Delivery
from migration.replacement import Landing
from problem.arrays import Floats
from problem.evaluation import Evaluator, Scores
from problem.local_search import Direction, Task
from problem.population import Population, solution_column


@dataclass(eq=False)
class Island:
    """These fields are all of its state.

    starters: the first generation's genes, and any more that were given, until they are evaluated.
    evaluations: how much of the budget it has spent, in breeding and in local search.
    failures: how many of its evaluations failed.
    closest_miss: each constraint's excess, for the least infeasible candidate that it evaluated.
    epoch, rounds_read: how many epochs it has begun, and of how many rounds it has had the mail.
    immigrants: the migrants that it accepted and still has.
    arrived, accepted: how many migrants have, from each island that has sent it any.
    next_serial: how many candidates it has made.
    tasks_finished, direction, memory: its local search's. The direction is an unfinished task's.
    debt: what local search has spent beyond its share, and later epochs have yet to be charged.
    """

    number: int
    algorithm: str
    rng: Generator
    population: Population
    starters: Floats
    evaluations: int = 0
    failures: int = 0
    closest_miss: Floats | None = None
    epoch: int = 0
    rounds_read: int = 0
    immigrants: list[Arrival] = field(default_factory=list)
    arrived: Counter[int] = field(default_factory=Counter)
    accepted: Counter[int] = field(default_factory=Counter)
    next_serial: int = 0
    tasks_finished: int = 0
    direction: Direction | None = None
    memory: bytes = b""
    debt: int = 0

    def breed(
        self, evaluator: Evaluator, strategy: Strategy, count: int, progress: float, scorer: Scorer
    ) -> Population:
        """Run one generation of `count` evaluations, and return the candidates that it tried."""
        algorithm = strategy.algorithms[self.algorithm]
        if len(self.starters):
            genes, self.starters = self.starters[:count], self.starters[count:]
        else:
            genes = algorithm.ask(self.population, count, progress, self.rng)
        offspring = self._named(*scorer.score(self.number, self.next_serial, genes))
        self.evaluations += len(genes)
        self.population = algorithm.tell(self.population + offspring, strategy.settings.population)
        return offspring

    def improve(
        self,
        evaluator: Evaluator,
        strategy: Strategy,
        offspring: Population,
        effort: int,
        effort_left: int,
    ) -> tuple[Population, list[str]]:
        """Call local search once, and return what it found, with the move that made each.

        What it spent is added to `debt`.
        offspring: the latest, which may be starts even if they lost to improved members.
        """
        direction = self.direction or next_direction(self.tasks_finished, self.population, self.rng)
        survivors = self.population.serial[self.population.island == self.number]
        pool = self.population + offspring[~np.isin(offspring.serial, survivors)]
        chosen = pool[starts(direction, pool)]
        solutions = [solution or b"" for solution in chosen.solution_list()]
        variables = evaluator.variables(chosen.genes)
        task = Task(
            direction,
            solutions,
            variables,
            chosen.objectives,
            effort,
            effort_left,
            self.memory,
            strategy.settings.without_move(self.number),
        )
        (improvements, spent, self.memory, is_done), genes, scores = evaluator.improve(
            task, self.rng
        )
        self.debt += spent
        self.tasks_finished += is_done
        self.direction = None if is_done else direction
        if not improvements:
            return self.population[:0], []
        column = solution_column([each.solution for each in improvements])
        found = replace(self._named(genes, scores), solutions=column)
        # They go first, since of members with equal scores the first is kept.
        tell = strategy.algorithms[self.algorithm].tell
        self.population = tell(found + self.population, len(self.population))
        return found, [each.move for each in improvements]

    def pay_debt(self, most: int) -> int:
        """Charge up to that much of it as evaluations, and return how much that was."""
        paid = min(self.debt, most)
        self.debt, self.evaluations = self.debt - paid, self.evaluations + paid
        return paid

    def elites(self, count: int, strategy: Strategy) -> Population:
        algorithm = strategy.algorithms[self.algorithm]
        return self.population[algorithm.elites(self.population, count, self.rng)]

    def switch_to(self, algorithm: str, strategy: Strategy) -> None:
        """The population stays, in the order that the new algorithm would have left it."""
        self.algorithm = algorithm
        self.population = strategy.algorithms[algorithm].tell(self.population, len(self.population))

    def take_in(self, deliveries: Sequence[Delivery], strategy: Strategy) -> list[Arrival]:
        """Returns the migrants that were turned away, and the immigrants that made room."""

        def make_room(migrants: Population) -> Population:
            survivors = strategy.algorithms[self.algorithm].tell
            landing = Landing(self.population, migrants, survivors, self.rng)
            return strategy.replacements[self.number](landing)

        self.population, arrivals = admit(
            self.population, deliveries, make_room, destination=self.number, epoch=self.epoch
        )
        displaced = self.age_immigrants(generations=0)
        newcomers = [arrival for arrival in arrivals if arrival.fate == "accepted"]
        self.immigrants = self.immigrants + newcomers
        self.arrived = self.arrived + Counter(arrival.source for arrival in arrivals)
        self.accepted = self.accepted + Counter(arrival.source for arrival in newcomers)
        return displaced + [arrival for arrival in arrivals if arrival.fate != "accepted"]

    def age_immigrants(self, generations: int) -> list[Arrival]:
        """Credit those still here with these generations, and return the others."""
        self.immigrants, gone = track_survival(self.immigrants, self.population, generations)
        return gone

    def copy(self) -> Self:
        """The other fields are shared, since they are replaced and never changed in place."""
        return replace(self, rng=_restore_generator(_generator_record(self.rng)))

    def to_record(self) -> dict[str, Any]:
        return vars(self) | {
            "rng": _generator_record(self.rng),
            "arrived": list(self.arrived.items()),
            "accepted": list(self.accepted.items()),
        }

    @classmethod
    def from_record(cls, record: dict[str, Any]) -> Self:
        fields: dict[str, Any] = record | {
            "rng": _restore_generator(record["rng"]),
            "immigrants": list(map(Arrival._make, record["immigrants"])),
            "direction": record["direction"] and Direction(*record["direction"]),
            "arrived": Counter(dict(record["arrived"])),
            "accepted": Counter(dict(record["accepted"])),
        }
        return cls(**fields)

    def _named(self, genes: Floats, scores: Scores) -> Population:
        """New candidates, each under the next serial number."""
        serials = np.arange(self.next_serial, self.next_serial + len(genes), dtype=np.int64)
        self.next_serial += len(genes)
        self.failures += int(np.count_nonzero(scores.violation == np.inf))
        self._note_closest_miss(scores)
        origin = np.full(len(genes), self.number, dtype=np.int64)
        constraints = scores.constraints if scores.constraints.size else None
        return Population(
            genes, scores.objectives, scores.violation, origin, serials, None, constraints
        )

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
