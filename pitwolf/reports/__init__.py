"""report.html: one file that opens offline, built from what a run folder stores."""
