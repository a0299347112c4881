"""The files of a run folder, and the version of its format."""

from pathlib import Path

FORMAT = 1
RUNS = Path("runs")  # where folders go without --out
RECORD, SCENARIO, FRONT = "run.json", "scenario.toml", "front.csv"
SCHEDULE, TRIPS, REPORT = "schedule.csv", "trips.msgpack", "report.html"
HISTORY, MIGRATIONS, ORIGINS = "history.csv", "migrations.csv", "origins.csv"
RESULTS = {FRONT, SCHEDULE, TRIPS, REPORT, HISTORY, MIGRATIONS, ORIGINS}
