"""Sentences about the recommended plan, which the report and the command's summary share."""

from pitwolf.figures import are_level, share_of_bound
from pitwolf.reports.measures import Measure, measures_of
from pitwolf.runs import Run
from problem.mine.analysis.choosing import best_on
from problem.mine.kpis import LOOSELY_BOUNDED

_NOUNS = {"tonnes": "the tonnage", "trucks": "the fleet", "makespan_min": "the time to finish"}


def what_the_extra_buys(run: Run) -> str:
    """Against the plan that is best on the first objective."""
    measures, plan = measures_of(run), run.rows[run.chosen]
    first, *others = (measures[kpi] for kpi in run.objectives)
    best_id = best_on(run.rows, first.key, run.objectives)
    best, title = run.rows[best_id], first.best_title[0].lower() + first.best_title[1:]
    if best_id == run.chosen:
        rank = "is the cheapest" if first.key == "cost" else f"has the {title}"
        return f"Plan {best_id} {rank} of all that were found."
    ours, theirs = first.apart(plan[first.key], best[first.key])
    behind = _distance(first, plan[first.key], best[first.key])
    opening = (
        f"costs {behind} more than the cheapest, plan {best_id}"
        if first.key == "cost"
        else f"is {behind} behind plan {best_id}, which has the {title}"
    )
    gains, losses = list[str](), list[str]()
    for measure in others:
        before, after = best[measure.key], plan[measure.key]
        if not are_level(before, after):
            noun, figures = _NOUNS.get(measure.key, measure.label), measure.apart(before, after)
            change = f"{'rises' if after > before else 'falls'} from {figures[0]} to {figures[1]}"
            is_gain = (after > before) == measure.is_maximised
            words = f"{noun[0].lower()}{noun[1:]} {measure.with_unit(change)}"
            (gains if is_gain else losses).append(words)
    sentence = f"Plan {run.chosen} {opening}: {ours} against {first.with_unit(theirs)}."
    though = f", though {' and '.join(losses)}" if losses else ""
    return f"{sentence} In return, {' and '.join(gains)}{though}." if gains else sentence


def gap_at_its_blend(run: Run) -> str:
    """Empty where the run has no such bound, or a gap to it would say little."""
    bound, first = run.record.get("bound_at_blend"), measures_of(run)[run.objectives[0]]
    if bound is None or first.key in LOOSELY_BOUNDED:
        return ""
    value, rivals = run.rows[run.chosen][first.key], "No plan with as good a blend"
    if are_level(value, bound):
        return f"{rivals} can do better on {first.key}."
    verb = "cost less than" if first.key == "cost" else f"get {first.key} past"
    return (
        f"{rivals} can {verb} {first.with_unit(first.apart(bound, value)[0])}, "
        f"so plan {run.chosen} is within {_distance(first, value, bound)} of the best possible."
    )


def off_by(measure: Measure, value: float, bound: float) -> str:
    if are_level(value, bound):
        return "at the bound"
    side = "below" if measure.is_maximised else "above"
    return f"{_distance(measure, value, bound)} {side} the bound"


def _distance(measure: Measure, value: float, base: float) -> str:
    """As a share of the base, or in the KPI's unit if the base is near 0."""
    share = share_of_bound(value, base)
    if share is None:
        return measure.with_unit(measure.apart(abs(value - base), 0)[0])
    return f"{share:.1%}" if share >= 0.0005 else "less than 0.1%"
