"""Random numbers for compiled code: SplitMix64 (Steele, Lea and Flood 2014).

NumPy's generator is slow to pass into numba. So each piece of work gets a generator of its own,
seeded by the run's, which stays the only state that is stored.
"""

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from problem.compiled import compiled

FastRng = NDArray[np.uint64]
COARSE_BITS = 9  # so that one draw gives seven coarse numbers

_COARSE_VALUES = 2**COARSE_BITS
_STRIDE = np.uint64(0x9E3779B97F4A7C15)
_FIRST_MIXER, _SECOND_MIXER = np.uint64(0xBF58476D1CE4E5B9), np.uint64(0x94D049BB133111EB)


def fast_rng(rng: Generator) -> FastRng:
    return np.asarray(rng.bit_generator.random_raw(1))


@compiled
def random_bits(rng: FastRng) -> np.uint64:
    """64 random bits."""
    rng[0] += _STRIDE
    return _mixed(rng[0])


@compiled
def nth_bits(seed: np.uint64, number: int) -> np.uint64:
    """Of a generator with this seed. It changes nothing, so many can be worked out at once."""
    return _mixed(seed + np.uint64(number) * _STRIDE)


@compiled
def uniform(rng: FastRng) -> float:
    return float(np.int64(random_bits(rng) >> 11) * 2.0**-53)


@compiled
def coarse_uniform(bits: np.uint64) -> float:
    """From the last `COARSE_BITS` alone."""
    return float((np.int32(bits & (_COARSE_VALUES - 1)) + 0.5) * (1 / _COARSE_VALUES))


@compiled
def below(limit: int, rng: FastRng) -> int:
    return _scaled(random_bits(rng) >> 32, limit)


@compiled
def lesser_of_two(limit: int, rng: FastRng) -> int:
    """The lesser of two draws below `limit`, from one word of bits."""
    bits = random_bits(rng)
    one, other = bits >> 32, bits << 32 >> 32
    return _scaled(one if one < other else other, limit)


@compiled
def _scaled(half: np.uint64, limit: int) -> int:
    return int(np.int64(half * np.uint64(limit) >> 32))


@compiled
def _mixed(bits: np.uint64) -> np.uint64:
    bits = (bits ^ (bits >> 30)) * _FIRST_MIXER
    bits = (bits ^ (bits >> 27)) * _SECOND_MIXER
    return bits ^ (bits >> 31)
