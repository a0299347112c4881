"""Scenarios and schedules on disk."""

from problem.mine.files.scenarios import read_scenario, refuse_to_overwrite, write_scenario
from problem.mine.files.schedules import read_schedule, write_schedule

__all__ = [
    "read_scenario",
    "read_schedule",
    "refuse_to_overwrite",
    "write_scenario",
    "write_schedule",
]
