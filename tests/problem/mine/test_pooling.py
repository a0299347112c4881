"""Trucks that are listed a row each."""

from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import pitwolf
from problem.mine.naming import single_types
from problem.mine.pooling import pooled, unpooled
from problem.mine.solution import FIELDS, Solution

PIT = pitwolf.open_scenario("electric-pit")
QUICK = {"population": 8, "generations": 6, "interval": 3, "actors": 0}


def with_rows(counts, mine=PIT, **changes):
    rows = [
        {"name": name, "count": count} | changes.get(name, {}) for name, count in counts.items()
    ]
    return pitwolf.vary(mine, trucks=[mine.trucks[0].model_copy(update=row) for row in rows])


def test_only_rows_that_are_alike_and_have_trucks_are_pooled():
    mine = with_rows({"a": 1, "big": 2, "none": 0, "b": 3}, big={"payload_t": 90})
    assert [truck.count for truck in pooled(mine).trucks] == [4, 2, 0]
    assert pooled(PIT).trucks == PIT.trucks


def test_a_shovels_downtime_stays_its_own_when_a_pooled_truck_has_its_name():
    stop = {"where": "S1", "start_min": 0, "end_min": 30}
    mine = pitwolf.vary(with_rows({"S1": 1, "S2": 1}), downtime=[stop])
    assert pitwolf.open_scenario(pooled(mine)).trucks[0].units == ("S1 (the truck)", "S2")


@given(st.lists(st.integers(0, 3), min_size=1, max_size=6).filter(any))
def test_each_pooled_truck_becomes_a_different_one_of_the_rows(counts):
    mine = with_rows({f"row {row}": count for row, count in enumerate(counts)})
    trips = np.zeros(sum(counts), FIELDS)
    trips["type"] = np.flatnonzero(counts)[0]
    trips["truck"] = 1 + np.arange(len(trips))
    named = unpooled(mine, Solution(trips)).trips[["type", "truck"]].tolist()
    assert named == [(row, 1 + at) for row, count in enumerate(counts) for at in range(count)]


def test_a_single_truck_has_its_rows_name_unless_a_numbered_one_might():
    mine = with_rows({"101": 1, "T-7": 1, "EV": 2, "EV-2": 1})
    assert single_types(mine.model_dump()["trucks"]) == {"101", "T-7"}


def test_sixteen_rows_give_the_front_and_bounds_of_one_under_their_own_names(tmp_path):
    names = [str(101 + number) for number in range(16)]
    rows, one = with_rows(dict.fromkeys(names, 1)), with_rows({"EV58": 16})
    run, usual = pitwolf.run(rows, out=tmp_path, **QUICK), pitwolf.run(one, **QUICK)
    assert (run.rows, run.record["bounds"]) == (usual.rows, usual.record["bounds"])
    assert pitwolf.bound(rows, ["cost"])["cost"] == usual.record["bounds"]["cost"]

    plan = pitwolf.resume(tmp_path, generations=9).plan()
    assert {row.truck for row in plan.schedule} == set(names[: plan.kpis["trucks"]])
    assert pitwolf.verify(rows, Path(tmp_path, "schedule.csv")).valid
    assert pitwolf.open_run(tmp_path).scenario.trucks == rows.trucks
    numbered = [row._replace(truck=f"{row.truck}-1") for row in plan.schedule]
    assert pitwolf.verify(rows, numbered).valid


def test_too_few_rows_are_explained_as_one_fleet():
    with pytest.raises(pitwolf.InfeasibleError, match=r"101 \(and the rows like it\)"):
        pitwolf.bound(with_rows({"101": 1, "102": 1}))
