import pytest

import pitwolf


def test_vary_changes_what_it_names_and_nothing_else():
    pit = pitwolf.open_scenario("electric-pit")
    road = pit.roads[1]
    stop = {"where": road.face, "start_min": 10, "end_min": 20}
    varied = pitwolf.vary(
        pit,
        trucks={"EV58": {"count": 3}},
        roads={(road.face, road.dump): {"km": 9}},
        prices={"carbon_per_kg": 2},
        downtime=[stop],
    )
    expected = pit.model_dump() | {"downtime": (stop,)}
    expected["trucks"][0]["count"], expected["roads"][1]["km"] = 3, 9
    expected["prices"]["carbon_per_kg"] = 2
    assert varied.model_dump() == expected
    assert pit == pitwolf.open_scenario("electric-pit")
    assert pitwolf.convert(varied, "pit.toml") == pitwolf.open_scenario("pit.toml")


def test_vary_changes_the_tables_of_a_working_mine():
    varied = pitwolf.vary(
        "working-pit",
        start_time="6 pm",
        tariffs={(120, 300): {"electricity_per_kwh": 2}},
        breaks={"Lunch": {"minutes": 45}},
        trucks={"EV58": {"units": [101, 102]}},
        dumps={"B1": {"grade_max": {"fe": 30.5}}},
    )
    assert [tariff.electricity_per_kwh for tariff in varied.tariffs] == [2, 0.4]
    assert [rest.minutes for rest in varied.breaks] == [15, 45]
    assert (varied.trucks[0].count, varied.trucks[0].units) == (2, ("101", "102"))
    assert (varied.start_time, varied.dumps[0].grade_max) == ("18:00", {"fe": 30.5})


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"trucks": {"EV59": {"count": 1}}}, "trucks has no 'EV59'; did you mean 'EV58'"),
        ({"trucks": {"EV58": {"count": -1}}}, "trucks.0.count -1"),
        ({"shovels": {"S1": {"face": "nowhere"}}}, "shovels.0.face: .*nowhere"),
        ({"shift": 1}, "shift 1"),
    ],
)
def test_a_bad_change_is_named(changes, message):
    with pytest.raises(pitwolf.InputError, match=message):
        pitwolf.vary("electric-pit", **changes)


@pytest.mark.parametrize("function", [pitwolf.load, pitwolf.run, pitwolf.bound])
def test_a_scenario_that_pydantic_did_not_check_is_checked(function):
    unchecked = pitwolf.open_scenario("paper").model_copy(update={"shift_min": -5})
    with pytest.raises(pitwolf.InputError, match="shift_min -5"):
        function(unchecked)


def test_a_file_is_replaced_only_by_force():
    template = pitwolf.init("mine.toml")
    with pytest.raises(pitwolf.InputError, match="pass force=True"):
        pitwolf.convert("paper", "mine.toml")
    assert pitwolf.convert("paper", "mine.toml", force=True) != template
