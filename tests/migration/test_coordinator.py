from itertools import permutations

import numpy as np

from migration import wire
from migration.coordinator import Coordinator, Routing
from migration.messages import Batch
from migration.selection import elites
from migration.topologies import ring
from tests.migration.points import points

ROUTING = Routing(ring, [elites] * 3, adaptive=False, seed=1)


def start(capacity=100):
    return Coordinator.start(["a", "b", "c"], capacity, points([]))


def receive(coordinator, batches):
    return coordinator.receive(batches, ROUTING)[0]


def batch(source, objectives, epoch=1, violation=0.0):
    found = points(objectives, island=source, violation=violation)
    return Batch(source, epoch, "abc"[source], found, 1, found[:1], found[:0]).pack()


def packed(coordinator):
    return wire.pack(coordinator.to_record())


BATCHES = [batch(0, [[0, 4], [2, 2]]), batch(1, [[2, 2], [3, 3]]), batch(2, [[4, 0]])]


def test_the_archive_holds_each_non_dominated_point_once_with_its_maker():
    coordinator = receive(start(), BATCHES)
    assert coordinator.archive.objectives.tolist() == [[0, 4], [2, 2], [4, 0]]
    assert coordinator.makers == ["a", "a", "c"]
    assert receive(coordinator, [batch(1, [[0, 3]], epoch=2)]).makers == ["b", "a", "c"]


def test_migrants_follow_the_edges_with_their_scores():
    _, mail = start().receive(BATCHES, ROUTING)
    delivered = [
        [(source, migrants.objectives.tolist()) for _, source, migrants in box.deliveries]
        for box in mail
    ]
    assert delivered == [[(2, [[4, 0]])], [(0, [[0, 4]])], [(1, [[2, 2]])]]


def test_the_order_of_batches_makes_no_difference():
    assert len({packed(receive(start(), order)) for order in permutations(BATCHES)}) == 1


def test_a_batch_delivered_twice_counts_once():
    once = receive(start(), BATCHES)
    assert packed(receive(start(), BATCHES + BATCHES)) == packed(once)
    assert not any(box.deliveries for box in once.receive(BATCHES, ROUTING)[1])
    later = receive(once, [batch(0, [[1, 3]], epoch=2)])
    assert packed(receive(later, BATCHES)) == packed(later)


def test_receiving_leaves_the_coordinator_as_it_was():
    coordinator = start()
    receive(coordinator, BATCHES)
    assert packed(coordinator) == packed(start())


def test_a_full_archive_keeps_each_objectives_best():
    line = np.random.default_rng(1).random(200)
    archive = receive(start(capacity=10), [batch(0, np.c_[line, 1 - line])]).archive
    assert len(archive) == 10
    assert archive.objectives.min(axis=0).tolist() == [line.min(), 1 - line.max()]


def test_the_least_infeasible_is_kept_only_until_something_is_feasible():
    struggling = receive(start(), [batch(0, [[0, 0]], violation=2.0), batch(1, [[5, 5]], 1, 1.0)])
    assert struggling.archive.violation.tolist() == [1.0]
    assert receive(struggling, [batch(2, [[9, 9]])]).archive.objectives.tolist() == [[9, 9]]
