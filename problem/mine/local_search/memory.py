"""What an island's local search keeps from one call to the next."""

from dataclasses import dataclass
from typing import Self

import msgpack

from problem.mine.local_search.attempt import Attempt

_FORMAT = 2  # a memory in any other is dropped, which loses no plan
_QUEUES_RANGE = (0.5, 3.0)
_QUEUES_RISE, _QUEUES_FALL = 1.4, 1.15


@dataclass
class Memory:
    """begun: how many attempts.

    queues: what new flows allow for, against the usual estimate. Mines differ, so it is learnt.
    bound: a rough one on the first objective, once it has been needed.
    """

    begun: int = 0
    queues: float = 1.0
    bound: float | None = None
    unfinished: Attempt | None = None

    def learn(self, overran: bool) -> None:
        """From an attempt on new flows."""
        least, most = _QUEUES_RANGE
        queues = self.queues * _QUEUES_RISE if overran else self.queues / _QUEUES_FALL
        self.queues = min(max(queues, least), most)

    def to_bytes(self) -> bytes:
        attempt = self.unfinished and self.unfinished.to_record()
        return bytes(msgpack.packb([_FORMAT, self.begun, self.queues, self.bound, attempt]))

    @classmethod
    def from_bytes(cls, data: bytes) -> Self:
        if not data or (stored := msgpack.unpackb(data))[0] != _FORMAT:
            return cls()
        _, begun, queues, bound, attempt = stored
        return cls(begun, queues, bound, attempt and Attempt.from_record(attempt))
