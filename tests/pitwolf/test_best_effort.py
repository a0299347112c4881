"""A trip takes 16 min, and the first only 12, so one truck makes four in an hour."""

import pytest

import pitwolf
from problem.mine.io.scenarios import write_scenario
from tests.problem.mine.construction.mines import pit

QUICK = {"islands": 1, "population": 20, "generations": 60, "actors": 0}


def mine(min_t, trucks=1, **dump):
    truck = {"count": trucks, "labour_per_h": 60, "cost_per_shift": 100}
    return pit(dumps=[{"name": "Dump", "min_t": min_t} | dump], truck=truck, shift_min=60)


def test_an_impossible_mine_offers_it_and_gets_the_least_shortfall(command, tmp_path):
    write_scenario(mine(320), tmp_path / "mine.toml")
    refused = command("run mine.toml --actors 0")
    assert (refused.returncode, "--best-effort" in refused.stdout) == (1, True)
    done = command("run mine.toml --best-effort --out run --actors 0 --islands 1 --generations 20")
    assert done.returncode == 0
    assert "falls 120 t short, and no plan can fall less than 120 t" in done.stdout
    assert command("plan run --out lists.xlsx").returncode == 0
    verdict = pitwolf.verify("mine.toml", "lists.xlsx")
    assert ([each.rule for each in verdict.violations], verdict.kpis["cost"]) == (["min_t"], 160)


def test_a_mine_that_can_meet_its_minimums_does_so_at_the_usual_cost():
    kpis = pitwolf.run(mine(150, trucks=3), best_effort=True, **QUICK).plan().kpis
    assert (kpis["shortfall_t"], kpis["cost"]) == (0, 144)


def test_only_the_least_shortfall_is_on_the_front():
    run = pitwolf.run(mine(1000, trucks=2), best_effort=True, **QUICK)
    assert set(run.front["shortfall_t"]) == {1000 - 7 * 50}


def test_an_hourly_minimum_gives_way_too():
    run = pitwolf.run(mine(100, hourly_min_t=300), best_effort=True, **QUICK)
    [violation] = pitwolf.verify(run.scenario, run.plan().schedule).violations
    assert violation.rule == "hourly_min_t"
    assert run.plan().kpis["tonnes"] == 200


def test_it_is_for_mines():
    with pytest.raises(pitwolf.InputError, match="best_effort is for mines"):
        pitwolf.run("zdt1", best_effort=True)
