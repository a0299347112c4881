"""Plans in terms that make a small change meaningful, and those changes."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from problem.arrays import Floats, Ints
from problem.mine.construction.simulator import Simulator
from problem.mine.records import Table
from problem.mine.relaxation import Flows
from problem.mine.shovels import shovel_groups

_MOST_LOADS_MOVED = 12
_GENES_RESTYLED, _STYLE_STEP = 3, 0.2


class Drafts(NamedTuple):
    """A row a plan."""

    lane_t: Floats
    trucks: Ints  # by type
    style: Floats  # the dispatch genes

    def take(self, rows: Ints | slice) -> "Drafts":
        return Drafts(self.lane_t[rows], self.trucks[rows], self.style[rows])

    def join(self, other: "Drafts") -> "Drafts":
        return Drafts(
            np.vstack([self.lane_t, other.lane_t]),
            np.vstack([self.trucks, other.trucks]),
            np.vstack([self.style, other.style]),
        )


def tonnes_and_trucks(simulator: Simulator, flows: list[Flows]) -> tuple[Floats, Ints]:
    """For each of the flows, its tonnes by lane and its trucks by type."""
    scenario, lanes = simulator.scenario, simulator.mine.lanes
    shovels = [group[0] for group in shovel_groups(scenario).values()]
    lane_names = [
        (shovels[group].name, scenario.dumps[dump].name, scenario.trucks[truck_type].name)
        for group, dump, truck_type in lanes[["group", "dump", "type"]].tolist()
    ]
    trips = np.array([[own.trips.get(name, 0) for name in lane_names] for own in flows])
    trucks = np.array([[own.trucks[truck.name] for truck in scenario.trucks] for own in flows])
    return trips * lanes["payload_t"], trucks


class Drafter:
    """Makes drafts from the flows, and from other drafts."""

    def __init__(self, simulator: Simulator, flows: list[Flows], rng: Generator) -> None:
        self._simulator, self._lanes, self._rng = simulator, simulator.mine.lanes, rng
        self._flow_t, self._trucks = tonnes_and_trucks(simulator, flows)
        self._lane_odds = np.where(self._flow_t.any(axis=0), 0.33, 0.03)

    def from_flows(self, rows: Ints) -> Drafts:
        """Those flows, each under a random dispatch policy."""
        styles = self._simulator.genome.random_styles(len(rows), self._rng)
        return Drafts(self._flow_t[rows], self._trucks[rows], styles)

    def varied(self, parents: Drafts, count: int, rerouted: float) -> Drafts:
        """Children with one change each.

        The share `rerouted` get other flows, and the rest another policy or fleet.
        """
        children = parents.take(self._rng.integers(len(parents.style), size=count))
        shares: dict[Callable[[Drafts], object], float] = {
            self._restyle: 0.95 - rerouted,
            self._reroute: 0.5 * rerouted,
            self._exchange: 0.15 * rerouted,
            self._lean_to_other_flows: 0.2 * rerouted,
            self._resize: 0.15 * rerouted,
            self._refleet: 0.05,
        }
        ends = np.rint(np.cumsum(list(shares.values())) * count).astype(int)
        for change, start, end in zip(shares, [0, *ends], ends, strict=False):
            change(children.take(slice(start, end)))
        children.lane_t[children.lane_t < self._lanes["payload_t"] / 2] = 0
        return children

    def _restyle(self, drafts: Drafts) -> None:
        style = drafts.style
        changed = self._rng.random(style.shape) < _GENES_RESTYLED / style.shape[1]
        np.clip(style + changed * self._rng.normal(0, _STYLE_STEP, style.shape), 0, 1, out=style)

    def _reroute(self, drafts: Drafts) -> tuple[Table, Table, Floats]:
        """Moves a few loads to another lane to the same dump. Returns from, to and the tonnes."""
        rows = self._pick(drafts.lane_t > 0)
        source = self._lanes[rows]
        odds = self._lane_odds + (drafts.lane_t > 0) + self._alike("face", source)
        tonnes = self._loads(len(rows)) * source["payload_t"]
        return source, self._transfer(drafts, rows, odds, tonnes), tonnes

    def _exchange(self, drafts: Drafts) -> None:
        """Reroutes, and has another dump do the reverse, so no shovel group or fleet gains work."""
        source, target, tonnes = self._reroute(drafts)
        elsewhere = (drafts.lane_t > 0) & ~self._alike("dump", source)
        rows = self._pick(elsewhere * self._likeness(target))
        self._transfer(drafts, rows, self._likeness(source), tonnes * elsewhere.any(axis=1))

    def _lean_to_other_flows(self, drafts: Drafts) -> None:
        """Flows between two that keep a linear limit keep it too."""
        count = len(drafts.lane_t)
        other_t = self._flow_t[self._rng.integers(len(self._flow_t), size=count)]
        drafts.lane_t[:] += self._rng.random((count, 1)) ** 2 / 2 * (other_t - drafts.lane_t)

    def _resize(self, drafts: Drafts) -> None:
        rows = self._pick(drafts.lane_t > 0)
        loads = np.ceil(self._loads(len(rows)) / 3) * self._rng.choice([-1, 1], len(rows))
        drafts.lane_t[np.arange(len(rows)), rows] += loads * self._lanes["payload_t"][rows]

    def _refleet(self, drafts: Drafts) -> None:
        truck_types = self._lanes["type"][self._pick(drafts.lane_t > 0)]
        drafts.trucks[np.arange(len(truck_types)), truck_types] += self._rng.choice(
            [-1, 1], len(truck_types)
        )
        np.clip(drafts.trucks, 0, self._simulator.mine.truck_types["available"], out=drafts.trucks)

    def _transfer(self, drafts: Drafts, sources: Ints, odds: Floats, tonnes: Floats) -> Table:
        """Moves up to those tonnes from each source to a lane drawn from its dump's others."""
        each = np.arange(len(sources))
        has_trucks = drafts.trucks[:, self._lanes["type"]] > 0
        odds = odds * (self._alike("dump", self._lanes[sources]) & has_trucks)
        odds[each, sources] = 0
        targets = np.where(odds.any(axis=1), self._pick(odds), sources)
        moved = np.minimum(drafts.lane_t[each, sources], tonnes)
        drafts.lane_t[each, sources] -= moved
        drafts.lane_t[each, targets] += moved
        return self._lanes[targets]

    def _alike(self, field: str, lanes: Table) -> Table:
        """For each of those lanes, which of all lanes share its field."""
        return np.asarray(self._lanes[field] == lanes[field][:, None])

    def _likeness(self, lanes: Table) -> Floats:
        return (0.02 + self._alike("group", lanes)) * (0.1 + self._alike("type", lanes))

    def _loads(self, count: int) -> Floats:
        return np.floor(_MOST_LOADS_MOVED ** self._rng.random(count))

    def _pick(self, odds: Table) -> Ints:
        """A lane for each row of odds."""
        running = odds.cumsum(axis=1)
        return np.asarray((running > self._rng.random((len(odds), 1)) * running[:, -1:]).argmax(1))
