"""`pitwolf plan`: choose one plan from a run's front, and export it."""

from functools import partial
from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

from cli import status
from cli.pipes import outliving_the_reader

_choosing = partial(Option, rich_help_panel="Which plan (the run's recommended one by default)")
_exporting = partial(Option, rich_help_panel="Exporting it")


@outliving_the_reader()
def plan(
    folder: Annotated[Path, Argument(metavar="DIR", help="A run folder.")],
    plan_id: Annotated[int | None, _choosing("--id", help="Its id in front.csv.")] = None,
    most: Annotated[
        list[str] | None, _choosing("--max", metavar="KPI=N", help="At most, as in trucks=13.")
    ] = None,
    least: Annotated[
        list[str] | None, _choosing("--min", metavar="KPI=N", help="At least, as in ore_t=9000.")
    ] = None,
    weight: Annotated[
        list[str] | None,
        _choosing(
            metavar="KPI=N", help="Importance, as in cost=2. Each objective has 1 otherwise."
        ),
    ] = None,
    out: Annotated[
        Path | None, _exporting(help="A .csv or .json file, or an .xlsx with the drivers' lists.")
    ] = None,
    start: Annotated[
        str | None,
        _exporting(metavar="HH:MM", help="When the shift starts, for .xlsx.", show_default="06:00"),
    ] = None,
    force: Annotated[
        bool, _exporting("--force", help="Replace --out even if it is not an earlier export.")
    ] = False,
) -> None:
    """Choose a plan by its id or by limits and weights, show its KPIs, and export it."""
    from cli import plan_flags
    from cli.picked_plan import describe_miss, open_plans, print_kpis
    from problem.errors import InputError
    from problem.mine.analysis.choosing import preferred
    from problem.mine.io.exports import Handout, export

    limits = plan_flags.limits(most or [], least or [])
    start_min = plan_flags.start_of_shift(start, out)
    if plan_id is not None and (limits or weight):
        raise InputError(f"--id {plan_id} names a plan, so leave out --max, --min and --weight")
    if out and not force:
        plan_flags.check_replaceable(out)

    run = open_plans(folder)
    if limits or weight:
        plan_id = preferred(run.front, plan_flags.weights(weight or [], run.objectives), limits)
    elif plan_id is None:
        plan_id = run.chosen
    picked = run.plan(plan_id)

    if misses := [describe_miss(each, run, plan_id) for each in limits if each.excess(picked.kpis)]:
        print(f"No plan on the front is within the limits. The nearest is plan {plan_id}:")
        print(*misses, sep="\n", end="\n\n")
        print_kpis(run, plan_id)
        raise Exit(status.NO)
    if out:
        schedule = run.schedule(plan_id)
        export(Handout(picked.scenario, plan_id, picked.kpis, schedule, start_min), out)
    print_kpis(run, plan_id)
    if out:
        print(f"\nWrote {out}, which passed verification.")
