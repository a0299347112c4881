"""Scenarios, schedules and plans on disk: readers, writers, checks and exports."""
