"""Many replays, summed up."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from problem.arrays import Floats
from problem.errors import InputError
from problem.mine.scenario import Scenario
from problem.mine.schedule import Activity
from problem.mine.stress.draws import draw
from problem.mine.stress.noise import Noise
from problem.mine.stress.outcomes import Outcomes, tally
from problem.mine.stress.queues import Queues
from problem.mine.stress.tasks import Work
from problem.mine.verifier import verify
from problem.mine.verifier.tolerances import NOISE

_KPIS = ("tonnes", "cost", "wait_min", "co2_kg")
_MOST_REPLAYS = 100_000
_TASKS_AT_ONCE = 2_000_000  # over a batch of replays, to keep memory flat
_DECIMALS = 6
_USUAL_NOISE = Noise()


@dataclass(frozen=True)
class Spread:
    """A tenth of the replays come out at or below `p10`, and a tenth at or above `p90`."""

    planned: float
    p10: float
    p50: float
    p90: float


@dataclass(frozen=True)
class DumpOutlook:
    min_t: float
    tonnes: Spread
    chance_below_min: float


@dataclass(frozen=True)
class Outlook:
    replays: int
    seed: int
    noise: Noise
    kpis: dict[str, Spread]  # tonnes, cost, wait_min and co2_kg, at the end of the shift
    overrun_min: Spread  # how long past the shift it would take to finish every trip
    dumps: dict[str, DumpOutlook]
    chance_below_reserve: float  # that any truck goes under, at any time
    spare_kwh: Spread | None  # the least that any battery has above its reserve, if there is one


def stress(
    scenario: Scenario,
    activities: Sequence[Activity],
    *,
    replays: int,
    seed: int,
    noise: Noise = _USUAL_NOISE,
) -> Outlook:
    """How a schedule fares in noisy shifts. It may miss limits, but break no other rule."""
    _check(scenario, activities, replays, seed)
    work, rng = Work(scenario, activities), np.random.default_rng(seed)
    noisy = Outcomes(
        *map(np.hstack, zip(*_replay(scenario, work, noise, replays, rng), strict=True))
    )
    [planned] = _replay(scenario, work, Noise.none(), 1, rng)
    dumps = {
        dump.name: DumpOutlook(
            dump.min_t, _spread(planned_t, tonnes), float(np.mean(tonnes < dump.min_t - NOISE))
        )
        for dump, planned_t, tonnes in zip(
            scenario.dumps, planned.dump_t, noisy.dump_t, strict=True
        )
    }
    has_batteries = np.isfinite(planned.spare_kwh).all()
    return Outlook(
        replays=replays,
        seed=seed,
        noise=noise,
        kpis={kpi: _spread(getattr(planned, kpi), getattr(noisy, kpi)) for kpi in _KPIS},
        overrun_min=_spread(planned.overrun_min, noisy.overrun_min),
        dumps=dumps,
        chance_below_reserve=float(np.mean(noisy.spare_kwh < 0)),
        spare_kwh=_spread(planned.spare_kwh, noisy.spare_kwh) if has_batteries else None,
    )


def _check(scenario: Scenario, activities: Sequence[Activity], replays: int, seed: int) -> None:
    if not 1 <= replays <= _MOST_REPLAYS:
        raise InputError(f"replays {replays} must be from 1 to {_MOST_REPLAYS:,}")
    if seed < 0:
        raise InputError(f"seed {seed} must be 0 or more")
    for violation in verify(scenario, activities).violations:
        if violation.truck is not None or violation.rule == "no_loads":
            raise InputError(f"the schedule cannot be replayed: {violation}")


def _replay(
    scenario: Scenario, work: Work, noise: Noise, replays: int, rng: np.random.Generator
) -> Iterator[Outcomes]:
    queues, batch = Queues(scenario, work), max(_TASKS_AT_ONCE // len(work.tasks), 1)
    for finished in range(0, replays, batch):
        draws = draw(work, noise, min(batch, replays - finished), rng)
        yield tally(scenario, work, draws, queues.starts(draws.minutes + draws.repair_min))


def _spread(planned: Floats, values: Floats) -> Spread:
    figures = np.append(planned, np.percentile(values, [10, 50, 90], method="inverted_cdf"))
    return Spread(*(figures.round(_DECIMALS) + 0.0).tolist())
