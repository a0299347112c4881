"""Random numbers for compiled code, which cannot hold a numpy generator without allocating.

A linear congruential generator with Knuth's MMIX constants. Only its high bits are used.
"""

import numpy as np

from problem.compiled import compiled
from problem.mine.polish.board import Board

_MULTIPLIER, _INCREMENT = np.uint64(6364136223846793005), np.uint64(1442695040888963407)
_LOW_BITS = np.uint64(32)


@compiled
def below(board: Board, end: int) -> int:
    """A whole number from 0 up to `end`, which is left out."""
    board.random[0] = board.random[0] * _MULTIPLIER + _INCREMENT
    return int(np.int64(board.random[0] >> _LOW_BITS) * end >> 32)


@compiled
def share(board: Board) -> float:
    """Between 0 and 1, and never either."""
    return (below(board, 2**30) + 0.5) / 2**30
