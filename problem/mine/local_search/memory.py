"""What an island's local search keeps from one call to the next."""

from dataclasses import dataclass
from typing import Self

import msgpack

from problem.mine.local_search.attempt import Attempt
from problem.mine.local_search.targets import Targets

_FORMAT = 5  # a memory in any other is dropped, which loses no plan
_FORGETTING = 0.6


@dataclass
class Memory:
    """begun: how many attempts.

    spare: the share of time that new flows leave free. Mines differ, so it is learnt.
    bound: a rough one on the first objective, once it has been needed.
    targets: those of the latest attempt, unless they were the scenario's own.
    tries_circuits: for the best plan, unless the last search for them, which is slow, found none.
    """

    begun: int = 0
    spare: float = 0.0
    bound: float | None = None
    unfinished: Attempt | None = None
    targets: Targets | None = None
    tries_circuits: bool = True

    def learn(self, overrun: float) -> None:
        """From an attempt on new flows, which overran by that share of the shift."""
        self.spare = self.spare + overrun if overrun > 0 else self.spare * _FORGETTING

    def to_bytes(self) -> bytes:
        unfinished = self.unfinished and self.unfinished.to_record()
        return bytes(msgpack.packb((_FORMAT, vars(self) | {"unfinished": unfinished})))

    @classmethod
    def from_bytes(cls, data: bytes) -> Self:
        if not data or (stored := msgpack.unpackb(data, use_list=False))[0] != _FORMAT:
            return cls()
        fields = stored[1]
        for name, kind in ("unfinished", Attempt), ("targets", Targets):
            fields[name] = fields[name] and kind.from_record(fields[name])
        return cls(**fields)
