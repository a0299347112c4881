"""Sentences about the recommended plan, which the report and the command's summary share."""

import re
from itertools import combinations

from pitwolf.figures import are_level, share_of_bound, telling_apart
from pitwolf.reports.measures import Measure, measures_of, roughly
from pitwolf.runs import Run
from problem.mine.analysis.choosing import best_on
from problem.mine.kpis import LOOSELY_BOUNDED

_NOUNS = {"tonnes": "the tonnage", "trucks": "the fleet", "makespan_min": "the time to finish"}
_NOUNS |= {"co2_kg": "CO₂", "shovel_changes": "the number of shovel changes"}
_NOUNS |= {"changed_lists": "the number of lists changed"}
_FIGURE = re.compile(r"(?<= )\d+(?:,\d{3})*(?:\.\d+)?(?=[ ,]|$)")


def what_the_extra_buys(run: Run) -> str:
    """Against the plan that is best on the first objective."""
    measures, plan = measures_of(run), run.rows[run.chosen]
    first, *others = (measures[kpi] for kpi in run.objectives)
    best_id = best_on(run.rows, first.key, run.objectives)
    best, title = run.rows[best_id], first.best_title[0].lower() + first.best_title[1:]
    if best_id == run.chosen:
        rank = "is the cheapest" if first.key == "cost" else f"has the {title}"
        return f"Plan {best_id} {rank} of all that were found."
    value, best_value = plan[first.key], best[first.key]
    ours, theirs = first.apart(value, best_value)
    behind, both = _distance(first, value, best_value), f"{ours} against {first.with_unit(theirs)}"
    link = "In return,"
    if are_level(value, best_value):
        rank = "as the cheapest" if first.key == "cost" else f"for the {title}"
        opening, link = f"ties with plan {best_id} {rank}: {first.amount(value)}", "Against it,"
    elif first.key == "cost":
        opening = f"costs {behind} more than the cheapest, plan {best_id}: {both}"
    else:
        opening = f"is {behind} behind plan {best_id}, which has the {title}: {both}"
    gains, losses = list[str](), list[str]()
    for measure in others:
        before, after = best[measure.key], plan[measure.key]
        if not are_level(before, after):
            figures = measure.apart(before, after)
            change = f"{'rises' if after > before else 'falls'} from {figures[0]} to {figures[1]}"
            is_gain = (after > before) == measure.is_maximised
            (gains if is_gain else losses).append(f"{_noun(measure)} {measure.with_unit(change)}")
    sentence = f"Plan {run.chosen} {opening}."
    though = f", though {' and '.join(losses)}" if losses else ""
    return f"{sentence} {link} {' and '.join(gains)}{though}." if gains else sentence


def gap_at_its_blend(run: Run) -> str:
    """Empty where the run has no such bound, or a gap to it would say little."""
    bound, first = run.record.get("bound_at_blend"), measures_of(run)[run.objectives[0]]
    if bound is None or first.key in LOOSELY_BOUNDED:
        return ""
    value, rivals = run.rows[run.chosen][first.key], "No plan with as good a blend"
    if are_level(value, bound):
        return f"{rivals} can do better on {_noun(first)}."
    side = "above" if first.is_maximised else "below"
    verb = "cost less than" if first.key == "cost" else f"bring {_noun(first)} {side}"
    return (
        f"{rivals} can {verb} {first.with_unit(first.apart(bound, value)[0])}, "
        f"so plan {run.chosen} is within {_distance(first, value, bound)} of the best possible."
    )


def off_by(measure: Measure, value: float, bound: float) -> str:
    if are_level(value, bound):
        return "at the bound"
    side = "below" if measure.is_maximised else "above"
    return f"{_distance(measure, value, bound)} {side} the bound"


def tidied(message: str) -> str:
    """The verifier's, with two decimals, unless it takes more to tell its figures apart."""
    figures = [float(text.replace(",", "")) for text in _FIGURE.findall(message)]
    decimals = max((telling_apart(*pair, 2) for pair in combinations(figures, 2)), default=2)
    return _FIGURE.sub(lambda match: _shortened(match[0], decimals), message)


def _shortened(figure: str, decimals: int) -> str:
    is_long = len(figure.partition(".")[2]) > decimals
    return roughly(float(figure.replace(",", "")), decimals) if is_long else figure


def _noun(measure: Measure) -> str:
    return _NOUNS.get(measure.key, measure.label.lower())


def _distance(measure: Measure, value: float, base: float) -> str:
    """As a share of the base, or in the KPI's unit if the base is near 0."""
    share = share_of_bound(value, base)
    if share is None:
        return measure.with_unit(measure.apart(abs(value - base), 0)[0])
    return f"{share:.1%}" if share >= 0.0005 else "less than 0.1%"
