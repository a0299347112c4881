"""What is measured of a mine whose true figures are known."""

from collections import Counter
from pathlib import Path

import pytest

import pitwolf
from benchmarks import synthetic_log as truth
from problem.mine.rules import has_timed_rules
from tests.problem.mine.fitting.logs import LAST_ROWS, fitted, moment, saved, without

BUSY = truth.synthetic_log(shifts=1, trucks=12)


@pytest.fixture(scope="module")
def fit(tmp_path_factory):
    return fitted(tmp_path_factory.mktemp("log"), BUSY)


def test_the_true_rates_are_found(fit):
    mine = fit.scenario
    assert (mine.shift_min, mine.start_time) == (truth.SHIFT_MIN, "06:00")
    for shovel in mine.shovels:
        face, load_min, _ = truth.SHOVELS[shovel.name]
        assert (shovel.face, shovel.load_min) == (face, pytest.approx(load_min, rel=0.08))
    for road in mine.roads:
        assert road.km == truth.KM[road.face, road.dump]
        assert road.return_min == pytest.approx(60 * road.km / truth.EMPTY_KMH, rel=0.08)
    assert mine.trucks[0].payload_t == pytest.approx(truth.PAYLOAD_T, rel=0.01)
    assert mine.noise.load_cv == pytest.approx(truth.LOAD_CV, rel=0.1)
    assert mine.noise.travel_cv == pytest.approx(truth.TRAVEL_CV, rel=0.1)


def test_the_schedule_has_each_trucks_own_loads_and_the_logs_hours(fit):
    for truck in {row["Truck"] for row in BUSY}:
        loads = [row.slot for row in fit.schedule if (row.truck, row.activity) == (truck, "load")]
        assert loads == [row["Shovel"] for row in BUSY if row["Truck"] == truck]
    assert fit.replayed["working"] == pytest.approx(fit.logged["working"], rel=0.02)
    assert sum(fit.logged.values()) == pytest.approx(12 * 8)


def test_no_plan_can_skip_lunch_or_take_the_rock_elsewhere(fit):
    mine = fit.scenario
    assert fit.replayed["stopped"] >= 12 * truth.LUNCH_MIN / 60
    assert not has_timed_rules(mine)
    open_roads = {(road.face, road.dump) for road in mine.roads if road.haul_min < mine.shift_min}
    assert open_roads == {(face, dump) for face, _, dump in truth.SHOVELS.values()}
    loads = Counter(row["Destination"] for row in BUSY)
    assert {
        dump.name: dump.min_t / mine.trucks[0].payload_t for dump in mine.dumps
    } == pytest.approx(loads)
    dug_t = sum(face.ore_t + face.waste_t for face in mine.faces)
    assert dug_t == pytest.approx(fit.kpis["tonnes"])


def test_a_plan_hauls_the_same_with_less_driving(fit):
    plan = pitwolf.run(fit.scenario, generations=10, population=20, actors=0).plan()
    verdict = pitwolf.verify(fit.scenario, plan.schedule)
    assert verdict.valid
    assert verdict.kpis["tonne_km"] == pytest.approx(fit.kpis["tonne_km"])
    assert verdict.kpis["km"] < 0.9 * fit.kpis["km"]


@pytest.mark.parametrize(
    ("heading", "value", "told"),
    [
        ("Payload (t)", 65527, "1 far too high"),
        ("Haul (s)", -265, "loaded times are replaced: 1 negative"),
        ("Haul (s)", 99999, "loaded times are replaced: 1 far too high"),
        ("Loading (s)", "#N/A", "load times are replaced: 1 missing or unreadable"),
        ("Haul distance (km)", 0, "loaded distances are replaced: 1 zero"),
        ("Destination", "", "Row 52 is left out: the truck, the shovel or the dump is not named"),
        ("Start", "2031-01-01 00:10", "Row 52 is left out: the time is hours from the rest"),
        ("Source", "Ramp", "the 1 load from elsewhere"),
    ],
)
def test_a_faulty_cell_is_told_and_changes_next_to_nothing(tmp_path, fit, heading, value, told):
    faulty = fitted(tmp_path, [*BUSY[:50], BUSY[50] | {heading: value}, *BUSY[51:]])
    assert told in " ".join(faulty.repairs)
    assert faulty.scenario.shift_min == truth.SHIFT_MIN
    assert faulty.kpis["tonne_km"] == pytest.approx(fit.kpis["tonne_km"], rel=0.01)
    assert faulty.replayed["working"] == pytest.approx(fit.replayed["working"], rel=0.01)
    assert faulty.logged["working"] == pytest.approx(fit.logged["working"], rel=0.01)


def test_rows_logged_twice_count_once(tmp_path, fit):
    assert fitted(tmp_path, BUSY + BUSY).scenario == fit.scenario


def test_loads_that_never_were_do_not_stretch_the_shift(tmp_path):
    real = [row for row in BUSY if row["Truck"] == "T01"][:9]
    seconds = dict.fromkeys(("Empty travel (s)", "Loading (s)", "Haul (s)", "Dumping (s)"), 2)
    phantoms = [row | seconds | {"Start": moment(row["End"], -8), "Queue (s)": 0} for row in real]
    fit = fitted(tmp_path, BUSY + phantoms)
    assert fit.scenario.shift_min == truth.SHIFT_MIN
    assert "cannot have made so many trips" in " ".join(fit.repairs)


def test_one_faulty_drive_makes_no_short_cut(tmp_path):
    def is_rare(row):
        return row["Empty distance (km)"] == truth.KM["South", "Waste dump"]

    earlier, today = (
        [row for row in truth.synthetic_log(trucks=12) if row["Shift"] == day]
        for day in ("2025-03-03", "2025-03-04")
    )
    once = next(filter(is_rare, today))
    today = [row | {"Shovel": "EX1", "Source": "North"} if is_rare(row) else row for row in today]
    today += [once | {"Truck": "T99", "Empty distance (km)": 0.5, "Empty travel (s)": 60}]
    today += [once | {"Truck": "T99", "Start": "2025-03-04 06:00", "Destination": "Waste dump"}]
    roads = fitted(tmp_path, earlier + today).scenario.roads
    [road] = (own for own in roads if (own.face, own.dump) == ("South", "Waste dump"))
    assert road.return_km == truth.KM["South", "Waste dump"]


def test_trucks_of_two_sizes_stay_apart(tmp_path):
    def enlarged(row):
        return row | {"Payload (t)": 2.5 * row["Payload (t)"]} if row["Truck"] < "T04" else row

    sizes = Counter()
    for kind in fitted(tmp_path, list(map(enlarged, BUSY))).scenario.trucks:
        sizes[round(kind.payload_t / truth.PAYLOAD_T, 1)] += kind.count
    assert sizes == {1: 9, 2.5: 3}


def test_a_stockpile_can_be_both_dug_and_tipped_on(tmp_path):
    rows = [row | {"Source": row["Source"].replace("North", "Crusher")} for row in LAST_ROWS]
    assert "Crusher (face)" in [face.name for face in fitted(tmp_path, rows).scenario.faces]


def test_a_column_of_materials_outweighs_the_dumps_names(tmp_path):
    material = {"Crusher": "Overburden", "Waste dump": "High grade"}
    fit = fitted(tmp_path, [row | {"Material": material[row["Destination"]]} for row in LAST_ROWS])
    assert [dump.material for dump in fit.scenario.dumps] == ["waste", "ore"]
    assert "material" not in " ".join(fit.assumptions)


@pytest.mark.parametrize(
    ("headings", "assumed"),
    [
        (["Payload (t)"], "payload_t: 100"),
        (["Loading (s)", "Dumping (s)"], "load_min: 3"),
        (["Empty distance (km)", "Haul distance (km)"], "stands in for the loaded distances"),
        (["Empty travel (s)", "Haul (s)"], "stands in for the empty times"),
        (["Empty travel (s)", "Empty distance (km)"], "stands in for the empty drives"),
        (["Start", "End"], "the log has no times of day"),
        (["Start", "Source", "Queue (s)"], "prices"),
        (["End", "Shovel", "Shift"], "prices"),
    ],
)
def test_what_a_log_lacks_is_marked_as_assumed(tmp_path, headings, assumed):
    fit = fitted(tmp_path, without(*headings))
    assert assumed in " ".join(fit.assumptions)
    assert sum(row.activity == "load" for row in fit.schedule) == len(LAST_ROWS)


def test_a_single_cycle_is_a_shift(tmp_path):
    assert fitted(tmp_path, BUSY[:1]).kpis["tonnes"] == BUSY[0]["Payload (t)"]


def test_the_example_log_is_the_scripts(tmp_path):
    example = Path(__file__).parents[4] / "docs" / "synthetic-log.csv"
    assert example.read_text() == saved(tmp_path, truth.synthetic_log()).read_text()
