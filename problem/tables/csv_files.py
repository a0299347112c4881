"""CSV files."""

import csv
import io
from collections.abc import Iterable, Sequence
from pathlib import Path

from problem.files import write_atomically


def write_csv(path: Path, header: Sequence[str], rows: Iterable[Iterable[object]]) -> None:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(header)
    writer.writerows(rows)
    write_atomically(path, text.getvalue().encode("utf-8"))
