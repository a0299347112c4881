from islands.algorithms import ALGORITHMS
from migration.arrival import Arrival, Census, admit, track_survival
from migration.messages import Delivery, Mailbox, Order
from tests.migration.points import points


def test_migrants_compete_for_places_and_each_has_a_fate():
    residents = points([[0, 4], [4, 0], [5, 5]], island=0)
    good, bad = points([[1, 1]], island=1), points([[9, 9]], island=1, first_serial=1)
    mail = [Delivery(1, 1, good + bad), Delivery(1, 2, good + residents[:1])]

    def make_room(migrants):
        return ALGORITHMS["nsga2"].tell(residents + migrants, 3)

    population, arrivals = admit(residents, mail, make_room, destination=0, epoch=7)

    assert sorted(population.objectives.tolist()) == [[0, 4], [1, 1], [4, 0]]
    assert arrivals == [
        Arrival(7, source=1, destination=0, origin=1, serial=0, fate="accepted"),
        Arrival(7, source=1, destination=0, origin=1, serial=1, fate="rejected"),
        Arrival(7, source=2, destination=0, origin=1, serial=0, fate="duplicate"),
        Arrival(7, source=2, destination=0, origin=0, serial=0, fate="duplicate"),
    ]


def test_a_immigrant_ages_only_while_it_is_there():
    staying, leaving = (Arrival(1, 1, 0, origin, 0, "accepted", 4) for origin in (1, 2))
    one, other = (points([[0, 0]], island=island) for island in (1, 2))
    censuses = [Census.of(other + one, 1), Census.of(one + other, 0), Census.of(one, 2)]
    living, gone = track_survival([staying, leaving], censuses)
    assert living == [staying._replace(survived_generations=7)]
    assert gone == [leaving._replace(survived_generations=5)]


def test_only_the_newest_mail_from_each_sender_need_wait():
    deliveries = [Delivery(sent, source, None) for sent, source in [(1, 7), (1, 8), (2, 7)]]
    newest = Mailbox(deliveries, [Order(1, "gwo"), Order(2, "nsga2")]).newest()
    assert newest == Mailbox([deliveries[2], deliveries[1]], [Order(2, "nsga2")])
