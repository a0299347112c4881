"""What there is to show of a run that was stopped in mid-epoch."""

from dataclasses import replace

import numpy as np

from islands.failures import Failure
from islands.journal import Entry, Journal
from islands.state import RunState
from migration.coordinator import Routing
from migration.messages import Batch
from migration.topologies import TOPOLOGIES
from problem.population import Population

_NO_MIGRATION = Routing(TOPOLOGIES["isolated"], [], adaptive=False, seed=0)


def salvaged(state: RunState, journal: Journal) -> RunState:
    """The state with the journal's batches in its archive and its counts. It cannot be resumed."""
    entries = [entry for entry in journal.entries() if is_ahead(entry, state)]
    if not entries:
        return state
    islands, batches = [island.copy() for island in state.islands], []
    for epoch, entry in enumerate(entries, max(state.coordinator.heard) + 1):
        island, found = islands[entry.island], _members(entry)
        island.evaluations += len(found)
        island.failures += int(np.count_nonzero(found.violation == np.inf))
        batch = Batch(entry.island, epoch, island.algorithm, found, 0, found[:0], found[:0])
        is_shifted = island.adaptation is not None and found.objectives.shape[1] > 2
        batches.append(batch._replace(shifts_density=is_shifted).pack())
    coordinator, _ = state.coordinator.receive(batches, _NO_MIGRATION)
    return replace(state, islands=islands, coordinator=coordinator)


def is_ahead(record: Entry | Failure, state: RunState) -> bool:
    """Whether it comes from an epoch that the state has yet to take in."""
    return record.serial >= state.islands[record.island].next_serial


def _members(entry: Entry) -> Population:
    objectives, violation, constraints, _ = entry.scores
    island, serials = (
        np.full(len(violation), entry.island),
        entry.serial + np.arange(len(violation)),
    )
    return Population(entry.genes, objectives, violation, island, serials, None, constraints)
