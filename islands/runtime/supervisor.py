"""Supervising Ray actors: when one dies, a new one is prepared and gets the same request."""

import logging
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import ray
from ray.exceptions import RayError, RayTaskError
from ray.util.scheduling_strategies import NodeAffinitySchedulingStrategy

from islands.errors import RunFailedError
from islands.runtime import actor as shell
from migration import wire
from problem.errors import InputError, UserCodeError

MOST_DEATHS = 4  # over one request, by when it is the request that kills

_OUR_FOLDER = str(Path(__file__).resolve().parents[2])
_log = logging.getLogger(__name__)

ray.cloudpickle.register_pickle_by_value(shell)


class SupervisedActor:
    """An actor that runs a `handler`, whose method `prepare` returns its node's address.

    nodes: the addresses that it and those it replaced have given.
    """

    def __init__(self, title: str, handler: type, node_id: str) -> None:
        self.title = title
        self.nodes: set[str] = set()
        # With no CPU reserved, any number of actors can start. But Ray puts one that reserves
        # nothing at all on a random node, hence the token megabyte. Ray's own restarts stay off,
        # since they would repeat a call on an actor that has not been prepared.
        named = type(handler.__name__, (shell.Actor,), {})  # Ray titles the process by its class
        self._class: Any = ray.remote(num_cpus=0, memory=2**20, max_restarts=0)(named)
        self._handler = handler.__module__, handler.__name__
        self._placing = NodeAffinitySchedulingStrategy(node_id, soft=True)
        self._preparation = b""
        self._prepared: Any = None
        self._start()

    def send(self, method: str, arguments: Sequence[object]) -> Any:
        """A reference to the reply. A new actor is first prepared as the one before it was."""
        if method == "prepare":
            self._preparation = wire.pack(arguments)
        if self._prepared is None:
            self._prepared = self._actor.call.remote("prepare", self._preparation)
        if method == "prepare":
            return self._prepared
        return self._actor.call.remote(method, self._channel.pack(arguments))

    def receive(self, reference: Any) -> Any:
        self.nodes.add(wire.unpack(ray.get(self._prepared)))
        return self._channel.unpack(ray.get(reference))

    def replace(self) -> None:
        self.close()
        self._start()

    def close(self) -> None:
        ray.kill(self._actor)

    def _start(self) -> None:
        placed = self._class.options(scheduling_strategy=self._placing)
        self._actor = placed.remote(str(Path.cwd()), _OUR_FOLDER, *self._handler)
        self._prepared, self._channel = None, wire.Channel()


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
        while (reply := self.reply_within(1.0)) is None:
            pass
        return reply

    def reply_within(self, seconds: float) -> tuple[SupervisedActor, Any] | None:
        for ready in ray.wait(list(self._pending), timeout=seconds)[0]:
            call = self._pending.pop(ready)
            try:
                return call.actor, call.actor.receive(ready)
            except RayTaskError as error:
                if isinstance(error.cause, InputError | UserCodeError):
                    raise error.cause from None
                raise RunFailedError(f"{call.actor.title} failed:\n{error}") from None
            except RayError as error:
                self._try_again(call._replace(deaths=call.deaths + 1), error)
        return None

    def _place(self, call: _Call) -> None:
        self._pending[call.actor.send(call.method, call.arguments)] = call

    def _try_again(self, call: _Call, error: RayError) -> None:
        if call.deaths == MOST_DEATHS:
            raise RunFailedError(
                f"{call.actor.title} died {MOST_DEATHS} times running. Ray's last report:\n{error}"
            ) from None
        _log.warning("Replacing %s, which died.", call.actor.title)
        call.actor.replace()
        self._place(call)


def prepare_all(actors: Sequence[SupervisedActor], *arguments: object) -> None:
    supervisor = Supervisor()
    for actor in actors:
        supervisor.ask(actor, "prepare", *arguments)
    for _ in actors:
        supervisor.next_reply()
