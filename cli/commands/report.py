"""`pitwolf report`: rebuild a run's report."""

import pitwolf
from cli.flags import RunFolder


def report(folder: RunFolder) -> None:
    """Rebuild a run's report.html, one file that opens offline, from its stored results."""
    print(f"The report is in {pitwolf.report(folder)}")
