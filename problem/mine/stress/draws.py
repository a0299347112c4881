"""What chance makes of each task. None of it depends on the queues."""

from math import inf
from typing import NamedTuple

import numpy as np

from problem.arrays import Floats
from problem.mine.schedule import DRIVES
from problem.mine.stress.noise import Noise
from problem.mine.stress.tasks import Truck, Work
from problem.mine.verifier.battery import Battery

_MINUTES_IN_100_HOURS = 6000


class Draws(NamedTuple):
    minutes: Floats
    repair_min: Floats  # on top of `minutes`
    litres: Floats
    kwh: Floats
    spare_kwh: Floats  # above the reserve at the task's end; infinite without a battery


def draw(work: Work, noise: Noise, replays: int, rng: np.random.Generator) -> Draws:
    drives = work.are(*DRIVES)
    time_cv = np.select([drives, work.are("load", "unload")], [noise.travel_cv, noise.load_cv])
    minutes = work.minutes[:, None] * _factors(time_cv, replays, rng)
    energy_factors = _factors(np.where(drives, noise.energy_cv, 0), replays, rng)
    rates = noise.truck_breakdowns * drives + noise.shovel_breakdowns * work.are("load")
    breakdowns = rng.poisson(rates[:, None] * minutes / _MINUTES_IN_100_HOURS)
    draws = Draws(
        minutes=minutes,
        repair_min=rng.gamma(breakdowns, noise.repair_min),  # a sum of exponential repairs
        litres=work.column("litres")[:, None] * energy_factors,
        kwh=work.column("kwh")[:, None] * energy_factors,
        spare_kwh=np.full_like(minutes, inf),
    )
    for truck in work.trucks:
        if battery := Battery.of(truck.type):
            _follow_battery(work, truck, battery, draws)
    return draws


def _factors(cv: Floats, replays: int, rng: np.random.Generator) -> Floats:
    """Lognormal, with a mean of 1."""
    sigma = np.sqrt(np.log1p(cv**2))[:, None]
    return np.asarray(np.exp(sigma * rng.standard_normal((len(cv), replays)) - sigma**2 / 2))


def _follow_battery(work: Work, truck: Truck, battery: Battery, draws: Draws) -> None:
    """Stop regeneration at full, and make each charge last until the planned level is reached."""
    level = np.full(draws.kwh.shape[1], battery.kwh, float)
    for index in truck.tasks:
        task = work.tasks[index]
        if task.kwh:
            draws.kwh[index] = np.maximum(draws.kwh[index], level - battery.full_kwh)
            level -= draws.kwh[index]
        elif task.kwh_per_min:
            lacking = np.maximum(task.charge_to_kwh - level, 0)
            draws.minutes[index] = lacking / task.kwh_per_min
            level += lacking
        draws.spare_kwh[index] = level - truck.floor_kwh
