"""report.html: one file that opens offline, built from what a run folder stores."""

from pitwolf.report.run_report import write_report

__all__ = ["write_report"]
