from math import inf, nan

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pydantic import ValidationError

import pitwolf
from problem.errors import InputError
from problem.mine.io.catalogue import BUILT_IN_MINES
from problem.mine.io.checks import conflicts
from problem.mine.io.scenarios import read_scenario
from problem.mine.io.schema import LISTS, MODELS
from problem.mine.io.toml_form import draft_of
from problem.mine.io.validation import validate
from problem.mine.scenario import Scenario
from tests.problem.mine.io.mines import DOCUMENT, MINE, changed, refusal, saved

CHARGER = {"name": "C", "dump": "Crusher", "power_kw": 300}
LUNCH = {"name": "Lunch", "minutes": 30, "earliest_min": 200, "latest_min": 260}
CHEAPEST = {"objectives": ["cost"], "dumps.0.min_t": 600}
TRUCK = DOCUMENT["trucks"][0]
BATTERY = {"trucks.0.power": "electric", "trucks.0.battery_kwh": 100}


def stop(where, start_min=0, end_min=10):
    return {"downtime": [{"where": where, "start_min": start_min, "end_min": end_min}]}


def tariffs(*windows):
    keys = ("start_min", "end_min")
    return {
        "tariffs": [dict(zip(keys, each, strict=True), electricity_per_kwh=1) for each in windows]
    }


FAULTS = [
    ({"faces.0.ore_tt": 1}, "faces entry 1 ('North'): unknown key 'ore_tt'; did you mean 'ore_t'?"),
    ({"prices.objectives": ["km"]}, "it belongs at the top of the file"),
    ({"faces.0.bays": 1}, "it belongs in dumps"),
    ({"format": 2, "novelty": 1}, "format 2 is newer than this pitwolf"),
    ({"format": 0}, "key format: 0 must be 1"),
    ({"shift_min": None}, "shift_min is missing"),
    ({"shift_min": True}, "key shift_min: True is not a number"),
    ({"shift_min": inf}, "inf must be a finite number"),
    ({"faces.0.ore_t": nan}, "key ore_t: nan is not a number"),
    ({"faces.0.grade": 31}, "31 needs its element"),
    ({"faces.0.grade.fe": -1}, "key grade.fe: -1 must be at least 0"),
    ({"shovels.0.name": " "}, "the name is empty"),
    ({"shovels.0.name": "\x1b[0m"}, "control character"),
    ({"trucks.0.count": 2.5}, "2.5 must be a whole number"),
    ({"trucks.0.power": "deisel"}, "did you mean 'diesel'?"),
    ({"prices.thermal_share": 65}, "65 must be at most 1"),
    ({"prices": 3}, "expected a [prices] table"),
    ({"trucks": []}, "at least one entry in trucks"),
    ({"objectives": []}, "the list is empty"),
    ({"objectives": ["cots"]}, "'cots' is not a KPI; did you mean 'cost'?"),
    ({"objectives": ["km", "km"]}, "'km' is listed twice"),
    (
        {"chargers": [CHARGER | {"name": "North"}]},
        "'North' is already the name of one of the faces",
    ),
    ({"chargers": [CHARGER | {"name": "depot"}]}, "'depot' is already the name"),
    ({"chargers": [CHARGER | {"dump": "Crushr"}]}, "did you mean 'Crusher'?"),
    (
        {"roads.1.dump": "Crusher"},
        "roads entry 2, key dump: the road 'North' to 'Crusher' is given",
    ),
    ({"shovels.0.load_min": None}, "needs either load_min or rate_t_per_min"),
    ({"shovels.0.rate_t_per_min": 9}, "load_min (4) or rate_t_per_min (9), not both"),
    ({"dumps.0.min_t": 9, "dumps.0.max_t": 8}, "key min_t: 9 is above max_t, 8"),
    ({"dumps.0.grade_tolerance": {"cu": 1}}, "needs a grade_target.cu"),
    ({"dumps.1.grade_target": {"fe": 1}}, "a dump for waste takes no grade target"),
    ({"faces.1.grade": None}, "'South' can send ore to 'Crusher', which targets fe"),
    ({"faces.1.grade.FE": 3}, "grade.fe is given twice"),
    ({"trucks.0.battery_kwh": 100}, "a diesel truck has no battery, but battery_kwh is 100"),
    ({"trucks.0.power": None, "trucks.0.empty_per_km": 1}, "an electric truck needs battery_kwh"),
    (BATTERY | {"trucks.0.reserve_kwh": 100}, "100 must be below battery_kwh, 100"),
    (BATTERY | {"trucks.0.start_kwh": 101}, "101 is above battery_kwh, 100"),
    (BATTERY | {"trucks.0.start_kwh": 5, "trucks.0.reserve_kwh": 9}, "5 is below reserve_kwh, 9"),
    (stop("S1", 20, 10), "10 must be after start_min, 20"),
    (stop("S9"), "no face, shovel, dump, charger or truck is named 'S9'"),
    (stop("South") | {"shovels.0.name": "South"}, "'South' is both a shovel and one of the faces"),
    ({"chargers": [CHARGER | {"swap_min": 5}]}, "power_kw (300) or swap_min (5), not both"),
    ({"chargers": [{"name": "C", "dump": "Tip"}]}, "needs either power_kw or swap_min"),
    (tariffs((60, 90), (0, 61)), "entry 1, key start_min: this tariff, from minute 60 to 90, over"),
    (tariffs((60, 30)), "30 must be after start_min, 60"),
    ({"breaks": [LUNCH | {"latest_min": 100}]}, "200 is after latest_min, 100"),
    ({"breaks": [LUNCH, LUNCH]}, "'Lunch' is already the name of one of the breaks"),
    (BATTERY | {"trucks.0.end_kwh": 101}, "key end_kwh: 101 is above battery_kwh, 100"),
    ({"trucks.0.end_kwh": 10}, "a diesel truck has no battery, but end_kwh is 10"),
    ({"trucks.0.units": [1, 2]}, "count is 4, but units has 2"),
    ({"trucks.0.units": [1, 2, 3, ""]}, "key units: the name is empty"),
    ({"trucks.0.units": [1, 2, 3, 1]}, "'1' is already the name of a truck of type 'T'"),
    ({"trucks": [TRUCK, TRUCK | {"name": "U", "count": 1, "units": ["T-2"]}]}, "'T-2' is already"),
    ({"shovels.0.trucks": ["T", "Z"]}, "key trucks: no type of truck is named 'Z'"),
    (
        {"dumps.0.grade_min": {"fe": 31}, "dumps.0.grade_max": {"fe": 29}},
        "31 is above grade_max.fe",
    ),
    ({"dumps.1.grade_max": {"fe": 1}}, "a dump for waste takes no grade limit"),
    (
        {"dumps.0.grade_max": {"s": 1}, "faces.0.grade.s": 1},
        "'Crusher', which limits s, but has no",
    ),
    ({"dumps.0.hourly_min_t": 9, "dumps.0.hourly_max_t": 8}, "9 is above hourly_max_t, 8"),
    ({"dumps.0.hourly_blend": "maybe"}, "'maybe' is not true or false"),
    ({"start_time": 6}, "key start_time: '6' must be a time from 00:00 to 23:59"),
    (stop("S1") | {"trucks.0.units": [1, 2, 3, "S1"]}, "'S1' is both a truck and a shovel"),
    (stop("T-5"), "or truck is named 'T-5'; did you mean 'T-"),
    ({"trucks.0.count": 10**9}, "1,000,000,000 trucks; the limit is 10,000"),
    ({"trucks.0.count": 10**400}, "must be a finite number"),
    ({"dumps.0.bays": 10**9}, "must be at most 1000"),
    ({"shift_min": 10**9}, "must be at most 44640"),
    ({"trucks.0.loaded_kmh": 1e-300}, "1e-300 is too small"),
    ({"shovels.0.load_min": 1e-5, "dumps.0.unload_min": 0}, "loads, the quickest taking 1e-05"),
    ({"faces.0.grade": {"fe": 1} | {f"e{n}": 1 for n in range(50)}}, "limit of 50 grade elements"),
    ({"dumps": [{"name": f"D{n}", "unload_min": 1} for n in range(501)]}, "the limit of 500"),
]


@pytest.mark.parametrize(("changes", "message"), FAULTS)
def test_a_fault_is_named_once_in_a_file_and_refused_in_python(tmp_path, changes, message):
    [line] = refusal(saved(tmp_path, changes)).splitlines()
    assert message in line
    with pytest.raises(ValidationError):
        Scenario(**changed(changes))


@pytest.mark.parametrize(
    "changes",
    [
        {"shovels.0.name": "North"} | stop("North"),
        {"shovels.0.name": 101} | stop(101),
        stop("Crusher", 400, 900),
        stop("T-4"),
        stop("S1") | {"trucks.0.name": "S1", "trucks.0.count": 1},
        stop("s1") | {"trucks.0.count": None, "trucks.0.units": ["s1", 102]},
        tariffs((0, 60), (60, 90)),
        {"breaks": [LUNCH | {"latest_min": 200}]},
        {"roads": DOCUMENT["roads"][:1]},
        {"faces.1.grade": None, "faces.1.ore_t": 0},
        {"faces.1.grade": None, "shovels": DOCUMENT["shovels"][:1]},
        {"trucks.0.power": "electric"},
        {"trucks.0.reserve_kwh": 0, "faces.0.waste_t": inf, "roads.0.loaded_energy_factor": -0.4},
    ],
)
def test_unusual_but_sensible_mines_are_accepted(tmp_path, changes):
    assert read_scenario(saved(tmp_path, changes)) == Scenario(**changed(changes))


def test_conflicts_takes_a_dictionary_without_the_newer_keys():
    document = MINE.model_dump(exclude_unset=True)
    document["dumps"][1].update(min_t=9, max_t=8, grade_target={"fe": 1})
    assert [location for location, _ in conflicts(document)] == [
        ("dumps", 1, "min_t"),
        ("dumps", 1, "grade_target", "fe"),
    ]


@pytest.mark.parametrize(
    ("changes", "warning"),
    [
        ({"objectives": ["km"]}, "dumps: nothing asks for tonnes"),
        (CHEAPEST, "key name: with no loaded_per_km, the energy for hauling is free"),
        (CHEAPEST | {"trucks.0.loaded_per_km": 1}, "with no diesel_per_l among the prices"),
        ({"grid_kw": 200, "chargers": [CHARGER]}, "a pile draws more than grid_kw, 200"),
        ({"chargers": [{"name": "C", "dump": "Tip", "swap_min": 5, "connect_min": 1}]}, "swap"),
        (BATTERY | {"trucks.0.reserve_kwh": 20, "trucks.0.end_kwh": 10}, "reserve_kwh is higher"),
        ({"dumps.0.hourly_blend": True}, "no effect without a grade_tolerance"),
        (tariffs((500, 560)), "minute 500 is outside the shift, 06:00 to 14:00"),
        ({"shift_min": 120, "breaks": [LUNCH]}, "minute 200 is outside the shift"),
        (stop("S1", 1200, 1230), "1200 and 1230 look like clock times"),
        (stop("S1", 12.30, 13.00), "12.3 and 13 look like clock times"),
        (stop("S1", 700, 730) | {"shift_min": 720}, "700 and 730 look like clock times"),
        (tariffs((8, 11)), "8 and 11 look like clock times"),
    ],
)
def test_what_is_merely_doubtful_gets_one_warning(tmp_path, caplog, changes, warning):
    assert read_scenario(saved(tmp_path, changes)) == Scenario(**changed(changes))
    [message] = caplog.messages
    assert warning in message


def test_no_warning_where_it_would_only_be_noise(tmp_path, caplog):
    for name in BUILT_IN_MINES:
        pitwolf.convert(name, tmp_path / "copy.toml", force=True)
        read_scenario(tmp_path / "copy.toml")
    read_scenario(saved(tmp_path, {"objectives": ["cost", "tonnes"]} | stop("S1", 10, 20)))
    read_scenario(saved(tmp_path, CHEAPEST | {"trucks.0.loaded_per_km": 0}))
    (tmp_path / "run.json").touch()
    read_scenario(saved(tmp_path, CHEAPEST).rename(tmp_path / "scenario.toml"))
    assert caplog.messages == []


def test_a_faulty_value_does_not_hide_a_conflict_in_its_entry(tmp_path):
    changes = {"dumps.0.bays": 0, "dumps.0.min_t": 9, "dumps.0.max_t": 8, "roads.0.face": "West"}
    assert refusal(saved(tmp_path, changes)).startswith("3 faults")


PATHS = [
    *MODELS["scenario"].model_fields,
    *(
        f"{table}.0.{key}"
        for table in LISTS
        if table in DOCUMENT
        for key in MODELS[table].model_fields
    ),
]
JUNK = st.recursive(
    st.sampled_from(
        [0, -1, 1e300, nan, inf, True, "", "North", "5%", "1-2", "9:30", "1,5", "\x1b", "x" * 300]
    ),
    lambda inner: (
        st.lists(inner, max_size=2)
        | st.dictionaries(
            st.sampled_from(["", "fe", "name", "grade", "grade.fe", "\x1b"]), inner, max_size=2
        )
    ),
    max_leaves=3,
)


@given(st.lists(st.tuples(st.sampled_from(PATHS), JUNK), min_size=1, max_size=6))
def test_junk_anywhere_is_reported_as_bad_input(changes):
    deepest_first = dict(sorted(changes, key=lambda change: "." not in change[0]))
    with pytest.raises(InputError, match="unknown key 'junk'"):
        validate(draft_of(changed(deepest_first) | {"junk": 1, "format": 1}, "mine"))
