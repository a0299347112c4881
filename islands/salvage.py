"""What there is to show of a run that was stopped in mid-epoch."""

from dataclasses import replace

import numpy as np

from islands.failures import Failure
from islands.journal import Entry, Journal
from islands.state import RunState
from migration.coordinator import archived_rows
from problem.population import Population, joined


def salvaged(state: RunState, journal: Journal) -> RunState:
    """The state with the journal's batches in its archive and its counts. It cannot be resumed."""
    entries = [entry for entry in journal.entries() if is_ahead(entry, state)]
    if not entries:
        return state
    coordinator, islands = state.coordinator, [island.copy() for island in state.islands]
    makers = list(coordinator.makers)
    for entry in entries:
        island = islands[entry.island]
        island.evaluations += len(entry.genes)
        island.failures += int(np.count_nonzero(entry.scores.violation == np.inf))
        makers += [island.algorithm] * len(entry.genes)
    candidates = joined([coordinator.archive, *map(_members, entries)])
    moves = coordinator.moves + [""] * (len(candidates) - len(coordinator.archive))
    rows = archived_rows(candidates, coordinator.capacity)
    coordinator = replace(
        coordinator,
        archive=candidates[rows],
        makers=[makers[row] for row in rows],
        moves=[moves[row] for row in rows],
    )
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
