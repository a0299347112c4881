"""How the command follows a run or a study. The library itself shows nothing."""

import logging
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from islands.state import RunState
    from pitwolf.runs import Run
    from pitwolf.subject import Subject


class Monitor:
    """Every method but `warn` does nothing until it is overridden."""

    def tell(self, news: str) -> None:
        """A step has begun or ended."""

    def warn(self, fault: str) -> None:
        """Something is amiss, but the work goes on."""
        logging.getLogger("pitwolf").warning(fault)

    def check(self) -> None:
        """This is a good moment to raise KeyboardInterrupt."""

    def epoch_ended(self, state: "RunState", subject: "Subject") -> None:
        """The search has a new state."""

    def search_ended(self, status: str) -> None:
        """The run is about to be saved, which should not be interrupted."""

    def saved(self, run: "Run") -> None:
        """All but its report is written."""

    def cell_ended(self, done: int, total: int) -> None:
        """One more of a study's runs has ended."""
