"""Each truck's cycles in a shift, as one after another."""

from math import isnan, nan

from problem.mine.fitting.cycles import Cycle, Notes, grouped


def without_doubles(cycles: list[Cycle], notes: Notes) -> list[Cycle]:
    """Of a truck's cycles that start together, the longest is kept."""
    if isnan(cycles[0].start):
        return cycles
    together = grouped(cycles, lambda cycle: (cycle.truck, cycle.start)).values()
    kept = [max(own, key=lambda cycle: cycle.minutes) for own in together]
    doubles = {cycle.row for cycle in cycles} - {cycle.row for cycle in kept}
    notes.leave_out(doubles, "another row has the same truck at the same time")
    return kept


def linked(cycles: list[Cycle]) -> list[Cycle]:
    """With the dump that each came from. A truck's first may have come from anywhere.

    A log with no empty drives may start each cycle at the shovel. They are then the gaps.
    """
    lasts: dict[str, Cycle] = {}
    joined, gaps = [], []
    for cycle in cycles:
        last = lasts.get(cycle.truck)
        came_from = (cycle.previous_dump or last.dump) if last else ""
        is_right = came_from == cycle.previous_dump
        joined.append(cycle if is_right else cycle._replace(previous_dump=came_from))
        gaps.append(cycle.start - last.end if last else nan)
        lasts[cycle.truck] = cycle
    lacks_drives = all(isnan(cycle.empty_min) for cycle in cycles)
    if lacks_drives and 2 * sum(gap > 1 for gap in gaps) > len(gaps):
        return [cycle._replace(empty_min=gap) for cycle, gap in zip(joined, gaps, strict=True)]
    return joined
