"""Drives a fixed schedule through shifts, with or without noise, by the rules in docs/plans.md."""

from collections.abc import Iterable, Iterator
from math import inf
from typing import NamedTuple

import numpy as np

from problem.arrays import Bools, Floats, Ints
from problem.compiled import compiled, entry_point
from problem.mine.evaluation import event_queue
from problem.mine.evaluation.electricity import after_grid_frees, surcharge
from problem.mine.evaluation.layout import lay_out
from problem.mine.evaluation.noise import Draws, FreshLuck, Noise, Tasks, draw
from problem.mine.evaluation.reference import by_reference
from problem.mine.evaluation.stations import after_downtime, first_free, first_opening
from problem.mine.evaluation.tables import SERVER, STATION, Mine
from problem.mine.evaluation.variants import with_timed_rules
from problem.mine.naming import unit_names
from problem.mine.rates import priced
from problem.mine.records import NONE, Row, Table, column, record
from problem.mine.rules import truck_downtime
from problem.mine.scenario import Scenario
from problem.mine.schedule import DRIVES, Activity
from problem.mine.verifier.tolerances import DRIFT_MIN, NOISE

_TASKS_AT_ONCE = 2_000_000  # over a batch of replays, to keep memory flat
# `own` has the truck's own downtime, as a server has its.
_TASK = record(
    station=STATION, charger=int, own=SERVER, not_before=float, planned_min=float, is_last=bool
)
_NO_STATION = (0, 0, False)


class Shifts(NamedTuple):
    """A column a replay. Times have a row a task, or an unload."""

    starts: Floats
    ends: Floats
    unloads_end: Floats
    spare_kwh: Floats  # the least that any battery has above its reserve


class Totals(NamedTuple):
    """What has been achieved when the shift ends. A column a replay."""

    tonnes: Floats
    cost: Floats
    wait_min: Floats
    co2_kg: Floats
    overrun_min: Floats
    spare_kwh: Floats
    dump_t: Floats  # a row a dump


def is_on_target(scenario: Scenario, dump_t: Floats, spare_kwh: Floats) -> Bools:
    """For each replay, whether every dump got its min_t and every battery kept its reserve."""
    has_enough = dump_t >= column(scenario.dumps, "min_t")[:, None] - NOISE
    return np.asarray(has_enough.all(axis=0) & (spare_kwh >= 0))


class Replay:
    """A schedule that trucks can drive, ready for any number of shifts."""

    def __init__(self, scenario: Scenario, activities: Iterable[Activity]) -> None:
        self.scenario, self.mine = scenario, lay_out(scenario)
        self.tasks, stations = Tasks(scenario, activities), _stations(scenario, self.mine)
        chargers = {
            scenario.chargers[row].name: at for at, row in enumerate(self.mine.charger_rows)
        }
        self.mine, downtime = _with_trucks_downtime(scenario, self.mine)
        rows = []
        for row, _, not_before, minutes, *_ in self.tasks.all:
            name = row.slot if row.activity == "load" else row.origin
            station, own = (
                stations.get((row.activity, name), _NO_STATION),
                downtime.get((row.type, row.truck), (0, 0)),
            )
            charger = chargers[name] if row.activity == "charge" else NONE
            rows.append((station, charger, own, not_before, minutes, 0))
        self._table = np.array(rows, _TASK)
        self._table["is_last"][self.tasks.last] = True
        self.most_at_once = max(_TASKS_AT_ONCE // len(rows), 1)
        self._unloads = self.tasks.are("unload")
        places = np.array([task.row.origin for task in self.tasks.all])[self._unloads]
        self._unloads_at = [places == dump.name for dump in scenario.dumps]
        self._payload_t = column(scenario.trucks, "payload_t")[self.tasks.types[self._unloads]]

    def batches(self, noise: Noise, replays: int, rng: np.random.Generator) -> Iterator[Totals]:
        batch = self.most_at_once
        for finished in range(0, replays, batch):
            luck = FreshLuck(min(batch, replays - finished), rng)
            yield self.totals(draw(self.tasks, noise, luck))

    def starts(self, minutes: Floats) -> Floats:
        """When each task starts, if they take so long. A row a task and a column a replay."""
        by_replay, first = np.ascontiguousarray(minutes.T), self.tasks.first
        starts, free_at = np.empty_like(by_replay), np.empty(len(self.mine.servers))
        scratch = np.empty_like(first), free_at, np.empty(4 * len(first), np.int64)
        _drive(self.mine, self._table, first, by_replay, starts, *scratch)
        return np.ascontiguousarray(starts.T)

    def surcharges(self, starts: Floats, draws: Draws) -> Floats:
        """What the tariffs add in each replay."""
        money = np.zeros(starts.shape[1])
        if len(self.mine.tariffs):
            _add_surcharges(self.mine, self._table, starts, draws.minutes, draws.charged_kwh, money)
        return money

    def drive(self, draws: Draws) -> Shifts:
        minutes = draws.minutes + draws.repair_min
        starts, shift_min = self.starts(minutes), self.scenario.shift_min
        ends = starts + minutes
        begun = (ends <= shift_min + DRIFT_MIN) | (starts < shift_min)
        begun[self.tasks.first] = True  # so that the battery of a truck that only queued is seen
        spare_kwh = draws.spare_kwh.min(axis=0, where=begun, initial=inf)
        return Shifts(starts, ends, ends[self._unloads], spare_kwh)

    def dump_t(self, unloads_end: Floats, by_min: float) -> Floats:
        """What each dump has had by then: a row a dump and a column a replay."""
        tonnes = self._payload_t[:, None] * (unloads_end <= by_min + DRIFT_MIN)
        return np.array([tonnes[own].sum(axis=0) for own in self._unloads_at])

    def totals(self, draws: Draws) -> Totals:
        tasks, shift_min = self.tasks, self.scenario.shift_min
        starts, ends, unloads_end, spare_kwh = self.drive(draws)
        done, dump_t = ends <= shift_min + DRIFT_MIN, self.dump_t(unloads_end, shift_min)
        spans = np.minimum(ends[tasks.last], shift_min) - column(tasks.trucks, "start_min")[:, None]
        works = tasks.are(*DRIVES, "load", "unload", "break")
        working = np.clip(shift_min - starts, 0, draws.minutes)[works]

        def figure(name: str) -> Floats:
            rate = self.mine.rates[name][tasks.types, None]
            driving = done * priced(rate, kwh=draws.kwh, litre=draws.litres, km=tasks.km[:, None])
            paid = priced(rate[tasks.last], minute=spans, truck=1)
            return np.asarray(driving.sum(axis=0) + paid.sum(axis=0))

        return Totals(
            tonnes=dump_t.sum(axis=0),
            cost=figure("cost") + self.surcharges(starts, draws),
            wait_min=np.maximum(spans.sum(axis=0) - working.sum(axis=0), 0),
            co2_kg=figure("co2_kg"),
            overrun_min=np.where(done.all(axis=0), 0, ends.max(axis=0) - shift_min),
            spare_kwh=spare_kwh,
            dump_t=dump_t,
        )


def _stations(scenario: Scenario, mine: Mine) -> dict[tuple[str, str], tuple[int, int, bool]]:
    """By activity and name. A driver keeps to the listed shovel, so each is a station alone."""
    fields, windows = list(STATION.names or ()), mine.servers.tolist()
    stations = {
        ("load", scenario.shovels[row].name): (server, server + 1, np.ptp(windows[server]) > 0)
        for server, row in enumerate(mine.shovel_rows)
    }
    for dump, station in zip(scenario.dumps, mine.dumps[fields].tolist(), strict=True):
        stations["unload", dump.name] = station
    for row, station in zip(mine.charger_rows, mine.chargers[fields].tolist(), strict=True):
        stations["charge", scenario.chargers[row].name] = station
    return stations


def _with_trucks_downtime(
    scenario: Scenario, mine: Mine
) -> tuple[Mine, dict[tuple[str, str], tuple[int, int]]]:
    """And its rows, by type and truck. The search's own may be longer, to keep clear of a break."""
    windows, rows = mine.downtime.tolist(), {}
    names = unit_names([vars(truck) for truck in scenario.trucks])
    for model, own_names, downtime in zip(
        scenario.trucks, names, truck_downtime(scenario), strict=True
    ):
        for name, own in zip(own_names, downtime, strict=True):
            rows[model.name, name] = len(windows), len(windows) + len(own)
            windows += own
    mine = mine._replace(downtime=np.array(windows, mine.downtime.dtype))
    return with_timed_rules(mine, has_them=False), rows  # so that it is compiled once


@entry_point
def _add_surcharges(
    mine: Mine, tasks: Table, starts: Floats, minutes: Floats, kwh: Floats, money: Floats
) -> None:
    for row in range(len(tasks)):
        for replay in range(len(money) if tasks[row].charger != NONE else 0):
            charger, at = mine.chargers[tasks[row].charger], (row, replay)
            if starts[at] < mine.shift_min:
                money[replay] += surcharge(mine, charger, starts[at], minutes[at], kwh[at])


@entry_point
def _drive(
    tables: Mine,
    tasks: Table,
    first: Ints,
    minutes: Floats,
    starts: Floats,
    next_task: Ints,
    free_at: Floats,
    events: Ints,
) -> None:
    """Fills `starts`. A truck's next task holds the time that it is ready, until its turn comes."""
    mine, events = by_reference(tables), events[: event_queue.size_for(len(first))]
    for replay in range(len(minutes)):
        event_queue.clear(events)
        for server in range(len(free_at)):
            free_at[server] = 0.0
        for truck in range(len(first)):
            row = next_task[truck] = first[truck]
            starts[replay, row] = tasks[row].not_before
            event_queue.book(events, truck, max(tasks[row].not_before, 0.0))
        while not event_queue.is_empty(events):
            truck = event_queue.next_truck(events)
            row = next_task[truck]
            ready = _put_off_until(mine, tasks[row], free_at, starts[replay, row])
            if ready > starts[replay, row]:
                starts[replay, row] = ready
                event_queue.book(events, truck, min(ready, event_queue.NEVER - 1))
                continue
            start = _serve(mine, tasks[row], free_at, ready, minutes[replay, row])
            starts[replay, row], next_task[truck] = start, row + 1
            if tasks[row].is_last:
                event_queue.cancel(events, truck)
            else:
                ready = max(start + minutes[replay, row], tasks[row + 1].not_before)
                starts[replay, row + 1] = ready
                event_queue.book(events, truck, min(ready, event_queue.NEVER - 1))


@compiled
def _put_off_until(mine: Mine, task: Row, free_at: Floats, ready: float) -> float:
    """For its own downtime or a full grid, by more than rounding in the schedule's times."""
    start = max(ready, first_free(task.station, free_at)[1]) if task.station.end_server else ready
    later = after_downtime(mine, task.own, start, task.planned_min - DRIFT_MIN)
    if task.charger != NONE and later <= start + DRIFT_MIN:
        later = after_grid_frees(mine, mine.chargers[task.charger], free_at, start + DRIFT_MIN)
    return later if later > start + DRIFT_MIN else ready


@compiled
def _serve(mine: Mine, task: Row, free_at: Floats, ready: float, minutes: float) -> float:
    """Books a server, if the task needs one, and returns when it starts."""
    if task.station.end_server == 0:
        return max(ready, 0.0)
    server, free = first_free(task.station, free_at)
    # Nobody knows how long a task will take before it starts, so its planned length counts.
    _, start = first_opening(mine, task.station, free_at, ready, task.planned_min - DRIFT_MIN)
    if start <= max(ready, free) + DRIFT_MIN:  # no more than rounding in the schedule's times
        start = max(ready, free)
    free_at[server] = start + minutes
    return start
