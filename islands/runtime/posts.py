"""A post is a job that some actor holds. When the actor dies, a new one takes the post."""

import logging
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import ray
from ray.exceptions import RayError, RayTaskError
from ray.util.scheduling_strategies import NodeAffinitySchedulingStrategy

from islands.errors import RunFailedError
from islands.runtime import actors
from migration import wire
from problem.errors import InputError, UserCodeError

MOST_DEATHS = 4  # over one request, by when it is the request that kills

_log = logging.getLogger(__name__)

ray.cloudpickle.register_pickle_by_value(actors)


class Post:
    """`nodes` gathers the addresses that its actors gave when they were prepared."""

    def __init__(self, title: str, actor_class: type, node_id: str) -> None:
        self.title = title
        self.nodes: set[str] = set()
        # With no CPU reserved, any number of actors can start. But Ray puts one that reserves
        # nothing at all on a random node, hence the token megabyte. Ray's own restarts stay off,
        # since they would repeat a call on an actor that has not been prepared.
        self._class: Any = ray.remote(num_cpus=0, memory=2**20, max_restarts=0)(actor_class)
        self._placing = NodeAffinitySchedulingStrategy(node_id, soft=True)
        self._briefing = b""
        self._prepared: Any = None
        self._hire()

    def send(self, method: str, request: bytes) -> Any:
        """A reference to the reply. A new actor is first prepared as the one before it was."""
        if method == "prepare":
            self._briefing = request
        if self._prepared is None:
            self._prepared = self._actor.prepare.remote(self._briefing)
        if method == "prepare":
            return self._prepared
        return getattr(self._actor, method).remote(request)

    def receive(self, reference: Any) -> Any:
        self.nodes.add(wire.unpack(ray.get(self._prepared)))
        return wire.unpack(ray.get(reference))

    def replace(self) -> None:
        self.close()
        self._hire()

    def close(self) -> None:
        ray.kill(self._actor)

    def _hire(self) -> None:
        self._actor = self._class.options(scheduling_strategy=self._placing).remote(str(Path.cwd()))
        self._prepared = None


class _Call(NamedTuple):
    post: Post
    method: str
    request: bytes
    deaths: int = 0


class Switchboard:
    """Gets a reply to each request, however many actors that takes.

    A request holds all the state that its answer depends on, so a new actor gives the same reply.
    """

    def __init__(self) -> None:
        self._pending: dict[Any, _Call] = {}

    def ask(self, post: Post, method: str, request: object) -> None:
        self._place(_Call(post, method, wire.pack(request)))

    def next_reply(self) -> tuple[Post, Any]:
        while True:
            [ready], _ = ray.wait(list(self._pending))
            call = self._pending.pop(ready)
            try:
                return call.post, call.post.receive(ready)
            except RayTaskError as error:
                if isinstance(error.cause, InputError | UserCodeError):
                    raise error.cause from None
                raise RunFailedError(f"{call.post.title} failed:\n{error}") from None
            except RayError as error:
                self._try_again(call._replace(deaths=call.deaths + 1), error)

    def _place(self, call: _Call) -> None:
        self._pending[call.post.send(call.method, call.request)] = call

    def _try_again(self, call: _Call, error: RayError) -> None:
        if call.deaths == MOST_DEATHS:
            raise RunFailedError(
                f"{call.post.title} died {MOST_DEATHS} times running. Ray's last report:\n{error}"
            ) from None
        _log.warning("Replacing %s, which died.", call.post.title)
        call.post.replace()
        self._place(call)


def ask(posts: Sequence[Post], method: str, requests: Sequence[object]) -> list[Any]:
    """Each post's reply to its own request, once all have replied."""
    switchboard = Switchboard()
    for post, request in zip(posts, requests, strict=True):
        switchboard.ask(post, method, request)
    replies = dict(switchboard.next_reply() for _ in posts)
    return [replies[post] for post in posts]
