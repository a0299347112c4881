"""Small runs to report on, made in this process."""

import json
import shutil
from pathlib import Path

from cli.main import app
from pitwolf.findings import Findings, write_findings
from problem.mine.io.catalogue import load_scenario
from problem.mine.io.scenarios import write_scenario
from problem.mine.scenario import Scenario

SMALL = ["--population", 12, "--generations", 6, "--interval", 2, "--actors", 0]
WORKED = Path(__file__).parents[2] / "data" / "worked.toml"
RELEASED = Path(__file__).parents[2] / "released" / "format-2" / "mine"

SCRIPT = "</script><script>alert(1)</script>"
HOSTILE_NAMES = {
    "electric-pit": f"{SCRIPT}露天矿",
    "A1": "=1+1",
    "A4": '<img src="x" onerror="alert(2)">',
    "A5": "一号采场",
    "B1": 'Crusher, the "old" one',
    "B2": "<!--<script>",
    "C3": "@充电站",
    "S6": "'=SUM(A1)",
    "EV58": "-<b>电动</b>%{x}",
    "CNY": '<a href="x">元</a>',
    "fe": "__proto__",
}


def command(*words):
    """The exit status."""
    return app([str(word) for word in words], standalone_mode=False) or 0


def run(problem, folder, *flags):
    if isinstance(problem, Scenario):
        write_scenario(problem, folder.with_suffix(".toml"))
        problem = folder.with_suffix(".toml")
    return command("run", problem, "--out", folder, *SMALL, *flags)


def stored(plan, folder):
    """A run whose front is that plan alone. Its record and logs are borrowed."""
    shutil.copytree(RELEASED, folder)
    (folder / "scenario.toml").unlink()
    write_scenario(plan.scenario, folder / "scenario.toml")
    record = json.loads((folder / "run.json").read_bytes()) | {"chosen": 0, "bounds": {}}
    (folder / "run.json").write_text(json.dumps(record), encoding="utf-8")
    row = {"id": 0} | plan.kpis
    found = Findings(list(row), [row], solutions=[plan.solution], schedule=plan.schedule())
    write_findings(folder, found, plan.scenario)
    return folder


def hostile_pit():
    """electric-pit under names that would like to be code, with a diesel type to compare."""
    pit = load_scenario("electric-pit").model_dump(exclude_unset=True)
    diesel = {"name": "柴油", "count": 0, "power": "diesel", "loaded_per_km": 2, "empty_per_km": 1}
    pit["trucks"] += ({"payload_t": 58, "loaded_kmh": 20, "empty_kmh": 35} | diesel,)
    pit["prices"] |= {"diesel_per_l": 7.5, "diesel_kg_per_l": 2.7}
    text = json.dumps(pit)
    for plain, hostile in HOSTILE_NAMES.items():
        text = text.replace(f'"{plain}"', json.dumps(hostile))
    return Scenario(**json.loads(text))
