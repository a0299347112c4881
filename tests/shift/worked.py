from pathlib import Path

from problem.mine.files import read_scenario, read_schedule

DATA = Path(__file__).parents[1] / "data"
MINE = read_scenario(DATA / "worked.toml")
SCHEDULE = read_schedule(DATA / "worked-schedule.csv")
