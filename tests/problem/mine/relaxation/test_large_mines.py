"""The limits on size are lowered here, so that small mines count as large."""

import pytest

from problem.errors import InputError
from problem.losses import noted_losses, noting_losses
from problem.mine.io.catalogue import load_scenario
from problem.mine.kpis import KPIS
from problem.mine.relaxation import bounds, diagnosis, limits, shortlist, why_infeasible
from problem.mine.roads import haul_roads
from problem.mine.verifier import verify
from tests.problem.mine.random_mines import working_mine
from tests.problem.mine.relaxation.mines import TRUCK, shuttle, two_faces
from tests.problem.mine.relaxation.random_shifts import random_shift
from tests.problem.mine.relaxation.test_validity import assert_unbeaten


@pytest.fixture
def too_large(monkeypatch):
    monkeypatch.setattr(limits, "MOST_VARIABLES", 0)


@noting_losses()
def test_the_weaker_bound_counts_loading_and_hauling(too_large):
    mine = shuttle(dump={"min_t": 150}, truck={"labour_per_h": 60, "maintenance_per_km": 1})
    assert bounds(mine, ["cost"]) == {"cost": pytest.approx(3 * (4 + 6 + 2) + 3 * 2)}
    [loss] = noted_losses()
    assert loss.startswith("The bounds are weak")


@noting_losses(quietly=True)
def test_no_valid_schedule_beats_the_weaker_bounds(too_large):
    checked = 0
    for seed in range(30):
        mine, schedule = random_shift(working_mine(seed), seed)
        if schedule:
            found = bounds(mine)
            assert found.keys() == set(KPIS)
            assert_unbeaten(found, verify(mine, schedule).kpis)
            checked += 1
    assert checked >= 15


@pytest.mark.parametrize(
    ("module", "limit"), [(limits, "MOST_VARIABLES"), (diagnosis, "MOST_VARIABLES_EXPLAINED")]
)
def test_an_impossible_mine_is_told_what_it_lacks(monkeypatch, module, limit):
    monkeypatch.setattr(module, limit, 0)
    assert why_infeasible(two_faces(far={"ore_t": 50}, dump={"min_t": 100})) == []
    reason, _ = why_infeasible(two_faces(far={"ore_t": 50}, dump={"min_t": 150}))
    assert reason.startswith("At least 50 t of what the dumps ask for cannot be delivered.")
    assert reason.endswith("fall short at D.")


@noting_losses()
def test_a_shortlist_keeps_the_roads_that_blends_need(monkeypatch):
    mine = load_scenario("cumcm-2003b")
    assert shortlist.shortlisted(mine, ["km"]) is mine
    monkeypatch.setattr(shortlist, "MOST_LANES", 10)
    monkeypatch.setattr(shortlist, "WANTED_LANES", 0)
    short = shortlist.shortlisted(mine, ["km"])
    assert len(haul_roads(short)) < len(mine.roads) / 2 < len(short.roads)
    assert f"{len(haul_roads(short))} of its {len(mine.roads)} roads" in noted_losses()[0]
    assert why_infeasible(short) == []


def test_a_mine_that_no_shortlist_helps_is_refused():
    trucks = [TRUCK | {"name": f"T{n}", "payload_t": 50 + n} for n in range(200)]
    shovels = [{"name": f"S{n}", "face": "F", "load_min": 4 + n} for n in range(41)]
    with pytest.raises(InputError, match="8,200 lanes, and the limit is 8,000"):
        shortlist.shortlisted(shuttle(trucks=trucks, shovels=shovels), ["cost"])
