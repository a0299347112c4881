"""The shift, cut wherever the price of electricity changes."""

from itertools import pairwise
from typing import NamedTuple

from problem.mine.relaxation.windows import Window, gaps
from problem.mine.scenario import Scenario

MOST_PERIODS = 12


class Period(NamedTuple):
    window: Window
    surcharge: float  # on a kWh; below 0 where the tariff is under the base price


def price_periods(scenario: Scenario) -> list[Period]:
    """In order. Of too many, the most alike are joined at the lower price."""
    shift, base = Window(0, scenario.shift_min), scenario.prices.electricity_per_kwh
    periods = [
        Period(window, tariff.electricity_per_kwh - base)
        for tariff in scenario.tariffs
        if (window := Window(tariff.start_min, tariff.end_min).within(shift)).minutes
    ]
    periods += [Period(window, 0) for window in gaps([own.window for own in periods], shift)]
    periods.sort()
    losses = [_loss(*pair) for pair in pairwise(periods)]
    while losses and (len(periods) > MOST_PERIODS or min(losses) == 0):
        at = losses.index(min(losses))
        first, second = periods[at : at + 2]
        window = Window(first.window.start_min, second.window.end_min)
        periods[at : at + 2] = [Period(window, min(first.surcharge, second.surcharge))]
        before = max(at - 1, 0)
        losses[before : at + 2] = [_loss(*pair) for pair in pairwise(periods[before : at + 2])]
    return periods


def tempting_windows(periods: list[Period]) -> list[Window]:
    """Where trucks would charge more if they could: from a fall in the price to a later rise."""
    shift = Window(periods[0].window.start_min, periods[-1].window.end_min)
    steps = [
        (new.window.start_min, new.surcharge - old.surcharge) for old, new in pairwise(periods)
    ]
    starts = [shift.start_min, *(minute for minute, step in steps if step < 0)]
    ends = [*(minute for minute, step in steps if step > 0), shift.end_min]
    windows = (Window(start, end) for start in starts for end in ends if start < end)
    return [window for window in windows if window != shift]


def _loss(first: Period, second: Period) -> float:
    """By how much joining them understates the price, over time."""
    cheaper, dearer = sorted([first, second], key=lambda period: period.surcharge)
    return (dearer.surcharge - cheaper.surcharge) * dearer.window.minutes
