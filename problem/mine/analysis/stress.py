"""How a schedule fares in many noisy shifts, summed up."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from problem.arrays import Floats
from problem.errors import InputError
from problem.mine.evaluation.noise import Noise
from problem.mine.scenario import Scenario
from problem.mine.schedule import Activity
from problem.mine.verifier import verify
from problem.mine.verifier.tolerances import NOISE

_KPIS = ("tonnes", "cost", "wait_min", "co2_kg")
_MOST_REPLAYS = 100_000
_DECIMALS = 6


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
    on_target: float = 0.0  # the chance that no dump is short and no battery under its reserve


def stress(
    scenario: Scenario,
    activities: Sequence[Activity],
    *,
    replays: int,
    seed: int,
    noise: Noise | None = None,
) -> Outlook:
    """How a schedule fares in noisy shifts. It may miss limits, but break no other rule.

    Returns the planned figures and their spread over `replays` shifts, drawn from `seed`. The
    `noise` is by default the scenario's.
    """
    from problem.mine.evaluation.replay import Replay, Totals, is_on_target  # which loads numba

    _check(scenario, activities, replays, seed)
    noise = noise or Noise.of(scenario)
    replay, rng = Replay(scenario, activities), np.random.default_rng(seed)
    noisy = Totals(*map(np.hstack, zip(*replay.batches(noise, replays, rng), strict=True)))
    [planned] = replay.batches(Noise.none(), 1, rng)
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
        on_target=float(is_on_target(scenario, noisy.dump_t, noisy.spare_kwh).mean()),
    )


def _check(scenario: Scenario, activities: Sequence[Activity], replays: int, seed: int) -> None:
    if not 1 <= replays <= _MOST_REPLAYS:
        raise InputError(f"replays {replays} must be from 1 to {_MOST_REPLAYS:,}")
    if seed < 0:
        raise InputError(f"seed {seed} must be 0 or more")
    for violation in verify(scenario, activities).violations:
        if violation.truck is not None or violation.rule == "no_loads":
            raise InputError(f"the schedule cannot be replayed: {violation}")


def _spread(planned: Floats, values: Floats) -> Spread:
    figures = np.append(planned, np.percentile(values, [10, 50, 90], method="inverted_cdf"))
    return Spread(*(figures.round(_DECIMALS) + 0.0).tolist())
