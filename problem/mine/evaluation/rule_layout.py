"""Lays out the tables of blends, breaks, tariffs and single trucks."""

from itertools import permutations
from math import inf

import numpy as np

from problem.arrays import Floats
from problem.mine.evaluation.tables import BLEND, BREAK, TARIFF, UNIT
from problem.mine.records import Table, table
from problem.mine.rules import grade_limits, truck_downtime
from problem.mine.scenario import Scenario

Windows = list[tuple[float, float]]

_GOLDEN_STEP = 0.6180339887  # any run of its multiples is spread evenly
_STAGGERED_SHARE = 0.85  # of a break's window; a truck takes it at its next stop after that time


def grades_off_target(scenario: Scenario) -> Floats:
    elements = _elements(scenario)
    grades = np.array([[face.grade.get(e, 0) for e in elements] for face in scenario.faces], float)
    targets = np.array([[dump.grade_target.get(e, 0) for e in elements] for dump in scenario.dumps])
    return np.asarray(grades[:, None, :] - targets[None, :, :])


def lay_out_blends(scenario: Scenario, lanes: Table, off_target: Floats) -> Table:
    elements = _elements(scenario)
    blends = np.zeros((len(scenario.dumps), len(elements)), BLEND)
    for row, dump in enumerate(scenario.dumps):
        own, limits = lanes[lanes["dump"] == row], grade_limits(dump)
        for column, element in enumerate(elements):
            target, (least, most) = (
                dump.grade_target.get(element, 0),
                limits.get(element, (-inf, inf)),
            )
            room = np.array([most - target, target - least])
            over = np.outer([1, -1], off_target[own["face"], row, column]) - room[:, None]
            typical = np.abs(np.nan_to_num(over, neginf=0)) @ own["payload_t"] / max(len(own), 1)
            blends[row, column] = element in dump.grade_target, room, 1 / np.maximum(typical, 1e-3)
    return blends


def lay_out_breaks(scenario: Scenario) -> Table:
    """In the order in which they are taken. No span covers a window that ends after the shift."""
    rows = [vars(own) | {"row": row} for row, own in enumerate(scenario.breaks)]
    breaks = table(BREAK, [own for own in rows if own["latest_min"] <= scenario.shift_min])
    for own, other in permutations(breaks, 2):
        cannot_follow = other["earliest_min"] + other["minutes"] > own["latest_min"]
        in_time = other["latest_min"] - own["minutes"]
        if cannot_follow and own["earliest_min"] <= in_time:
            own["latest_min"] = min(own["latest_min"], in_time)
    return np.sort(breaks, order=["latest_min", "earliest_min"])


def lay_out_tariffs(scenario: Scenario) -> Table:
    base = scenario.prices.electricity_per_kwh
    rows = [
        (own.start_min, own.end_min, own.electricity_per_kwh - base) for own in scenario.tariffs
    ]
    return np.array(rows, TARIFF)


def lay_out_units(scenario: Scenario, windows: Windows) -> Table:
    """Adds their downtime to the windows."""
    rows = []
    for trucks in truck_downtime(scenario):
        stopped = [_stopped(scenario, own) for own in trucks]
        for number in np.argsort([_lost_min(scenario, own) for own in stopped], kind="stable"):
            rows.append(((len(windows), len(windows) + len(stopped[number])), number + 1, inf))
            windows += stopped[number]
    units, breaks = np.array(rows, UNIT), lay_out_breaks(scenario)
    shares = np.arange(len(units))[:, None] * _GOLDEN_STEP % 1 * _STAGGERED_SHARE
    widths = breaks["latest_min"] - breaks["earliest_min"]
    units["break_at"][:, : len(breaks)] = breaks["earliest_min"] + shares * widths
    return units


def _stopped(scenario: Scenario, downtime: Windows) -> Windows:
    """Joined where they overlap. A truck that one keeps from a break works on one side of it."""
    joined: Windows = []
    for start, end in downtime:
        if joined and start <= joined[-1][1]:
            start, end = joined[-1][0], max(end, joined.pop()[1])
        joined.append((start, end))
    for own in scenario.breaks:
        for start, end in joined:
            blocks_it = start < own.earliest_min + own.minutes and own.latest_min < end
            if blocks_it and start > 0 and end < scenario.shift_min:
                is_early = start < scenario.shift_min - end
                side = (
                    (0.0, end) if is_early else (min(start, own.earliest_min), scenario.shift_min)
                )
                return _stopped(scenario, sorted([*joined, side]))
    return joined


def _lost_min(scenario: Scenario, windows: Windows) -> float:
    return sum(max(min(end, scenario.shift_min) - start, 0) for start, end in windows)


def _elements(scenario: Scenario) -> list[str]:
    return sorted({e for dump in scenario.dumps for e in (*dump.grade_target, *grade_limits(dump))})
