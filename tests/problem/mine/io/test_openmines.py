import json
from pathlib import Path

import pytest

from problem.mine.io.scenarios import read_scenario
from tests.problem.mine.io.mines import refusal

NORTH_PIT = Path(__file__).parents[5] / "shared/data/openmines/north_pit_mine.json"

DUMPERS = [{"count": 1, "cycle_time": 1}, {"count": 2, "cycle_time": 4}]
ROAD = {
    "l2d_road_matrix": [[1, 2]],
    "d2l_road_matrix": [[3, 4]],
    "charging_to_load_road_matrix": [5],
}
MINE = {
    "charging_site": {"trucks": [{"type": "T", "count": 3, "capacity": 50, "speed": 25}]},
    "load_sites": [{"name": "L", "shovels": [{"name": "S", "tons": 30, "cycle_time": 1.5}]}],
    "dump_sites": [{"name": "A", "dumpers": DUMPERS[:1]}, {"name": "B", "dumpers": DUMPERS}],
    "road": ROAD,
    "sim_time": 240,
}


def saved(folder, **changes):
    (folder / "mine.json").write_text(json.dumps(MINE | changes), encoding="utf-8")
    return folder / "mine.json"


def test_each_part_finds_its_key(tmp_path):
    mine = read_scenario(saved(tmp_path))
    assert [(road.dump, road.km, road.return_km) for road in mine.roads] == [
        ("A", 1, 3),
        ("B", 2, 4),
    ]
    assert [(dump.bays, dump.unload_min) for dump in mine.dumps] == [(1, 1), (3, 2)]
    assert (mine.faces[0].start_km, mine.shovels[0].rate_t_per_min) == (5, 20)
    assert (mine.trucks[0].power, mine.objectives) == ("diesel", ("tonnes", "wait_min"))


def test_the_older_formats_one_matrix_serves_both_ways(tmp_path):
    road = {"road_matrix": [[1, 2]], "charging_to_load_road_matrix": [5]}
    roads = read_scenario(saved(tmp_path, road=road)).roads
    assert [(road.km, road.return_km) for road in roads] == [(1, 1), (2, 2)]


def test_faults_are_named_in_its_own_terms(tmp_path):
    short = ROAD | {"d2l_road_matrix": [[3]]}
    assert "d2l_road_matrix.0: it has 1 entries for 2" in refusal(saved(tmp_path, road=short))
    assert "sim_time: Input should be greater than 0, not -1" in refusal(
        saved(tmp_path, sim_time=-1)
    )


@pytest.mark.skipif(not NORTH_PIT.exists(), reason="OpenMines' North Pit file is absent")
def test_north_pit():
    mine = read_scenario(NORTH_PIT)
    assert [truck.count for truck in mine.trucks] == [9, 29, 33]
    assert (len(mine.faces), len(mine.shovels), len(mine.dumps), mine.shift_min) == (5, 20, 5, 240)
    assert (mine.roads[4].face, mine.roads[4].km, mine.roads[4].return_km) == (
        "LoadSite1",
        3.26,
        34.26,
    )
