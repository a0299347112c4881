from problem.mine.io.scenarios import read_scenario, refuse_to_overwrite, write_scenario
from problem.mine.io.schedules import read_schedule, write_schedule
