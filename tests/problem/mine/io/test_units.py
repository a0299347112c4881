"""Units, durations and ranges, in values and in headings."""

from datetime import time, timedelta

import pytest

from problem.errors import InputError
from problem.mine.io.toml_form import draft_of
from problem.mine.io.validation import validate
from tests.problem.mine.io.mines import changed

ELECTRIC = {"trucks.0.power": "electric", "trucks.0.battery_kwh": 40, "prices.currency": "CNY"}


def read(path, value, instead_of=None):
    """The entry at `path`, of an electric mine that has this value there."""
    parent = path.rpartition(".")[0]
    removed = {f"{parent}.{instead_of}".lstrip("."): None} if instead_of else {}
    entry = validate(draft_of(changed(ELECTRIC | removed | {path: value}), "mine")).model_dump()
    for step in filter(None, parent.split(".")):
        entry = entry[int(step) if step.isdigit() else step]
    return entry


@pytest.mark.parametrize(
    ("path", "typed", "value"),
    [
        ("shift_min", "2 h", 120),
        ("shift_min", "7h30", 450),
        ("shift_min", "8:00", 480),
        ("shift_min", timedelta(hours=24), 1440),
        ("roads.0.km", "2,000 m", 2),
        ("roads.0.km", "2,5 miles", 4.02336),
        ("dumps.0.min_t", "0.15 kt", 150),
        ("faces.0.ore_t", "1.2 Mt", 1_200_000),
        ("dumps.0.hourly_max_t", "900 t/h", 900),
        ("trucks.0.payload_t", "50 t", 50),
        ("trucks.0.payload_t", "100 short tons", 90.718474),
        ("trucks.0.count", "4台", 4),
        ("trucks.0.loaded_kmh", "5 m/s", 18),
        ("trucks.0.loaded_per_km", "350 kWh/100 km", 3.5),
        ("trucks.0.reserve_kwh", "25%", 10),
        ("grid_kw", "1.2 MW", 1200),
        ("shovels.0.load_min", "00:03:30", 3.5),
        ("shovels.0.load_min", time(0, 3, 30), 3.5),
        ("shovels.0.load_min", "3 min 30 s", 3.5),
        ("shovels.0.load_min", "210秒", 3.5),
        ("prices.electricity_per_kwh", "¥800/MWh", 0.8),
        ("prices.carbon_per_kg", "100 RMB per tonne", 0.1),
        ("prices.thermal_kg_per_kwh", "850 g CO2/kWh", 0.85),
        ("prices.thermal_share", "57%", 0.57),
        *(("dumps.0.hourly_blend", yes, True) for yes in ("TRUE", "Yes", 1, "x", "是")),
        *(("dumps.0.hourly_blend", no, False) for no in ("false", "N", 0, "-", "否")),
    ],
)
def test_a_value_is_converted(path, typed, value):
    assert read(path, typed)[path.rpartition(".")[2]] == value


@pytest.mark.parametrize(
    ("path", "typed", "key", "value"),
    [
        ("shift_h", 2, "shift_min", 120),
        ("roads.0.Distance (m)", 2000, "km", 2),
        ("roads.0.Distance (m)", "3 km", "km", 3),
        ("roads.0.metres", 500, "km", 0.5),
        ("trucks.0.Start SOC (%)", 80, "start_kwh", 32),
        ("prices.diesel_per_m3", 7500, "diesel_per_l", 7.5),
        ("trucks.0.loaded_mph", 10, "loaded_kmh", 16.09344),
        ("trucks.0.Payload, kg", 58_000, "payload_t", 58),
    ],
)
def test_a_headings_unit_is_converted(path, typed, key, value):
    assert read(path, typed, instead_of=key)[key] == value


@pytest.mark.parametrize("heading", ["rate_t_per_h", "Rate (t/h)", "rate_tph", "装载效率(吨/小时)"])
def test_a_rate_by_the_hour(heading):
    assert read(f"shovels.0.{heading}", 600, instead_of="load_min")["rate_t_per_min"] == 10


@pytest.mark.parametrize(
    ("key", "typed", "grades"),
    [
        ("grade_target", "29-31%", {"target": 30, "min": 29, "max": 31}),
        ("grade_target", "30 ± 1", {"target": 30, "tolerance": 1}),
        ("grade_target", "≥29", {"min": 29}),
        ("grade_min", "29~31", {"min": 29, "max": 31}),
        ("grade_min", ">= 29", {"min": 29}),
        ("grade_max", "<0,5", {"max": 0.5}),
        ("grade_max", "5e-1", {"max": 0.5}),
    ],
)
def test_a_grade_limit_as_it_is_written(key, typed, grades):
    dump = read(f"dumps.0.{key}", {"fe": typed}, instead_of="grade_target")
    kinds = ("target", "tolerance", "min", "max")
    assert {kind: dump[f"grade_{kind}"]["fe"] for kind in kinds if dump[f"grade_{kind}"]} == grades


def test_both_ends_of_a_range_have_its_unit():
    dump = read("dumps.0.min_t", "3-5 kt")
    assert (dump["min_t"], dump["max_t"]) == (3000, 5000)


@pytest.mark.parametrize(
    ("path", "typed", "message"),
    [
        ("trucks.0.payload_t", "50 tons", "could make payload_t 45.3592 or 50"),
        ("trucks.0.payload_t", "30 m3", "'30 m3' cannot be converted to t"),
        ("trucks.0.loaded_per_km", "1 l/km", "cannot be converted to kWh/km"),
        ("dumps.0.min_t", "400 t/h", "cannot be converted to t"),
        ("dumps.0.hourly_min_t", "9000 t/day", "cannot be converted to t"),
        ("roads.0.km", "50%", "cannot be converted to km"),
        ("shovels.0.load_min", "3:30", "could be 210 or 3.5 minutes"),
        ("shovels.0.load_min", time(3, 30), "could be 210 or 3.5 minutes"),
        ("shovels.0.rate", 600, "600 needs a unit, such as t/min"),
        ("prices.diesel_per_l", "$1.2", "is not in the scenario's currency, CNY"),
        ("dumps.0.grade_min", {"fe": "≤31"}, "reads as grade_max, but stands under grade_min"),
        ("dumps.0.grade_min", {"fe": "29%-310000 ppm"}, "other grades are in %; write 31 %"),
    ],
)
def test_what_could_be_misread_is_refused(path, typed, message):
    with pytest.raises(InputError) as caught:
        read(path, typed)
    assert message in str(caught.value)


@pytest.mark.parametrize(
    "path",
    [
        *("shovels.0.rate_t_per_day", "shovels.0.unload_min", "shovels.0.load_max"),
        *("trucks.0.payload_m3", "trucks.0.start_km", "trucks.0.battery_ah", "faces.0.grade_min"),
        *("prices.electricity_per_kw", "dumps.0.grade_limit"),
    ],
)
def test_no_hint_changes_a_values_meaning(path):
    with pytest.raises(InputError, match="unknown key") as caught:
        read(path, 1)
    assert "did you mean" not in str(caught.value)
