"""Reading a text file in whatever encoding it was saved."""

import codecs
import re
from collections.abc import Iterable
from pathlib import Path

from problem.errors import InputError
from problem.tables.code_pages import is_gbk_passing_for_utf8, is_mostly_utf8, likeliest_code_page
from problem.tables.faults import warn

MEGABYTE = 1_000_000

# UTF-32's mark begins with UTF-16's, so it is tried first.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CODE_FENCE = re.compile(r"^```\w* *$", re.MULTILINE)  # around text pasted from Markdown
_WORKBOOK_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def read_bytes(path: Path, megabytes: int) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(megabytes * MEGABYTE + 1)
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from error
    if len(data) > megabytes * MEGABYTE:
        raise InputError(f"{path}: the file is larger than the limit of {megabytes} MB")
    return data


def read_text(path: Path, megabytes: int, siblings: Iterable[Path] = ()) -> str:
    """The file's text, with no byte-order mark and with plain line ends.

    `siblings` were saved along with it. If it is in a code page, they help to tell which.
    """
    data = read_bytes(path, megabytes)
    if data.startswith(_WORKBOOK_SIGNATURES):
        raise InputError(f"{path}: this is a workbook or an archive, not text; save it as .xlsx")
    encoding = _marked_encoding(data) or "utf-8"
    if _is_in_code_page(data):
        others = (read_bytes(sibling, megabytes) for sibling in siblings)
        pooled = b"\n".join([data, *filter(_is_in_code_page, others)])
        encoding = likeliest_code_page(pooled) or likeliest_code_page(data) or encoding
        if encoding != "utf-8":
            warn(str(path), f"read as {encoding}; if names look wrong, save the file as UTF-8")
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"{path}, line {line}: byte {data[error.start]:#x} is not {encoding} text, and no one "
            "code page fits the whole file; retype it and save the file as UTF-8"
        ) from error
    text = text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
    return _CODE_FENCE.sub("", text) if text.startswith("```") else text


def _is_in_code_page(data: bytes) -> bool:
    if _marked_encoding(data):
        return False
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        return not is_mostly_utf8(data)
    return is_gbk_passing_for_utf8(data)


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows by the zero byte beside every plain letter and digit.
    start = data[:1000]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if abs(even - odd) > len(start) / 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None
