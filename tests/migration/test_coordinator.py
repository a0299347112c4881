from itertools import permutations

import numpy as np

from migration import wire
from migration.batch import Batch
from migration.coordinator import Coordinator
from tests.migration.points import points


def start(capacity=100):
    return Coordinator.start(3, "ring", capacity, points([]))


def batch(source, objectives, epoch=1, violation=0.0):
    found = points(objectives, island=source, violation=violation)
    return Batch(source, epoch, found[:1], found).pack()


def packed(coordinator):
    return wire.pack(coordinator.to_record())


BATCHES = [batch(0, [[0, 4], [2, 2]]), batch(1, [[2, 2], [3, 3]]), batch(2, [[4, 0]])]


def test_the_archive_holds_each_non_dominated_point_once():
    assert start().receive(BATCHES).archive.objectives.tolist() == [[0, 4], [2, 2], [4, 0]]


def test_migrants_follow_the_edges_with_their_scores():
    mail = start().receive(BATCHES).mail()
    delivered = [[(source, sent.objectives.tolist()) for source, sent in box] for box in mail]
    assert delivered == [[(2, [[4, 0]])], [(0, [[0, 4]])], [(1, [[2, 2]])]]


def test_the_order_of_batches_makes_no_difference():
    assert len({packed(start().receive(order)) for order in permutations(BATCHES)}) == 1


def test_a_batch_delivered_twice_counts_once():
    once = start().receive(BATCHES)
    assert packed(start().receive(BATCHES + BATCHES)) == packed(once)
    later = once.receive([batch(0, [[1, 3]], epoch=2)])
    assert packed(later.receive(BATCHES)) == packed(later)


def test_receiving_leaves_the_coordinator_as_it_was():
    coordinator = start()
    coordinator.receive(BATCHES)
    assert packed(coordinator) == packed(start())


def test_a_full_archive_keeps_each_objectives_best():
    line = np.random.default_rng(1).random(200)
    archive = start(capacity=10).receive([batch(0, np.c_[line, 1 - line])]).archive
    assert len(archive) == 10
    assert archive.objectives.min(axis=0).tolist() == [line.min(), 1 - line.max()]


def test_the_least_infeasible_is_kept_only_until_something_is_feasible():
    struggling = start().receive([batch(0, [[0, 0]], violation=2.0), batch(1, [[5, 5]], 1, 1.0)])
    assert struggling.archive.violation.tolist() == [1.0]
    assert struggling.receive([batch(2, [[9, 9]])]).archive.objectives.tolist() == [[9, 9]]
