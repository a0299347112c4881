"""Tables in text files and workbooks, as people and spreadsheets save them."""

from problem.tables.csv_files import write_csv

__all__ = ["write_csv"]
