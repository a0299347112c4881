"""Gathering what a run's report says."""

from math import inf
from pathlib import Path
from typing import Any

from pitwolf.reports.measures import measures_of, objective_keys
from pitwolf.reports.page import render
from pitwolf.reports.search_record import search_record
from pitwolf.run_files import REPORT
from pitwolf.runs import Run, open_run
from problem.errors import InputError
from problem.files import write_atomically

_ALSO_LISTED = ("trucks", "tonnes", "cost", "co2_kg")
_MOST_VARIABLES = 100


def report(run: Run | str | Path) -> Path:
    """Rebuild the report.html of a run or its folder, and return its path."""
    folder = run.folder if isinstance(run, Run) else run
    if folder is None:
        raise InputError("a report is made from a run's folder, and this run was given no `out`")
    try:
        return write_report(Path(folder))
    except OSError as error:
        raise InputError(f"{error.filename} cannot be written: {error.strerror}") from error


def write_report(folder: Path, seconds: float = inf) -> Path:
    """Timetables that are not packed within `seconds` are left out."""
    run = open_run(folder)
    measures, search = measures_of(run), search_record(run, folder)
    variables = [key for row in run.rows[:1] for key in row if key.startswith("x")]
    shown = [*measures, *variables[:_MOST_VARIABLES]]
    objectives = objective_keys(run)
    of_interest = [key for key in _ALSO_LISTED if any(row.get(key) for row in run.rows)]
    data: dict[str, Any] = {
        "measures": {key: measure._asdict() for key, measure in measures.items()},
        "objectives": objectives,
        "listed": list(dict.fromkeys(objectives + of_interest)),
        "front": [{key: row[key] for key in shown} for row in run.rows],
        "chosen": run.record["chosen"],
        "bounds": run.record["bounds"],
        "search": search,
        "start_time": run.scenario and run.scenario.start_time,
    }
    template, context = "candidates.html", {"variables": variables, "shown": _MOST_VARIABLES}
    if not run.rows:
        template = "nothing.html"
    elif run.scenario is not None:
        from pitwolf.reports.recommendation import about_plans

        template, context = "plans.html", about_plans(run, run.scenario, measures, seconds)
    page = render(template, title=_title(run), run=run, measures=measures, data=data, **context)
    write_atomically(folder / REPORT, page)
    return folder / REPORT


def _title(run: Run) -> str:
    return (run.scenario and run.scenario.name) or Path(run.record["settings"]["problem"]).name
