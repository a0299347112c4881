"""Supervising Ray actors: when one dies or freezes, a new one gets the same request."""

import logging
import math
import time
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import ray
from ray.exceptions import OutOfMemoryError, RayError, RayTaskError

from islands.errors import MEMORY_ADVICE, RunFailedError
from islands.runtime import actor as shell
from islands.runtime.seats import Seat
from islands.runtime.watchdog import Watchdog
from migration import wire
from problem.errors import InputError, UserCodeError

MOST_DEATHS = 4  # over one request, by when it is the request that kills
_SECONDS_A_WAIT = 0.5

_OUR_FOLDER = str(Path(__file__).resolve().parents[2])
_log = logging.getLogger(__name__)

ray.cloudpickle.register_pickle_by_value(shell)


class SilenceError(RayError):
    """An actor is frozen, or its node is cut off."""


class SupervisedActor:
    """An actor that runs a `handler`, whose method `prepare` returns its node's address.

    nodes: the addresses that it and those it replaced have given.
    """

    def __init__(self, title: str, handler: type, seat: Seat) -> None:
        self.title = title
        self.nodes: set[str] = set()
        # Ray's own restarts stay off, since they would repeat a call on an unprepared actor.
        named = type(handler.__name__, (shell.Actor,), {})  # Ray titles the process by its class
        self._class: Any = ray.remote(max_restarts=0)(named)
        self._handler = handler.__module__, handler.__name__
        self._seat = seat
        self._preparation = b""
        self._prepared: Any = None
        self._start()

    def send(self, method: str, arguments: Sequence[object]) -> Any:
        """A reference to the reply. A new actor is first prepared as the one before it was."""
        if method == "prepare":
            self._preparation = wire.pack(arguments)
        elif self._seat.is_newly_granted():
            self.close()
            self._start()
        self.watchdog.expect_reply()
        if self._prepared is None:
            self._prepared = self._actor.call.remote("prepare", self._preparation)
        if method == "prepare":
            return self._prepared
        return self._actor.call.remote(method, self._channel.pack(arguments))

    def receive(self, reference: Any) -> Any:
        """For a reference from `first_due`."""
        if not ray.wait([reference], timeout=0, fetch_local=False)[0]:
            raise SilenceError("it stopped answering, as when it is frozen or its node is cut off")
        self.nodes.add(wire.unpack(ray.get(self._prepared)))
        return self._channel.unpack(ray.get(reference))

    def replace(self) -> None:
        self.close()
        self._seat.renew(elsewhere=self.watchdog.is_silent())
        self._start()

    def close(self) -> None:
        ray.kill(self._actor)

    def _start(self) -> None:
        placed = self._class.options(**self._seat.take())
        self._actor = placed.remote(str(Path.cwd()), _OUR_FOLDER, *self._handler)
        self._prepared, self._channel = None, wire.Channel()
        self.watchdog = Watchdog(self._actor)


def first_due(awaited: Mapping[Any, SupervisedActor], seconds: float = math.inf) -> Any:
    """The first of these references to be ready, or to have its actor fall silent. Else None."""
    deadline = time.monotonic() + seconds
    while True:
        due = [reference for reference, actor in awaited.items() if actor.watchdog.is_silent()]
        due = due or ray.wait(list(awaited), timeout=min(seconds, _SECONDS_A_WAIT))[0]
        if due or time.monotonic() >= deadline:
            return next(iter(due), None)


class _Call(NamedTuple):
    actor: SupervisedActor
    method: str
    arguments: Sequence[object]
    deaths: int = 0


class Supervisor:
    """Gets a reply to each request, however many actors that takes.

    A request holds all the state that its answer depends on, so a new actor gives the same reply.
    """

    def __init__(self) -> None:
        self._pending: dict[Any, _Call] = {}

    def ask(self, actor: SupervisedActor, method: str, *arguments: object) -> None:
        self._place(_Call(actor, method, arguments))

    def next_reply(self) -> tuple[SupervisedActor, Any]:
        while (reply := self.reply_within(math.inf)) is None:
            pass
        return reply

    def reply_within(self, seconds: float) -> tuple[SupervisedActor, Any] | None:
        """None too if an actor has just been replaced."""
        due = first_due({each: call.actor for each, call in self._pending.items()}, seconds)
        if due is None:
            return None
        call = self._pending.pop(due)
        try:
            return call.actor, call.actor.receive(due)
        except RayTaskError as error:
            if isinstance(error.cause, InputError | UserCodeError | MemoryError):
                raise error.cause from None
            raise RunFailedError(f"{call.actor.title} failed:\n{error}") from None
        except RayError as error:
            self._try_again(call._replace(deaths=call.deaths + 1), error)
        return None

    def _place(self, call: _Call) -> None:
        self._pending[call.actor.send(call.method, call.arguments)] = call

    def _try_again(self, call: _Call, error: RayError) -> None:
        fate, advice = "stopped answering" if isinstance(error, SilenceError) else "died", ""
        if isinstance(error, OutOfMemoryError) or "low on memory" in str(error):
            fate, advice = "ran out of memory", f" {MEMORY_ADVICE}"
        if call.deaths == MOST_DEATHS:
            raise RunFailedError(
                f"{call.actor.title} {fate} {MOST_DEATHS} times running.{advice} "
                f"Ray's last report:\n{error}"
            ) from None
        _log.warning("Replacing %s, which %s.", call.actor.title, fate)
        call.actor.replace()
        self._place(call)


def prepare_all(actors: Sequence[SupervisedActor], *arguments: object) -> None:
    supervisor = Supervisor()
    for actor in actors:
        supervisor.ask(actor, "prepare", *arguments)
    for _ in actors:
        supervisor.next_reply()
