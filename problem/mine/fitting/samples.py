"""What a shift measured of one quantity, without the figures that cannot be right."""

from collections import Counter
from collections.abc import Callable, Iterable
from math import isnan, sqrt
from statistics import fmean, median

from problem.mine.fitting.cycles import Cycle, Key, Notes, grouped

WILD = 5  # times above or below the median of its like


def sound_values(
    cycles: Iterable[Cycle],
    field: str,
    like: Callable[[Cycle], Key],
    notes: Notes | None = None,
    what: str = "",
) -> dict[Key, list[float]]:
    """By group, for the groups that have any. `notes` get the count of the others."""
    sound, faults, count = {}, Counter[str](), 0
    for key, members in grouped(cycles, like).items():
        values = [getattr(cycle, field) for cycle in members]
        usual = median([value for value in values if value > 0] or [0])
        found = [_fault(value, usual) for value in values]
        if kept := [value for value, fault in zip(values, found, strict=True) if not fault]:
            sound[key] = kept
        faults.update(filter(None, found))
        count += len(values)
    if notes and sound and faults:
        kinds = ", ".join(f"{times:,} {fault}" for fault, times in faults.most_common())
        notes.repairs.append(f"{faults.total():,} of {count:,} {what} are replaced: {kinds}.")
    return sound


def _fault(value: float, usual: float) -> str:
    if isnan(value):
        return "missing or unreadable"
    if value <= 0:
        return "negative" if value else "zero"
    return "far too high" if value > usual * WILD else "far too low" if value < usual / WILD else ""


def overall_mean(groups: dict[Key, list[float]]) -> float:
    return fmean(value for values in groups.values() for value in values)


def spread(*groups: list[float]) -> float | None:
    """The one cv that gives these groups, about their own means, the variance that they have."""
    squares = scale = 0.0
    for values in groups:
        mean = fmean(values)
        squares += sum((value - mean) ** 2 for value in values)
        scale += (len(values) - 1) * mean**2
    return sqrt(squares / scale) if scale else None
