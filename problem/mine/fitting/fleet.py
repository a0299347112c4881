"""The trucks' payloads, and their types in the scenario."""

from collections.abc import Mapping
from itertools import pairwise
from statistics import fmean, median
from typing import Any

from problem.mine.fitting.cycles import Cycle, Notes, grouped
from problem.mine.fitting.samples import sound_values

_NEXT_SIZE = 1.2  # times the payload of the next smaller truck
_USUAL_PAYLOAD_T = 100.0
_LITRES_PER_T_KM = {"loaded_per_km": 0.04, "empty_per_km": 0.02}  # for each tonne of payload

ASSUMED_PRICES = {"diesel_per_l": 1, "diesel_kg_per_l": 2.68}
ASSUMED_ENERGY = (
    "power, loaded_per_km, empty_per_km: diesel, so no batteries or chargers, at {:g} and {:g} "
    "litres a km for each tonne of payload.".format(*_LITRES_PER_T_KM.values()),
    "prices: 1 a litre, and nothing for labour or wear, so cost counts litres.",
)


def payloads(cycles: list[Cycle], notes: Notes) -> dict[str, float]:
    """By truck, the mean weight of the loads of all the trucks of about its size."""
    trucks = dict.fromkeys(cycle.truck for cycle in cycles)
    weighed = sound_values(cycles, "tonnes", lambda _: "")
    if not weighed:
        notes.assumptions.append(f"payload_t: {_USUAL_PAYLOAD_T:g}, as the log has no weights.")
        return dict.fromkeys(trucks, _USUAL_PAYLOAD_T)
    usual = median(weighed[""])
    by_truck = sound_values(cycles, "tonnes", lambda cycle: cycle.truck)
    # One or two weights may be a part load or a fault, and not a size of truck.
    own = {truck: median(by_truck[truck]) for truck in by_truck if by_truck[truck][2:]} or {
        truck: median(weights) for truck, weights in by_truck.items()
    }
    ordered = sorted(own.values())
    steps = [larger for smaller, larger in pairwise(ordered) if larger > _NEXT_SIZE * smaller]

    def size(truck: str) -> int:
        weight = median(by_truck.get(truck, [usual]))
        nearest = min(ordered, key=lambda other: abs(other - weight))
        return sum(nearest >= step for step in steps)

    sizes = {truck: size(truck) for truck in trucks}
    weights = sound_values(cycles, "tonnes", lambda cycle: sizes[cycle.truck], notes, "weights")
    means = {size: round(fmean(own), 1) for size, own in weights.items()}
    return {truck: means[sizes[truck]] for truck in trucks}


def truck_types(
    payload_t: Mapping[str, float], stop_min: Mapping[str, float], speeds: Mapping[str, float]
) -> list[dict[str, Any]]:
    """One for each payload and length of stop, given those by truck."""
    alike = grouped(sorted(payload_t), lambda truck: (payload_t[truck], stop_min.get(truck, 0)))
    return [
        {
            "name": f"{payload:.0f}t-stop{stop:.0f}" if stop else f"{payload:.0f}t",
            "units": units,
            "payload_t": payload,
            **speeds,
            "power": "diesel",
            **{key: round(litres * payload, 2) for key, litres in _LITRES_PER_T_KM.items()},
            "maintenance_min": stop,
        }
        for (payload, stop), units in sorted(alike.items())
    ]
