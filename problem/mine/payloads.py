"""Rounds a tonnage to what whole loads can add up to."""

from collections.abc import Collection
from math import ceil, floor, gcd

KG_PER_T = 1000
SLIVER = 1e-6  # keeps a rounding error from costing a whole load
# What the verifier forgives: a first row that starts early and a last that ends late, by rounding.
SLIVER_MIN = 2.1e-4
MOST_STEPS = 4_000_000


def round_down(tonnes: float, payloads: Collection[float]) -> float:
    """The largest sum of payloads up to `tonnes`, or `tonnes` if there are too many to list."""
    sums = _sums(payloads, tonnes)
    if sums is None:
        return tonnes
    step, reachable = sums
    up_to = reachable & ((2 << floor(tonnes / step + SLIVER)) - 1)
    return (up_to.bit_length() - 1) * step


def round_up(tonnes: float, payloads: Collection[float]) -> float:
    """The smallest sum of payloads from `tonnes`, or `tonnes` if there are too many to list."""
    sums = _sums(payloads, tonnes + max(payloads, default=0))
    if sums is None:
        return tonnes
    step, reachable = sums
    first = ceil(tonnes / step - SLIVER)
    onward = reachable >> first
    return (first + (onward & -onward).bit_length() - 1) * step


def _sums(payloads: Collection[float], most_t: float) -> tuple[float, int] | None:
    """A step in tonnes, and a set of bits: bit k is set if whole loads can weigh k steps."""
    weights = [round(payload * KG_PER_T) for payload in payloads]
    if not weights or any(kg / KG_PER_T != t for kg, t in zip(weights, payloads, strict=True)):
        return None
    step_kg = gcd(*weights)
    if most_t * KG_PER_T / step_kg > MOST_STEPS:
        return None
    steps = ceil(most_t * KG_PER_T / step_kg)
    mask, reachable = (2 << steps) - 1, 1
    for weight in weights:
        shift = weight // step_kg
        while shift <= steps:
            reachable = (reachable | reachable << shift) & mask
            shift *= 2
    return step_kg / KG_PER_T, reachable
