"""The report in real headless Chromium."""

import shutil
from functools import partial
from math import inf

import numpy as np
import pytest

import pitwolf
from pitwolf.reports import plan_details
from pitwolf.runs import Run, open_run
from problem.mine.haulage import MineProblem
from problem.mine.io.schedules import write_schedule
from tests.cli.runs import rows
from tests.pitwolf.replans import four_loads
from tests.pitwolf.reports.runs import HOSTILE_NAMES, RELEASED, WORKED, command, run, stored
from tests.problem.mine.night_shift import night_plan
from tests.problem.mine.random_mines import random_mine, working_mine

SCHEDULE_BYTES = """async ([packedMine, plan]) => {
    const mine = await unpackJson(packedMine);
    const file = scheduleFile((await unpackTrucks(mine, plan)).map(spellOut));
    return new TextDecoder("utf-8", { ignoreBOM: true }).decode(await file.arrayBuffer());
}"""


@pytest.fixture(scope="module")
def page(opened, pit):
    with opened(pit.folder) as page:
        wait_for_plan(page, pit.chosen)
        yield page


@pytest.fixture(scope="module")
def night(opened, tmp_path_factory):
    folder = stored(night_plan(), tmp_path_factory.mktemp("night") / "run")
    assert command("report", folder) == 0
    with opened(folder) as page:
        wait_for_plan(page, 0)
        yield page


def wait_for_plan(page, plan_id):
    page.get_by_text(f"Showing plan {plan_id}", exact=True).wait_for(state="attached")


def choose(page, plan_id):
    page.get_by_label(f"Plan {plan_id}", exact=True).check()
    wait_for_plan(page, plan_id)


def gantt(page):
    return page.evaluate("document.getElementById('gantt').toDataURL()")


def column(page, table, position):
    return page.locator(f"#{table} tbody tr > :nth-child({position})").all_inner_texts()


def table_of(page, table):
    return [" ".join(row.split()) for row in page.locator(f"#{table} tbody tr").all_inner_texts()]


def numbers(cells):
    return [float(cell.replace(",", "")) for cell in cells]


def another(pit):
    return (pit.chosen + 1) % len(pit.rows)


def test_picking_another_plan_changes_the_gantt_chart_and_the_figures(page, pit):
    choose(page, pit.chosen)
    recommended = gantt(page)
    choose(page, another(pit))
    kpis = pit.rows[another(pit)]
    assert gantt(page) != recommended
    assert numbers(column(page, "costs", 2))[-1] == round(kpis["cost"])
    assert sum(numbers(column(page, "tonnes", 2))) == kpis["tonnes"]
    assert sum(numbers(column(page, "routes", 3))) == kpis["tonnes"]
    assert numbers(column(page, "diesel", 2))[-1] == round(kpis["co2_kg"])

    page.get_by_role("button", name="Recommended").click()
    wait_for_plan(page, pit.chosen)
    assert gantt(page) == recommended


def test_a_download_is_what_plan_exports_and_passes_verify(page, pit, tmp_path):
    choose(page, another(pit))
    with page.expect_download() as download:
        page.get_by_role("button", name="Download schedule").click()
    download.value.save_as(tmp_path / "downloaded.csv")

    assert command("plan", pit.folder, "--id", another(pit), "--out", tmp_path / "plan.csv") == 0
    assert (tmp_path / "downloaded.csv").read_bytes() == (tmp_path / "plan.csv").read_bytes()
    assert command("verify", pit.folder / "scenario.toml", tmp_path / "downloaded.csv") == 0


@pytest.mark.parametrize("make_mine", [random_mine, partial(working_mine, chance=0.8)])
def test_schedules_of_random_mines_are_the_same_to_the_byte(night, tmp_path, make_mine):
    compared, record = 0, {"settings": {"local_search": True}}
    for seed in range(60):
        problem = MineProblem(make_mine(seed))
        plan = problem.plan(np.random.default_rng(seed).random(len(problem.lower)))
        if len(plan.trips):
            found = Run(tmp_path, record, [], [plan.kpis], plan.scenario, [plan.solution])
            details = plan_details.PlanDetails(found, plan.scenario)
            write_schedule(plan.schedule(), tmp_path / "plan.csv")
            text = night.evaluate(SCHEDULE_BYTES, [details.mine(), details.plans([0], inf)[0]])
            assert text.encode() == (tmp_path / "plan.csv").read_bytes(), seed
            compared += 1
    assert compared > 40


def test_a_replan_is_spelt_out_with_its_drive_back_or_its_idle_time(opened, tmp_path):
    (tmp_path / "driven.csv").write_text("truck,shovel,dump\nT,SA,Dump")
    late = pitwolf.replan(four_loads(), at=40, driven=tmp_path / "driven.csv")
    new = pitwolf.replan(four_loads(), at=30, down="SA=14-", out=tmp_path / "new")
    with opened(new.folder) as page:
        wait_for_plan(page, new.chosen)
        assert "New lists are needed for 1 driver: T." in page.locator("#replan").inner_text()
        for each in (new, late):
            details = plan_details.PlanDetails(each, each.scenario)
            text = page.evaluate(SCHEDULE_BYTES, [details.mine(), details.plans([0], inf)[0]])
            assert text.encode() == each.plan(0).save(tmp_path / "plan.csv").read_bytes()


def test_a_timetable_tells_the_stops_apart_by_the_clock(night):
    night.locator("#followed").select_option(label="Ada")
    assert table_of(night, "timetable")[4:] == [
        "22:43 Connecting Station 1.0 11",
        "22:44 Charging Station 5.0 21",
        "22:49 Driving empty Station → Crusher 1.0 20",
        "22:50 Driving empty Crusher → South 3.0 17",
        "22:53 Break =Lunch at South 10.0 17",
        "23:03 Queueing South 2.0 17",
        "23:05 Loading South 5.0 17",
        "23:10 Hauling South → Crusher 3.0 13",
        "23:13 Unloading Crusher 2.0 13",
        "23:15 Standing by Crusher 0.5 13",
        "23:16 Out of service Crusher 14.5 13",
        "23:30 Driving empty Crusher → Swap 1.0 12",
        "23:31 Swapping battery Swap 4.0 40",
    ]
    night.locator("#followed").select_option(label="=Bo")
    assert table_of(night, "timetable")[0] == "22:30 Out of service North 20.0 20"
    assert "Swap station Swap (1 lane) 3% 0" in table_of(night, "stations")


def test_charging_is_set_against_the_grid_the_tariffs_and_the_next_shift(night):
    assert night.inner_text("#power-words") == (
        "The piles draw at most 120 kW, first at 22:44, and the grid allows 200 kW. "
        "It has no room for another pile in 8% of the shift. "
        "Diamonds mark 1 battery swap, outside the grid. Of the charging, 8% is in dearer hours "
        "(red) and 79% is in cheaper hours (blue), which saves 14 CNY against the base price."
    )
    assert table_of(night, "tariffs") == [
        "22:30 to 22:46 2 4 8% 5",
        "23:31 to 00:30 +1 0.3 38 79% -19",
        "At other times 0.8 6 13% 0",
    ]
    drawn = night.evaluate("() => [byId('power').data[0].x, byId('power').data[0].y]")
    assert drawn == [[0, 14, 19, 71, 76, 120], [0, 120, 0, 120, 0, 0]]
    levels = night.evaluate("() => byId('battery').layout.shapes.map((line) => line.y0)")
    assert levels == [25, 50]
    assert "end with 21 to 40 kWh, and the next shift needs 20" in night.inner_text(
        "#battery-words"
    )


def test_feed_and_blend_are_given_by_the_hour(night):
    assert table_of(night, "feed") == ["Crusher 50 to 100 50 to 100"]
    assert "leanest hour is at Crusher from 23:30 to 00:30 +1" in night.inner_text("#feed-words")
    assert table_of(night, "hourly-blends") == [
        "Crusher fe 29.50 to 32.00 29 to 31",
        "Crusher sio2 3.000 to 4.500 5 or less",
    ]
    assert "in 1 of 2 dump-hours" in night.inner_text("#hourly-blend-words")
    assert night.locator(".strip .off").get_attribute("title") == "23:30 to 00:30 +1: 32.00"
    assert table_of(night, "blends")[1] == "Crusher sio2 4.000 none 5 or less"


def test_numbers_are_written_as_python_writes_them(page):
    values = [0.0, 58.0, 1 / 128, 3 / 128, 700 + 5 / 128, 2.5e-6, 1e-4, 3e-14, -2e-13, 0.1 + 0.2]
    cells = page.evaluate("all => all.map(x => [x, roundedTime(x)].map(csvCell))", values[:-2])
    assert cells == [[repr(value), repr(round(value, 6))] for value in values[:-2]]
    assert page.evaluate("all => all.map(csvCell)", values) == list(map(repr, values))


def test_names_are_shown_as_text(page):
    page.locator("#followed").select_option(index=1)
    text = page.locator("body").inner_text()
    for plain in HOSTILE_NAMES.keys() - {"A1", "A4", "A5"}:
        assert HOSTILE_NAMES[plain] in text
    stations = " ".join(column(page, "stations", 1))
    assert all(HOSTILE_NAMES[face] in stations for face in ("A1", "A4", "A5"))
    assert page.locator("#front-plot .xtitle").text_content() == f"Cost ({HOSTILE_NAMES['CNY']})"
    assert page.locator("main :is(img, b, script), main svg a").count() == 0


def test_the_table_sorts_and_is_walked_by_keyboard(page, pit):
    waits = sorted(round(plan["wait_min"]) for plan in pit.rows)
    for expected in (waits, waits[::-1]):
        page.locator("#front-table").get_by_role("button", name="Waiting").press("Enter")
        assert numbers(column(page, "front-table", 3)) == expected
    first, second = (int(cell.strip(" ★")) for cell in column(page, "front-table", 1)[:2])
    choose(page, first)
    page.get_by_label(f"Plan {first}", exact=True).press("ArrowDown")
    wait_for_plan(page, second)


def test_a_dot_selects_its_plan(page, pit):
    choose(page, 0)
    dot = page.locator("#front-plot .scatterlayer .trace").first.locator(".point").last
    dot.click(force=True)
    wait_for_plan(page, len(pit.rows) - 1)


def test_nothing_sticks_out_of_a_phone(page):
    laptop = page.viewport_size
    page.set_viewport_size({"width": 360, "height": 740})
    page.wait_for_function("() => document.documentElement.scrollWidth === 360", timeout=10_000)
    assert page.locator("#gantt").bounding_box()["width"] < 360
    page.set_viewport_size(laptop)


def test_plans_that_do_not_fit_are_named_as_left_out(opened, pit, tmp_path, monkeypatch):
    folder = shutil.copytree(pit.folder, tmp_path / "run")
    monkeypatch.setattr(plan_details, "ROOM_FOR_PLANS", 1)
    assert command("report", folder) == 0
    with opened(folder) as page:
        wait_for_plan(page, pit.chosen)
        assert page.locator("#download").is_enabled()
        choose(page, another(pit))
        assert f"pitwolf plan DIR --id {another(pit)}" in page.locator("#left-out").inner_text()
        assert page.locator("#download").is_disabled()
        assert page.locator("#gantt").is_hidden()


def test_a_front_of_one_has_a_plan_and_no_trade_offs(opened, tmp_path):
    assert run(WORKED, tmp_path / "run", "--objectives", "cost", "--islands", "gwo") == 0
    with opened(tmp_path / "run") as page:
        wait_for_plan(page, 0)
        assert page.locator("#trade-offs").count() == 0
        busiest = column(page, "stations", 1)[0].lower()
        assert f"the bottleneck is {busiest}" in page.locator("#bottleneck").inner_text().lower()


def test_a_plan_names_the_island_and_the_move_that_made_it(opened, tmp_path):
    folder = shutil.copytree(RELEASED, tmp_path / "run")
    assert command("report", folder) == 0
    origin = next(row for row in rows(folder / "origins.csv") if row["move"] != "bred")
    with opened(folder) as page:
        choose(page, origin["id"])
        words = "Made by local search on island {island} ({algorithm}). Move: {move}."
        assert page.inner_text("#maker") == words.format(**origin)


def test_another_problem_gets_the_front_and_the_search(opened, tmp_path):
    assert run("dtlz2", tmp_path / "run") == 0
    front = open_run(tmp_path / "run").rows
    with opened(tmp_path / "run") as page:
        page.get_by_label("Candidate 3", exact=True).check()
        values = numbers(page.locator("#values dd").all_inner_texts())
        assert values == pytest.approx(list(front[3].values())[1:], rel=1e-5)
        origin = rows(tmp_path / "run/origins.csv")[3]
        assert page.inner_text("#maker") == "Bred by {algorithm} on island {island}.".format(
            **origin
        )
        assert sum(numbers(column(page, "shares", 3))) == len(front)
        assert page.locator("#convergence .main-svg .scatterlayer .trace").count() == (1 + 3) * 4
        assert page.locator("#migration .heatmap-label").count() >= 4
