"""The report in real headless Chromium."""

import shutil
from math import inf
from pathlib import Path

import numpy as np
import pytest

from pitwolf.reports import plan_details
from pitwolf.runs import Run, open_run
from problem.mine.haulage import MineProblem
from problem.mine.io.schedules import write_schedule
from tests.cli.runs import rows
from tests.pitwolf.reports.runs import HOSTILE_NAMES, WORKED, command, run
from tests.problem.mine.random_mines import random_mine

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


def wait_for_plan(page, plan_id):
    page.get_by_text(f"Showing plan {plan_id}", exact=True).wait_for(state="attached")


def choose(page, plan_id):
    page.get_by_label(f"Plan {plan_id}", exact=True).check()
    wait_for_plan(page, plan_id)


def gantt(page):
    return page.evaluate("document.getElementById('gantt').toDataURL()")


def column(page, table, position):
    return page.locator(f"#{table} tbody tr > :nth-child({position})").all_inner_texts()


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


def test_schedules_of_random_mines_are_the_same_to_the_byte(page, tmp_path):
    compared, record = 0, {"settings": {"local_search": True}}
    for seed in range(80):
        problem = MineProblem(random_mine(seed))
        plan = problem.plan(np.random.default_rng(seed).random(len(problem.lower)))
        if len(plan.trips):
            stored = Run(tmp_path, record, [], [plan.kpis], plan.scenario, [plan.solution])
            details = plan_details.PlanDetails(stored, plan.scenario)
            write_schedule(plan.schedule(), tmp_path / "plan.csv")
            text = page.evaluate(SCHEDULE_BYTES, [details.mine(), details.plans([0], inf)[0]])
            assert text.encode() == (tmp_path / "plan.csv").read_bytes(), seed
            compared += 1
    assert compared > 40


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
    folder = shutil.copytree(Path(__file__).parents[2] / "released/format-2/mine", tmp_path / "run")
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
