"""Sentences on whether the recommended plan holds, which the report and the summary share."""

import shlex
from math import floor

from pitwolf.figures import counted
from pitwolf.reports.measures import measures_of
from pitwolf.runs import Run
from problem.mine.analysis.stress import Outlook, stress
from problem.mine.kpis import ON_TARGET
from problem.mine.verifier import verify
from problem.mine.verifier.verdict import BLENDS, MINIMUMS
from problem.tables.times import as_clock, clock_text

_REPLAYS, _FEWEST_REPLAYS = 200, 20
_TRIPS_REPLAYED = 300_000  # in all, so that a large mine's report stays quick
_QUICK_TRIPS = 1500
_CONFIDENCES = (0.9, 0.95, 0.99)
_MOST_NAMED = 30


def is_cut_short(run: Run) -> bool:
    """Whether it was stopped, and replays and a report would keep whoever stopped it waiting."""
    is_large = bool(run.solutions) and len(run.solutions[0]) > _QUICK_TRIPS
    return is_large and run.record["status"] == "interrupted"


def outlook_of(run: Run) -> Outlook:
    plan = run.plan()
    replays = min(max(_TRIPS_REPLAYED // len(plan.solution), _FEWEST_REPLAYS), _REPLAYS)
    return stress(
        plan.scenario, plan.schedule, replays=replays, seed=run.record["settings"]["seed"]
    )


def chance_and_command(run: Run, outlook: Outlook, scenario: str) -> tuple[str, str]:
    """A sentence, and the command that would raise the chance, if there is one."""
    plan = run.plan()
    chance = plan.kpis.get(ON_TARGET, outlook.on_target)
    percent = floor(round(100 * chance, 6))  # so that a risk is never rounded away
    sentence = (
        f"Plan {plan.id} is on target in {percent}% of shifts with delays and breakdowns: "
        "every dump gets its minimum, and no battery goes under its reserve."
    )
    higher = [level for level in _CONFIDENCES if level > chance]
    if not higher or plan.kpis["shortfall_t"] or "replan" in run.record:
        return sentence, ""
    words = ["pitwolf", "run", scenario, "--confidence", str(higher[0])]
    if tuple(run.objectives) != tuple(plan.scenario.objectives):
        words += ["--objectives", ",".join(run.objectives)]
    for kpi, value, is_most in run.limits:
        words += ["--max" if is_most else "--min", f"{kpi}={value:.10g}"]
    return f"{sentence} For plans that hold in {higher[0]:.0%}:", shlex.join(words)


def shortfall(run: Run) -> list[str]:
    """Empty for a plan that breaks no rule."""
    plan = run.plan()
    missed = verify(plan.scenario, plan.schedule).violations if run.excused else []
    if not missed:
        return []
    measure, lacking_t = measures_of(run)["shortfall_t"], plan.kpis["shortfall_t"]
    broken = {violation.rule for violation in missed}
    aims = {"meets every minimum": MINIMUMS, "keeps every blend within its limits": BLENDS}
    failed = [aim for aim, rules in aims.items() if broken.intersection(rules)]
    sentence = f"No plan was found that {' and '.join(failed)}."
    if lacking_t:
        sentence += f" Plan {plan.id} falls {measure.amount(lacking_t)} short"
        least_t = run.record["bounds"].get("shortfall_t")
        sentence += (
            f", and no plan can fall less than {measure.amount(least_t)}." if least_t else "."
        )
    return [sentence, *(violation.message for violation in missed)]


def what_changed(run: Run) -> list[str]:
    """For a replan: what was down, what that costs, and whose lists changed."""
    if (replan := run.record.get("replan")) is None:
        return []
    plan, measures = run.plan(), measures_of(run)

    def clock(minute: float) -> str:
        return clock_text((as_clock(plan.scenario.start_time) or 0) + minute)

    sentences = [f"All that began before {clock(replan['at_min'])} is kept."]
    for stop in replan["down"]:
        times = f"from {clock(stop['start_min'])} to {clock(stop['end_min'])}"
        sentences.append(f"{stop['where']} is down {times}, once the work under way is done.")
    changes = []
    for kpi in dict.fromkeys(["cost", run.objectives[0], "tonnes", "trucks"]):
        measure, before, after = measures[kpi], replan["kpis"][kpi], plan.kpis[kpi]
        if measure.figure(before) != measure.figure(after):
            change = f"{'+' if after > before else '-'}{measure.amount(abs(after - before))}"
            figures = f"{measure.figure(before)} to {measure.figure(after)}"
            changes.append(f"{measure.label.lower()} {change} ({figures})")
    sentences.append(f"Against the old plan: {', '.join(changes) or 'the same cost and tonnes'}.")
    names = replan["changed"]
    others = f" and {len(names) - _MOST_NAMED} more" if len(names) > _MOST_NAMED else ""
    listed = f": {', '.join(names[:_MOST_NAMED])}{others}" if names else ""
    return [*sentences, f"New lists are needed for {counted(len(names), 'driver')}{listed}."]
