from pathlib import Path

from problem.mine.io.scenarios import read_scenario
from problem.mine.io.schedules import read_schedule

DATA = Path(__file__).parents[2] / "data"
MINE = read_scenario(DATA / "worked.toml")
SCHEDULE = read_schedule(DATA / "worked-schedule.csv")
