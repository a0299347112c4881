"""Trying plans on the same noisy shifts, quickly, and only for as long as the answer is open."""

from collections.abc import Iterator
from functools import lru_cache
from math import ceil, sqrt

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy.special import ndtri

from problem.arrays import Floats, Ints
from problem.mine.evaluation.noise import Noise, draw, lognormal
from problem.mine.evaluation.replay import Replay, Shifts, is_on_target
from problem.mine.evaluation.schedule_builder import spell_out
from problem.mine.scenario import Scenario
from problem.mine.solution import Solution

SEARCH, REPORT = range(2)  # two streams of shifts from one seed
_POOL = 2**17
_AT_ONCE = 256  # replays, so that their arrays stay in the processor's cache
_REPLAYS, _FEWEST_REPLAYS, _TASKS_REPLAYED = 2048, 256, 6_000_000
_MISSES_TO_SEE = 10  # that a plan right at the confidence would have, at the least
# In standard errors: what settles the answer early, and the margin for having picked the luckiest.
_SURELY_HOLDS, _SURELY_FAILS, _MARGIN = 2.5, 0.5, 1.25
_SETUP_US, _BATCH_US, _REPLAY_US = 22.0, 5.0, 0.09  # nominal, for each task


class Trial:
    """One plan. A truck's nth task meets the same luck in every plan's nth replay."""

    def __init__(self, scenario: Scenario, solution: Solution, seed: int, stream: int) -> None:
        self.replay = Replay(scenario, spell_out(scenario, solution))
        self._scenario, self._seed = scenario, (seed, stream)
        self._tasks = len(self.replay.tasks.all)
        self.work_us = _SETUP_US * self._tasks

    def shifts(self) -> Iterator[Shifts]:
        """Batch after batch, without end."""
        tasks, noise = self.replay.tasks, Noise.of(self._scenario)
        lengths, size = tasks.last + 1 - tasks.first, min(_AT_ONCE, self.replay.most_at_once)
        keys = [np.random.default_rng([*self._seed, truck]) for truck in range(len(lengths))]
        places = np.vstack(
            [key.integers(_POOL, size=(n, 3)) for key, n in zip(keys, lengths, strict=True)]
        )
        while True:
            self.work_us += (_BATCH_US + _REPLAY_US * size) * self._tasks
            yield self.replay.drive(draw(tasks, noise, _SharedLuck(self._seed, places, size)))
            places = (places + size) % _POOL

    def chance(self, confidence: float, stops_early: bool) -> tuple[float, float]:
        """The share of replays that are on target, and the share that would pass for sure."""
        wanted = min(max(_TASKS_REPLAYED // self._tasks, _FEWEST_REPLAYS), _REPLAYS)
        wanted = max(wanted, ceil(_MISSES_TO_SEE / (1 - confidence)))
        deviation, held, replays = sqrt(confidence * (1 - confidence)), 0, 0
        passing = confidence + _MARGIN * deviation / sqrt(wanted)
        for shifts in self.shifts():
            dump_t = self.replay.dump_t(shifts.unloads_end, self._scenario.shift_min)
            held += int(is_on_target(self._scenario, dump_t, shifts.spare_kwh).sum())
            replays += len(shifts.spare_kwh)
            errors = (held / replays - confidence) * sqrt(replays) / deviation
            if replays >= wanted or (stops_early and not -_SURELY_FAILS < errors < _SURELY_HOLDS):
                break
        return held / replays, passing


class _SharedLuck:
    """Each task reads on from places of its own in pools that were drawn once.

    That is some ten times as quick as drawing afresh.
    """

    def __init__(self, seed: tuple[int, int], places: Ints, replays: int) -> None:
        self._seed, self._replays, self._places = seed, replays, iter(places.T)

    def factors(self, cv: Floats) -> Floats:
        places, factors = next(self._places), np.ones((len(cv), self._replays))
        for value in np.unique(cv[cv > 0]).tolist():
            factors[cv == value] = self._read(value, places[cv == value])
        return factors

    def repair_min(self, breakdowns: Floats, mean_min: float) -> Floats:
        """The pool says when a first breakdown would come. Few do, and only they need more."""
        places, minutes = next(self._places), np.zeros(breakdowns.shape)
        after_first = breakdowns - self._read(None, places)
        rows, replays = np.nonzero(after_first > 0)
        rng = np.random.default_rng([*self._seed, int(places[0])])
        minutes[rows, replays] = rng.gamma(1 + rng.poisson(after_first[rows, replays]), mean_min)
        return minutes

    def _read(self, cv: float | None, places: Ints) -> Floats:
        return np.asarray(sliding_window_view(_pool(self._seed, cv), self._replays)[places])


@lru_cache(maxsize=8)
def _pool(seed: tuple[int, int], cv: float | None) -> Floats:
    """Lognormal with that cv, or else exponential. Even quantiles, so that it has no bias."""
    shares = (np.random.default_rng(seed).permutation(_POOL) + 0.5) / _POOL
    values = -np.log(shares) if cv is None else lognormal(cv, ndtri(shares))
    return np.append(values, values[:_AT_ONCE])
