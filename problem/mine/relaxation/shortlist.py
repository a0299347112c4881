"""The roads of a very large mine that are worth searching. A plan on them is one for the mine."""

from collections import Counter
from collections.abc import Sequence

from scipy.cluster.hierarchy import DisjointSet

from problem.errors import InputError
from problem.losses import report_loss
from problem.mine.kpis import MAXIMISED
from problem.mine.payloads import SLIVER
from problem.mine.relaxation.network import lanes_by_road
from problem.mine.relaxation.solver import on_failure
from problem.mine.relaxation.tonnage import Tonnage
from problem.mine.roads import for_returns_only
from problem.mine.scenario import Road, Scenario

MOST_LANES = 5000  # of a mine that is searched whole
WANTED_LANES, MOST_SHORTLISTED = 3000, 8000
MOST_COMBINATIONS = 2_000_000  # the size of the simulator's largest tables
_USES = (0.4, 0.7, 0.9, 1)  # of the shovels' time: the less, the more faces are drawn on


def shortlisted(scenario: Scenario, objectives: Sequence[str]) -> Scenario:
    """The mine itself, unless it has too many lanes. Raises InputError if that cannot be helped."""
    _check_combinations(scenario)
    lanes = lanes_by_road(scenario)
    if sum(lanes.values()) <= MOST_LANES:
        return scenario
    kept: set[Road] = set()
    with on_failure("The roads to search were chosen by their length alone"):
        kept = _needed(scenario, objectives)
    count = sum(lanes[road] for road in kept)
    for road in _nearest_in_turn(list(lanes)):
        if count < WANTED_LANES and road not in kept:
            kept.add(road)
            count += lanes[road]
    kept |= _links(scenario, kept)
    if (count := sum(lanes.get(road, 0) for road in kept)) > MOST_SHORTLISTED:
        raise InputError(
            f"the mine is too large to search: the roads that it needs have {count:,} lanes, and "
            f"the limit is {MOST_SHORTLISTED:,}. A road has a lane for each unlike shovel and type "
            "of truck, so join types that are nearly alike, or give shovels a list of `trucks`"
        )
    report_loss(
        f"The mine has {sum(lanes.values()):,} lanes, so the search hauls only on a shortlist: "
        f"{len(kept):,} of its {len(scenario.roads):,} roads."
    )
    faces = {road.face for road in kept}
    roads = tuple(
        road if road in kept else for_returns_only(road)
        for road in scenario.roads
        if road.face in faces
    )
    return scenario.model_copy(update={"roads": roads})


def _check_combinations(scenario: Scenario) -> None:
    sources = max(len(scenario.faces), len(scenario.shovels))
    if (count := len(scenario.trucks) * len(scenario.dumps) * sources) > MOST_COMBINATIONS:
        raise InputError(
            "the mine is too large to search: its types of truck x dumps x shovels (or faces) "
            f"come to {count:,}, and the limit is {MOST_COMBINATIONS:,}"
        )


def _needed(scenario: Scenario, objectives: Sequence[str]) -> set[Road]:
    """Those of the quickest flows, and of the largest where tonnes are an objective."""
    for use in _USES:
        model = Tonnage(scenario, use)
        if (quickest := model.program.minimise(model.tonne_minutes)).solution is not None:
            break
    else:
        quickest = model.program.minimise(model.allow_shortfall())
    largest = [-model.delivered(kpi) for kpi in objectives if kpi in MAXIMISED]
    return {
        road
        for flows in (quickest, *map(model.program.minimise, largest))
        for road, tonnes in zip(model.roads, model.tonnes, strict=True)
        if flows.solution is not None and flows.solution[tonnes.index] > SLIVER
    }


def _nearest_in_turn(roads: list[Road]) -> list[Road]:
    """Each dump's shortest, then each one's second shortest, and so on."""
    ranks, seen = {}, Counter[str]()
    for road in sorted(roads, key=lambda road: road.km):
        seen[road.dump] += 1
        ranks[road] = seen[road.dump]
    return sorted(ranks, key=ranks.__getitem__)


def _links(scenario: Scenario, kept: set[Road]) -> set[Road]:
    """The shortest that let a truck get from any of those roads to any other, and to any dump."""
    places = DisjointSet([*(dump.name for dump in scenario.dumps), *(road.face for road in kept)])
    for road in kept:
        places.merge(road.face, road.dump)
    by_length = sorted(scenario.roads, key=lambda road: road.km)
    return {
        road for road in by_length if road.face in places and places.merge(road.face, road.dump)
    }
