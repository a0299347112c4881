"""The checks on a scenario that look at more than one value.

They work on plain dictionaries, in which a key whose own value is faulty is left out. A check that
needs such a key is passed over and the others still run, so one pass finds all that it can.
"""

from contextlib import suppress

from problem.mine.io.checks.entries import ENTRY_CHECKS
from problem.mine.io.checks.mine import MINE_CHECKS
from problem.mine.io.checks.outline import Conflict, Entry, Outline

__all__ = ["conflicts"]


def conflicts(document: Entry) -> list[Conflict]:
    """All that is inconsistent in a scenario, given as a dictionary with defaults filled in."""
    mine = Outline(document)
    found: list[Conflict] = []
    for check in MINE_CHECKS:
        with suppress(KeyError):
            found.extend(check(mine))
    for table, entry_check in ENTRY_CHECKS:
        for location, entry in mine.entries(table):
            with suppress(KeyError):
                for keys, message in entry_check(entry, mine):
                    found.append(Conflict((*location, *keys), message))
    return found
