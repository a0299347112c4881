"""The coordinator merges the global archive and routes migrants."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, Self

from numpy.random import PCG64, Generator, SeedSequence

from migration.adaptive import Standings
from migration.messages import Batch, Delivery, Mailbox, Order
from migration.selection import Departure, Selection
from migration.topologies import Topology
from problem.arrays import Ints
from problem.dominance import Spread, front_rows, thinned_rows
from problem.population import Population, joined
from problem.shifted_spread import thin_shifted
from problem.spread import thin


class Routing(NamedTuple):
    """The coordinator's part of a strategy. `selections` has each island's policy."""

    topology: Topology
    selections: list[Selection]
    adaptive: bool
    seed: int

    def generator(self, round_number: int) -> Generator:
        """Each round has its own, so there is none to store. An island's key is one number."""
        return Generator(PCG64(SeedSequence(self.seed, spawn_key=(0, round_number))))


@dataclass(frozen=True, eq=False)
class Coordinator:
    """It never changes: receiving batches gives a new one, so a round can always be done again.

    makers, moves: for each member of the archive, the algorithm that its island was running, and
        the move of local search that made it, or "" if it was bred.
    rounds: how many times it has received batches.
    heard, residents: for each island, the epoch and the population in its latest batch.
    standings: the adaptive strategy's state, which otherwise stays as it started.
    """

    capacity: int
    archive: Population
    makers: list[str]
    moves: list[str]
    rounds: int
    heard: list[int]
    residents: list[Population]
    standings: Standings

    @classmethod
    def start(cls, algorithms: Sequence[str], capacity: int, empty: Population) -> Self:
        count, standings = len(algorithms), Standings.start(algorithms)
        return cls(capacity, empty, [], [], 0, [0] * count, [empty] * count, standings)

    def receive(self, packed: Iterable[bytes], routing: Routing) -> tuple[Self, list[Mailbox]]:
        """The next coordinator, and its mail for each island.

        Neither the order of the batches nor a repeated one makes any difference.
        """
        by_name = {(batch.epoch, batch.source): batch for batch in map(Batch.unpack, packed)}
        batches = [by_name[name] for name in sorted(by_name) if name[0] > self.heard[name[1]]]
        if not batches:
            return self, [Mailbox([], []) for _ in self.heard]
        later, entrants = self._hearing(batches)._merging(batches)
        if routing.adaptive:
            later = replace(later, standings=self.standings.after(batches, entrants, later.rounds))
        orders = [
            [Order(later.rounds, now)] if now != before else []
            for before, now in zip(self.standings.assigned, later.standings.assigned, strict=True)
        ]
        return later, list(map(Mailbox, later._deliveries(batches, routing), orders))

    def to_record(self) -> dict[str, Any]:
        return dict(vars(self))

    @classmethod
    def from_record(cls, record: dict[str, Any]) -> Self:
        fields: dict[str, Any] = record | {"standings": Standings(*record["standings"])}
        return cls(**fields)

    def _hearing(self, batches: Sequence[Batch]) -> Self:
        heard, residents = list(self.heard), list(self.residents)
        for batch in batches:
            heard[batch.source], residents[batch.source] = batch.epoch, batch.residents
        return replace(self, rounds=self.rounds + 1, heard=heard, residents=residents)

    def _merging(self, batches: Sequence[Batch]) -> tuple[Self, list[int]]:
        """Also gives the island of each member that is new to the archive."""
        candidates = joined([self.archive, *(batch.discoveries for batch in batches)])
        makers, moves = list(self.makers), list(self.moves)
        for batch in batches:
            makers += [batch.algorithm] * len(batch.discoveries)
            moves += batch.moves or [""] * len(batch.discoveries)
        spread = thin_shifted if any(batch.shifts_density for batch in batches) else thin
        rows = archived_rows(candidates, self.capacity, spread)
        merged = replace(
            self,
            archive=candidates[rows],
            makers=[makers[row] for row in rows.tolist()],
            moves=[moves[row] for row in rows.tolist()],
        )
        return merged, candidates.island[rows[rows >= len(self.archive)]].tolist()

    def _deliveries(self, batches: Sequence[Batch], routing: Routing) -> list[list[Delivery]]:
        deliveries: list[list[Delivery]] = [[] for _ in self.heard]
        senders = {batch.source: batch for batch in batches if batch.migrants}
        rng = routing.generator(self.rounds)
        edges = routing.topology(len(self.heard), rng) if senders else []
        for source, destination in dict.fromkeys(edges + self.standings.extra_edges()):
            if (batch := senders.get(source)) is None:
                continue
            ends = batch.residents, self.residents[destination]
            departure = Departure(batch.migrants, *ends, batch.elites, self.archive, rng)
            if len(migrants := routing.selections[source](departure)):
                deliveries[destination].append(Delivery(self.rounds, source, migrants))
        return deliveries


def archived_rows(candidates: Population, capacity: int, spread: Spread = thin) -> Ints:
    """Their front, pruned for spread and keeping each objective's best.

    Until something is feasible, it is the least infeasible candidate alone.
    """
    front = front_rows(candidates)
    return front if len(front) <= capacity else thinned_rows(candidates, front, capacity, spread)
