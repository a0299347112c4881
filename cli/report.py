"""Where `write_report` was first released."""

from pitwolf.reports.run_report import write_report
