"""`pitwolf stress`: how a plan fares when the shift does not go to plan."""

import json
from dataclasses import asdict, astuple
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

import pitwolf

if TYPE_CHECKING:
    from problem.mine.analysis.stress import Outlook, Spread

_noise = partial(Option, rich_help_panel="The noise (a cv of 0.1 varies by about 10%)")


def stress(
    source: Annotated[
        str, Argument(metavar="DIR|SCENARIO", help="A run folder, or the schedule's scenario.")
    ],
    schedule: Annotated[Path | None, Argument(help="With a scenario: the schedule.")] = None,
    plan_id: Annotated[
        int | None, Option("--id", help="The plan's id; the recommended one by default.")
    ] = None,
    replays: Annotated[int, Option(help="How many shifts to replay.")] = 200,
    seed: Annotated[
        int | None, Option(help="The same seed gives the same answer; the run's by default.")
    ] = None,
    as_json: Annotated[bool, Option("--json", help="Print the answer as JSON.")] = False,
    no_noise: Annotated[bool, _noise("--no-noise", help="Only the noise that you name.")] = False,
    load_cv: Annotated[float | None, _noise(help="Of the time to load or unload.")] = None,
    travel_cv: Annotated[float | None, _noise(help="Of each drive's time.")] = None,
    energy_cv: Annotated[float | None, _noise(help="Of each drive's energy.")] = None,
    truck_breakdowns: Annotated[float | None, _noise(help="In 100 hours of driving.")] = None,
    shovel_breakdowns: Annotated[float | None, _noise(help="In 100 hours of loading.")] = None,
    repair_min: Annotated[float | None, _noise(help="The mean length of a repair.")] = None,
) -> None:
    """Replay a plan through many shifts with varying times and breakdowns."""
    given = {name: value for name, value in locals().items() if value is not None}
    keywords = {name: given[name] for name in given.keys() - {"source", "plan_id", "as_json"}}
    if schedule:
        summary = pitwolf.stress(source, id=plan_id, **keywords)
    else:
        plan = pitwolf.plan(source, id=plan_id)
        summary, plan_id = pitwolf.stress(plan, **keywords), plan.id
    if as_json:
        print(json.dumps({"id": plan_id} | asdict(summary), indent=2))
    else:
        print(_to_text(summary, str(schedule or f"Plan {plan_id}")))


def _to_text(summary: "Outlook", name: str) -> str:
    noise = (f"{key.replace('_', '-')} {value:g}" for key, value in asdict(summary.noise).items())
    lines = [
        f"{name}, replayed {summary.replays:,} times with seed {summary.seed}.",
        f"Assumed noise: {', '.join(noise)}.",
        "",
        _line(["planned", "P10", "P50", "P90"], ""),
        *(_spread(spread, kpi) for kpi, spread in summary.kpis.items()),
        _spread(summary.overrun_min, "minutes past the shift to finish every trip"),
    ]
    if summary.spare_kwh:
        lines.append(_spread(summary.spare_kwh, "kWh above the reserve in the lowest battery"))
    lines += [
        _spread(dump.tonnes, f"tonnes at {place}")
        for place, dump in summary.dumps.items()
        if dump.tonnes.planned
    ]
    chances = [
        (dump.chance_below_min, f"{place} gets less than its {dump.min_t:,.10g} t")
        for place, dump in summary.dumps.items()
        if dump.min_t
    ]
    if summary.spare_kwh:
        chances.append((summary.chance_below_reserve, "a battery goes under its reserve"))
    if chances:
        chances.append((summary.on_target, "none of this happens, and the shift is on target"))
        lines += ["", "The chance that", *(f"{share:>11.1%}  {what}" for share, what in chances)]
    return "\n".join(lines)


def _spread(spread: "Spread", label: str) -> str:
    return _line([f"{value:,.1f}" for value in astuple(spread)], label)


def _line(cells: list[str], label: str) -> str:
    """The label comes last, so that names of any length and script leave the figures aligned."""
    return f"{''.join(f' {cell:>10}' for cell in cells)}  {label}".rstrip()
