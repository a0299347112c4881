from migration.adaptive import Standings
from migration.messages import Batch
from tests.migration.points import points


def after(standings, entrants, round_number, sources=range(4)):
    nobody = points([])
    batches = [
        Batch(source, round_number, standings.assigned[source], nobody, 0, nobody, nobody)
        for source in sources
    ]
    return standings.after(batches, entrants, round_number)


START = Standings.start("abcc")


def test_credit_is_by_island_and_the_best_algorithm_runs_on_all_but_a_scout():
    standings = after(START, [1, 1, 1, 1, 2, 2, 2, 3, 3, 3], 1)
    assert standings.credit == {"a": 0, "b": 0.4, "c": 0.3}
    assert standings.assigned == list("bcbb")
    assert standings.extra_edges() == [(1, 0), (1, 2), (1, 3)]


def test_a_scout_that_does_better_takes_the_lead():
    standings = after(after(START, [1], 1), [0], 2)
    assert standings.assigned == list("bbab")
    assert after(standings, [2], 3).assigned == list("aaac")


def test_nothing_shifts_while_nothing_improves():
    assert after(START, [], 1) == START
    assert START.extra_edges() == []


def test_an_algorithm_is_not_dropped_before_it_is_heard_from():
    assert after(START, [0], 1, sources=[0]).assigned == START.assigned
