"""The plan is four loads from A. Each takes 4 min to load, 6 to haul, 2 to unload and 4 to return.

A trip to B takes 21 min in all. A truck costs 100, and 1 a minute.
"""

from pathlib import Path
from random import Random

import pytest

import pitwolf
from tests.pitwolf.replans import QUICK, began_before, check_is_sound, four_loads, random_stoppage
from tests.problem.mine.construction.mines import pit
from tests.problem.mine.random_mines import random_mine, working_mine


def figures(run):
    downtime = [(stop.where, stop.start_min, stop.end_min) for stop in run.scenario.downtime]
    return run.plan().kpis["cost"], downtime, run.record["replan"]["changed"]


def test_a_truck_on_its_way_to_a_broken_shovel_drives_back():
    new = pitwolf.replan(four_loads(), at=14, down="SA=14-")
    assert figures(new) == (100 + 20 + 3 * 21, [("SA", 14, 480)], ["T"])
    drives = [row[3:7] for row in new.plan().schedule if row.activity == "empty"]
    assert drives[:3] == [(12, 16, "Dump", "A"), (16, 20, "A", "Dump"), (20, 26, "Dump", "B")]
    assert new.plan().kpis["shovel_changes"] == 1


@pytest.mark.parametrize(
    ("at", "down", "expected"),
    [
        (
            "06:18",
            "sa=06:18-",
            (100 + 28 + 2 * 21, [("SA", 20, 480)], ["T"]),
        ),
        (14, "A=14-19", (163, [("A", 14, 19)], [])),  # it waits
        (30, "SA=14-", (100 + 34 + 3 * 21, [("SA", 14, 480)], ["T"])),  # it has waited since 16
        (14, "SB", (160, [("SB", 14, 480)], [])),
        (22, "Dump=22-06:40", (174, [("Dump", 22, 40)], [])),
    ],
)
def test_stoppages_on_paper(at, down, expected):
    assert figures(pitwolf.replan(four_loads(), at=at, down=down)) == expected


def test_a_spare_truck_takes_over_from_one_that_has_delivered_its_load():
    new = pitwolf.replan(four_loads(2), at=14, down="T-1=14-")
    assert figures(new) == (2 * 128, [("T-1", 31, 480)], ["T-1", "T-2"])
    assert min(row.start_min for row in new.plan().schedule if row.truck == "T-2") >= 14


def test_what_cannot_be_made_up_is_a_shortfall():
    new = pitwolf.replan(four_loads(), at=22, down="Dump=22-")
    assert (new.plan().kpis["shortfall_t"], new.plan().kpis["cost"]) == (100, 128)
    check_is_sound(new)


def test_a_queued_truck_turns_back_only_once_the_load_under_way_is_done():
    """A load takes 10 min and a trip 17, so one of the two trucks is always in the queue."""
    shovels = [{"name": f"S{face}", "face": face, "load_min": 10} for face in "AB"]
    mine = pit(
        faces=[{"name": "A"}, {"name": "B"}],
        dumps=[{"name": "Dump", "min_t": 2300}],
        km={("A", "Dump"): 1, ("B", "Dump"): 30},
        truck={"count": 2, "labour_per_h": 60},
        shovels=shovels,
    )
    run = pitwolf.run(mine, **QUICK)
    wait = next(row for row in run.plan().schedule if row.activity == "wait" and row.start_min > 20)
    new = pitwolf.replan(run, at=wait.start_min - 0.5, down="SA")
    check_is_sound(new)
    back = next(row for row in new.plan().schedule if row[2] == "empty" and row.origin == "A")
    assert back.start_min == pytest.approx(wait.end_min, abs=0.01)


def test_a_truck_that_is_sent_to_another_dump_goes_on_by_the_roads_from_there():
    mine = pit(
        faces=[{"name": "A", "ore_t": 100}, {"name": "B", "start_km": 9}],
        dumps=[{"name": "Dump", "min_t": 200}, {"name": "Other"}],
        km={("A", "Dump"): 2, ("B", "Dump"): 3, ("A", "Other"): 4},
        truck={"labour_per_h": 60},
    )
    check_is_sound(pitwolf.replan(pitwolf.run(mine, **QUICK), at=14, down="Dump=14-"))


def test_a_blend_that_is_past_mending_is_named_and_the_other_dump_is_served(command):
    """Each dump needs a load from A and one from B, and one of them stops after its first."""
    blended = {"min_t": 100, "grade_target": {"fe": 30}, "grade_tolerance": {"fe": 1}}
    mine = pit(
        faces=[{"name": "A", "grade": {"fe": 26}}, {"name": "B", "grade": {"fe": 34}}],
        dumps=[{"name": "East"} | blended, {"name": "West"} | blended],
        truck={"labour_per_h": 60},
    )
    run = pitwolf.run(mine, **QUICK)
    first = next(row for row in run.plan().schedule if row.activity == "unload")
    new = pitwolf.replan(run, at=first.end_min, down=first.origin, out="new")
    violations = pitwolf.verify(new.scenario, new.plan().schedule).violations
    assert {(each.rule, each.message[:4]) for each in violations} == {
        ("min_t", first.origin),
        ("blend", first.origin),
    }
    assert f"but for this:\n  {first.origin} gets 50 t" in command("plan new --out a.xlsx").stdout


@pytest.mark.parametrize(
    ("text", "cost", "faces"),
    [
        ("truck,shovel,dump\nT,SA,Dump", 100 + 40 + 3 * 16, "AAAA"),
        ("Dump;Truck;Shovel\ndump;t;SA\nDump;T;sb", 100 + 40 + 2 * 16, "ABAA"),
        ("truck,shovel,dump\nT,,", 160, "AAAA"),
        ("truck,shovel,dump" + 3 * "\nT,SA,Dump", 160, "AAAA"),
        ("truck,activity,slot,to\nT,load,SB,B\nT,haul,,Dump\nT,unload,1,Dump", 188, "BAAA"),
    ],
)
def test_the_loads_that_were_driven_count(text, cost, faces):
    Path("driven.csv").write_text(text)
    plan = pitwolf.replan(four_loads(), at=40, driven="driven.csv").plan()
    assert "".join(row.origin for row in plan.schedule if row.activity == "load") == faces
    assert plan.kpis["cost"] == cost


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"at": "14:00"}, "at 14:00 is outside the shift: minutes 0 to 480, or 06:00 to 14:00"),
        ({"at": "noon"}, "at 'noon' is neither minutes"),
        ({"down": "SC=20-"}, "down SC=20-: there is no shovel, face, dump, charger or truck 'SC'"),
        ({"down": "SA=30-20"}, "must end after it starts"),
        ({"driven": "driven.csv"}, "row 2.*there is no shovel 'Dump'"),
    ],
)
def test_a_slip_is_named(keywords, message):
    Path("driven.csv").write_text("truck,shovel,dump\nT,Dump,SA")
    with pytest.raises(pitwolf.InputError, match=message):
        pitwolf.replan(four_loads(), **{"at": 20} | keywords)


@pytest.mark.parametrize(
    ("make", "seed"),
    [
        *((random_mine, seed) for seed in (7, 10, 18, 58)),
        *((working_mine, seed) for seed in (7, 10)),
    ],
)
def test_the_past_is_kept_through_one_stoppage_after_another(make, seed):
    run, rng, at = pitwolf.run(make(seed), **QUICK | {"objectives": ["tonnes"]}), Random(seed), 0
    for _ in range(2):
        at, down = random_stoppage(run.plan(), rng, at)
        old, run = run, pitwolf.replan(run, at=at, down=down)
        check_is_sound(run)
        assert began_before(run.plan().schedule, at) == began_before(old.plan().schedule, at)


def test_the_command_writes_a_folder_that_the_others_take(command, run):
    shovel = next(row.slot for row in pitwolf.plan(run).schedule if row.activity == "load")
    new = pitwolf.replan(run, at=120, down=f"{shovel}=120-", out="new")
    assert new.scenario == pitwolf.open_run("new").scenario
    assert "holds the plan in force" in command("replan run --at 1 --out run --force").stderr
    done = command("replan new --at 09:00 --out newer")
    assert done.returncode == 0
    assert "New lists are needed for" in done.stdout
    for line in ("plan newer --out lists.xlsx", "stress newer", "resume newer --generations 50"):
        assert command(line).returncode == 0, line
    past = [began_before(pitwolf.plan(folder).schedule, 120) for folder in ("run", "new", "newer")]
    assert past[0] == past[1] == past[2]
