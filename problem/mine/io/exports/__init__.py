"""Handing a plan on: as CSV, as JSON, or as a workbook with a trip list for each driver."""

from problem.mine.io.exports.forms import export, is_export, read_export
from problem.mine.io.exports.handout import Handout

__all__ = ["Handout", "export", "is_export", "read_export"]
