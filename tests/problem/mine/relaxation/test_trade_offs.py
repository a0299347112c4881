from collections import Counter

import pytest

from benchmarks.random_mines import feasible_mine
from problem.mine.io.catalogue import load_scenario
from problem.mine.kpis import KPIS
from problem.mine.relaxation import Flows, bounds, search, trade_offs
from tests.problem.mine.relaxation.mines import shuttle


def assert_keeps_limits(mine, flows):
    face_of = {s.name: face for s in mine.shovels for face in mine.faces if face.name == s.face}
    payload_t = {truck.name: truck.payload_t for truck in mine.trucks}
    taken = Counter()
    for dump in mine.dumps:
        loads = [
            (face_of[shovel], count * payload_t[truck])
            for (shovel, to, truck), count in flows.trips.items()
            if to == dump.name
        ]
        received = sum(tonnes for _, tonnes in loads)
        assert dump.min_t <= received <= dump.max_t
        for element, tolerance in dump.grade_tolerance.items():
            blend = sum(face.grade[element] * tonnes for face, tonnes in loads) / received
            assert blend == pytest.approx(dump.grade_target[element], abs=tolerance + 1e-6)
        for face, tonnes in loads:
            taken[face.name, dump.material] += tonnes
            assert taken[face.name, dump.material] <= getattr(face, f"{dump.material}_t")
    assert len({face for face, _ in taken}) <= (mine.max_active_faces or len(mine.faces))
    for truck in mine.trucks:
        drives = any(name == truck.name for _, _, name in flows.trips)
        assert drives <= flows.trucks[truck.name] <= truck.count


def test_the_first_is_the_optimum_and_others_have_trucks_to_spare():
    mine = load_scenario("cumcm-2003b")
    found = trade_offs(mine, mine.objectives)
    km = {(f"S{road.face[1:]}", road.dump): road.km for road in mine.roads}
    tonne_km = sum(154 * count * km[lane[:2]] for lane, count in found[0].trips.items())
    assert tonne_km == pytest.approx(85704.08)
    assert {12, 13, 15} <= {flows.trucks["T154"] for flows in found}
    assert trade_offs(mine, mine.objectives) == found


@pytest.mark.parametrize("seed", [1, 8, 9])
def test_flows_of_random_mines_are_distinct_and_keep_the_limits(seed):
    mine = feasible_mine(seed)
    found = trade_offs(mine, mine.objectives)
    assert len(found) >= 6
    for position, flows in enumerate(found):
        assert flows not in found[:position]
        assert_keeps_limits(mine, flows)


def test_the_way_of_large_mines_keeps_the_limits_too(monkeypatch):
    monkeypatch.setattr(search, "SMALL_IF_FACES_ARE_CHOSEN", 0)
    monkeypatch.setattr(search, "LARGE", 0)
    mine = load_scenario("cumcm-2003b").model_copy(update={"max_active_faces": 6})
    found = trade_offs(mine, ["tonnes"])
    assert len(found) >= 3
    for flows in found:
        assert_keeps_limits(mine, flows)


@pytest.mark.parametrize("kpi", KPIS)
def test_any_kpi_can_lead(kpi):
    mine = shuttle(dump={"min_t": 100, "max_t": 100})
    assert trade_offs(mine, [kpi]) == [Flows({("S", "D", "T"): 2}, {"T": 1})]


def test_an_infeasible_mine_has_none():
    assert trade_offs(shuttle(dump={"min_t": 201}), ["cost"]) == []


def test_random_mines_repeat_and_have_room_to_spare():
    mine = feasible_mine(11)
    assert mine == feasible_mine(11)
    assert sum(dump.min_t for dump in mine.dumps) <= 0.8 * bounds(mine, ["tonnes"])["tonnes"]
