"""How well `fit` describes each shift of a log, and what a plan saves on it.

python -m benchmarks.fitted_log LOG COLUMNS [GENERATIONS]
"""

import sys
import time
from collections.abc import Sequence
from pathlib import Path
from statistics import fmean
from tempfile import TemporaryDirectory

import pitwolf
from benchmarks.synthetic_log import synthetic_log, write_log
from benchmarks.tables import table
from problem.mine.fitting.as_run import WORK, drive, minutes_of
from problem.mine.fitting.columns import columns_of, read_columns
from problem.mine.fitting.cycles import Notes, total_min
from problem.mine.fitting.fitted import fit_shift
from problem.mine.fitting.guessing import is_like_a_heading
from problem.mine.fitting.log_reader import read_cycles
from problem.mine.fitting.log_table import LogTable
from problem.mine.fitting.shifts import Shifts, split_into_shifts
from problem.mine.fitting.stops import AsRun
from problem.mine.scenario import Road, Scenario
from problem.mine.schedule import Activity

GENERATIONS, SEED = 200, 1
LARGE_LOG = {"shifts": 450, "trucks": 12}


def in_cycles_h(rows: Sequence[Activity]) -> float:
    return minutes_of(rows, *WORK, "wait") / 60


def change(new: float, old: float) -> str:
    return f"{new / old - 1:+.1%}"


def with_times_of(before: Scenario, today: Scenario) -> Scenario:
    """Today's places and distances, at the earlier shift's times.

    A road, shovel or dump that is new gets that shift's speeds or average.
    """
    shovels = {own.name: own.load_min for own in before.shovels if own.load_min}
    dumps = {own.name: own.unload_min for own in before.dumps}
    roads = {(own.face, own.dump): own for own in before.roads}
    speeds = before.trucks[0].model_dump(include={"loaded_kmh", "empty_kmh"})

    def timed(road: Road) -> Road:
        old = roads.get((road.face, road.dump))
        haul_min = old.haul_min if old and old.haul_min != before.shift_min else None
        times = {"haul_min": haul_min, "return_min": old.return_min if old else None}
        return road.model_copy(update=times)

    return pitwolf.vary(
        today,
        roads=list(map(timed, today.roads)),
        trucks={own.name: speeds for own in today.trucks},
        shovels={
            own.name: {"load_min": shovels.get(own.name, fmean(shovels.values()))}
            for own in today.shovels
            if own.load_min
        },
        dumps={
            own.name: {"unload_min": dumps.get(own.name, fmean(dumps.values()))}
            for own in today.dumps
        },
    )


def errors(shifts: Shifts, shift: str, as_run: AsRun) -> list[str]:
    """Against the log's own figures, with no row left out and none repaired."""
    cycles = shifts[shift]
    logged_h = sum(cycle.minutes for cycle in cycles) / 60
    queued_h = total_min(cycle.queue_min for cycle in cycles) / 60
    foreseen = ""
    if earlier := list(shifts)[: list(shifts).index(shift)]:
        before = fit_shift({name: shifts[name] for name in earlier}, earlier[-1], "", Notes())
        rows = drive(with_times_of(before.scenario, as_run.scenario), as_run.routes).values()
        foreseen = change(sum(map(in_cycles_h, rows)), logged_h)
    return [
        *(shift, str(len(cycles)), f"{logged_h:.0f}", f"{queued_h:.0f}"),
        change(in_cycles_h(as_run.schedule), logged_h),
        change(minutes_of(as_run.schedule, *WORK) / 60, logged_h - queued_h),
        foreseen,
        f"{len(as_run.routes) * as_run.scenario.shift_min / 60 - logged_h:.0f}",
        f"{minutes_of(as_run.schedule, 'maintenance') / 60:.0f}",
    ]


def savings(shift: str, as_run: AsRun, generations: int) -> list[str]:
    mine = as_run.scenario
    plan = pitwolf.run(mine, generations=generations, seed=SEED, actors=0).plan(weight={"cost": 1})
    old, new = (pitwolf.verify(mine, rows) for rows in (as_run.schedule, plan.schedule))
    if not (old.valid and new.valid):
        raise SystemExit(f"shift {shift}: {[*old.violations, *new.violations][0]}")
    return [
        shift,
        f"{old.kpis['km']:,.0f}",
        *(change(new.kpis[kpi], old.kpis[kpi]) for kpi in ("km", "cost", "tonne_km")),
        change(in_cycles_h(plan.schedule), in_cycles_h(as_run.schedule)),
        f"{old.kpis['trucks']:.0f} to {new.kpis['trucks']:.0f}",
    ]


def time_a_large_log() -> str:
    rows = synthetic_log(**LARGE_LOG)
    with TemporaryDirectory() as folder:
        write_log(rows, log := Path(folder, "log.csv"))
        started = time.process_time()
        pitwolf.fit(log, out=Path(folder, "mine.toml"))
        return f"{len(rows):,} cycles are fitted in {time.process_time() - started:.1f} CPU s."


def main(log: str, columns: str, generations: int | str = GENERATIONS) -> None:
    found = columns_of(read_columns(Path(columns)), columns)
    cycles = read_cycles(LogTable(Path(log), is_like_a_heading), found, Notes())
    shifts = split_into_shifts(cycles, Notes())
    fitted = {shift: fit_shift(shifts, shift, shift, Notes()) for shift in shifts}
    header = ["shift", "cycles", "logged h", "in queues", "replay", "less queues", "shift before"]
    header += ["unexplained h", "in stops"]
    print(table(header, (errors(shifts, *each) for each in fitted.items())), end="\n\n")
    print(time_a_large_log(), end="\n\n", flush=True)
    header = ["shift", "km as run", "km", "cost", "tonne_km", "hours in cycles", "trucks"]
    print(table(header, (savings(*each, int(generations)) for each in fitted.items())))


if __name__ == "__main__":
    main(*sys.argv[1:])
