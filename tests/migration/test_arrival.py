from islands.algorithms import ALGORITHMS
from migration.arrival import Arrival, Delivery, admit
from tests.migration.points import points


def test_migrants_compete_for_places_and_each_has_a_fate():
    residents = points([[0, 4], [4, 0], [5, 5]], island=0)
    good, bad = points([[1, 1]], island=1), points([[9, 9]], island=1, first_serial=1)
    mail = [Delivery(1, good + bad), Delivery(2, good + residents[:1])]

    population, arrivals = admit(residents, mail, 0, ALGORITHMS["nsga2"])

    assert sorted(population.objectives.tolist()) == [[0, 4], [1, 1], [4, 0]]
    assert arrivals == [
        Arrival(source=1, destination=0, origin=1, serial=0, fate="accepted"),
        Arrival(source=1, destination=0, origin=1, serial=1, fate="rejected"),
        Arrival(source=2, destination=0, origin=1, serial=0, fate="duplicate"),
        Arrival(source=2, destination=0, origin=0, serial=0, fate="duplicate"),
    ]
