"""An island: one population, its algorithm and its random generator."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Self

import numpy as np
from numpy.random import PCG64, Generator

from islands.adaptation import Adaptation, is_plain
from islands.algorithms import Algorithm
from islands.algorithms.repeats import Tried
from islands.directions import next_direction, starts
from islands.journal import Scorer
from islands.strategy import Strategy
from migration.arrival import Arrival, Census, admit, track_survival
from migration.messages import Delivery
from migration.replacement import Landing
from problem.arrays import Floats, Ints
from problem.evaluation import Evaluator, Scores
from problem.local_search import Direction, Task
from problem.population import Population, names, solution_column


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
    sent: the names of its members with solutions that have been among its elites.
    adaptation: None if the problem offers local search, whose own moves do that work.
    tried: the fingerprints of the candidates that it evaluated last.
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
    sent: frozenset[tuple[int, int]] = frozenset()
    adaptation: Adaptation | None = None
    tried: Ints = field(default_factory=lambda: np.empty(0, dtype=np.int64))

    def breed(
        self, strategy: Strategy, count: int, progress: float, scorer: Scorer, tried: Tried
    ) -> Population:
        """Run one generation of `count` evaluations, and return the candidates that it tried."""
        parents = self.population
        genes, operators = self._children(strategy, count, progress, tried)
        offspring = self._named(*scorer.score(self.number, self.next_serial, genes))
        self.evaluations += len(genes)
        if self.adaptation and operators is not None:
            self.adaptation = self.adaptation.after(parents, offspring, operators, progress)
        tell = self._fitted(strategy).tell
        self.population = tell(parents + offspring, strategy.settings.population)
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
        direction = self.direction or next_direction(
            self.number, self.tasks_finished, self.population, self.rng
        )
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

    def send_elites(self, count: int, strategy: Strategy) -> Population:
        """A member with a solution goes once, or old ones would keep every new one at home."""
        pool = self.population
        if self.sent:
            pool = pool[np.array([name not in self.sent for name in names(pool)])]
        elites = pool[self._fitted(strategy).elites(pool, count, self.rng)] if len(pool) else pool
        if elites.solutions is not None:
            still_here = self.sent & set(names(self.population))
            self.sent = still_here | set(names(elites[elites.has_solution]))
        return elites

    def shifts_density(self, strategy: Strategy) -> bool:
        """Whether its finds are to be archived by `thin_shifted`, and not evenly."""
        is_adapted = self.adaptation is not None and self.algorithm in strategy.adaptable
        return is_adapted and self.population.objectives.shape[1] > 2

    def switch_to(self, algorithm: str, strategy: Strategy) -> None:
        """The population stays, in the order that the new algorithm would have left it."""
        self.algorithm = algorithm
        self.population = self._fitted(strategy).tell(self.population, len(self.population))

    def take_in(self, deliveries: Sequence[Delivery], strategy: Strategy) -> list[Arrival]:
        """Returns the migrants that were turned away, and the immigrants that made room."""

        def make_room(migrants: Population) -> Population:
            landing = Landing(self.population, migrants, self._fitted(strategy).tell, self.rng)
            return strategy.replacements[self.number](landing)

        self.population, arrivals = admit(
            self.population, deliveries, make_room, destination=self.number, epoch=self.epoch
        )
        displaced = self.age_immigrants([Census.of(self.population, generations=0)])
        newcomers = [arrival for arrival in arrivals if arrival.fate == "accepted"]
        self.immigrants = self.immigrants + newcomers
        self.arrived = self.arrived + Counter(arrival.source for arrival in arrivals)
        self.accepted = self.accepted + Counter(arrival.source for arrival in newcomers)
        return displaced + [arrival for arrival in arrivals if arrival.fate != "accepted"]

    def age_immigrants(self, censuses: Sequence[Census]) -> list[Arrival]:
        """Credit each with the generations that it lived through, and return those now gone."""
        self.immigrants, gone = track_survival(self.immigrants, censuses)
        return gone

    def copy(self) -> Self:
        """The other fields are shared, since they are replaced and never changed in place."""
        return replace(self, rng=_restore_generator(_generator_record(self.rng)))

    def to_record(self) -> dict[str, Any]:
        return vars(self) | {
            "rng": _generator_record(self.rng),
            "arrived": list(self.arrived.items()),
            "accepted": list(self.accepted.items()),
            "sent": sorted(self.sent),
        }

    @classmethod
    def from_record(cls, record: dict[str, Any]) -> Self:
        fields: dict[str, Any] = record | {
            "rng": _restore_generator(record["rng"]),
            "immigrants": list(map(Arrival._make, record["immigrants"])),
            "direction": record["direction"] and Direction(*record["direction"]),
            "adaptation": record["adaptation"] and Adaptation.from_record(record["adaptation"]),
            "arrived": Counter(dict(record["arrived"])),
            "accepted": Counter(dict(record["accepted"])),
            "sent": frozenset(map(tuple, record.get("sent", ()))),
        }
        return cls(**fields)

    def _children(
        self, strategy: Strategy, count: int, progress: float, tried: Tried
    ) -> tuple[Floats, Ints | None]:
        """Their genes and, if several operators shared them, the one that made each."""
        parents, rng, operators = self.population, self.rng, None
        adaptable = strategy.adaptable.get(self.algorithm)
        if len(self.starters):
            genes, self.starters = self.starters[:count], self.starters[count:]
            tried.add(genes)
        elif self.adaptation and adaptable:
            if is_plain(parents):
                genes = adaptable.ask(parents, count, progress, rng)
            else:
                genes, operators = self.adaptation.ask(adaptable, parents, count, progress, rng)
            tried.add_varied(genes, rng)
        else:
            genes = strategy.algorithms[self.algorithm].ask(parents, count, progress, rng)
        return genes, operators

    def _fitted(self, strategy: Strategy) -> Algorithm:
        adaptable = strategy.adaptable.get(self.algorithm)
        if self.adaptation and adaptable and not is_plain(self.population):
            return self.adaptation.fitted(adaptable)
        return strategy.algorithms[self.algorithm]

    def _named(self, genes: Floats, scores: Scores) -> Population:
        """New candidates, each under the next serial number."""
        serials = np.arange(self.next_serial, self.next_serial + len(genes), dtype=np.int64)
        self.next_serial += len(genes)
        self._note_misses(scores)
        origin = np.full(len(genes), self.number, dtype=np.int64)
        constraints = scores.constraints if scores.constraints.size else None
        return Population(
            genes, scores.objectives, scores.violation, origin, serials, None, constraints
        )

    def _note_misses(self, scores: Scores) -> None:
        violation, closest = scores.violation, self.closest_miss
        if scores.has_failures:
            self.failures += int(np.count_nonzero(violation == np.inf))
        if closest is None or np.count_nonzero(closest):
            row = violation.argmin()
            if violation[row] < (np.inf if closest is None else closest.sum()):
                self.closest_miss = scores.excesses[row].copy()


def _generator_record(rng: Generator) -> dict[str, Any]:
    """NumPy's own description, with its 128-bit numbers in hexadecimal, as msgpack stops at 64."""
    record = dict(rng.bit_generator.state)
    return record | {"state": {name: hex(value) for name, value in record["state"].items()}}


def _restore_generator(record: dict[str, Any]) -> Generator:
    bits: Any = PCG64(0)
    bits.state = record | {"state": {name: int(text, 16) for name, text in record["state"].items()}}
    return Generator(bits)
