"""The Ray actor that runs cells. Like those of a run, it is sent by value and imports late."""

from islands.runtime.actors import settle_in


class StudyActor:
    def __init__(self, users_folder: str) -> None:
        settle_in(users_folder)
        from islands.study.work import CellWork

        self._work = CellWork()

    def prepare(self, request: bytes) -> bytes:
        return self._work.prepare(request)

    def run(self, request: bytes) -> bytes:
        return self._work.run(request)
