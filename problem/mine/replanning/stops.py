"""A solution's charges, loads and unloads as one table, with the drive to each."""

import numpy as np

from problem.mine.evaluation.timeline import timeline
from problem.mine.evaluation.timetable import CHARGE, STOPS_A_TRIP
from problem.mine.records import Table, record
from problem.mine.scenario import Scenario
from problem.mine.solution import Solution

STOP = record(
    number=int,  # along its truck's route, as a timetable counts them
    kind=int,  # CHARGE, LOAD or UNLOAD
    place=int,  # its row among the scenario's chargers, shovels or dumps
    trip=int,  # its row in the solution; a final charge has its truck's last
    leaves=float,  # when the truck sets out for it
    arrival=float,
    start=float,
    end=float,
)


def stops_by_truck(scenario: Scenario, solution: Solution) -> list[Table]:
    times, trips = timeline(scenario, solution), solution.trips
    stops = np.zeros((len(trips), STOPS_A_TRIP), STOP)
    stops["kind"], stops["trip"] = np.arange(STOPS_A_TRIP), np.arange(len(trips))[:, None]
    stops["place"] = np.c_[trips["charger"], trips["shovel"], trips["dump"]]
    loaded = times.shovel.start + times.shovel.minutes
    stops["leaves"] = np.c_[times.leaves_for_pile, times.leaves_for_face, loaded]
    arrival, start, minutes = np.stack((times.pile, times.shovel, times.bay), axis=-1)
    stops["arrival"], stops["start"], stops["end"] = arrival, start, start + minutes

    listed, ends = [], times.ends
    for truck, own in enumerate(np.split(stops, np.flatnonzero(times.is_first)[1:])):
        arrival, start, minutes = (figure[truck] for figure in ends.pile)
        charger, leaves = ends.duties["charger"][truck], ends.leaves[truck]
        final = 0, CHARGE, charger, own["trip"][-1, 0], leaves, arrival, start, start + minutes
        own = np.append(own, np.array(final, STOP))
        own["number"] = np.arange(len(own))
        listed.append(own[own["place"] >= 0])
    return listed
