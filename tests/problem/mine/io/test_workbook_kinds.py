"""The older Excel workbook and the OpenDocument one, with the cells that could be misread."""

import csv
import zipfile
from datetime import time

import pytest
import xlwt

from problem.mine.io.scenarios import read_scenario
from tests.problem.mine.io.mines import MINE, TABLES, refusal

GRADE, LOAD_TIME, ORE = ("faces", 1, 2), ("shovels", 2, 2), ("faces", 1, 1)
NAMESPACES = " ".join(
    f'xmlns:{part}="urn:oasis:names:tc:opendocument:xmlns:{part}:1.0"'
    for part in ("office", "table", "text")
)
LIBREOFFICE = 'xmlns:calc="urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0"'


def save_xls(folder, spoiled=False):
    book = xlwt.Workbook()
    sheets = {name: book.add_sheet(name, cell_overwrite_ok=True) for name in TABLES}
    for name, text in TABLES.items():
        for row, cells in enumerate(csv.reader(text.splitlines())):
            for column, cell in enumerate(cells):
                sheets[name].write(row, column, float(cell) if cell[:1].isdigit() else cell)
    sheets["faces"].write(*GRADE[1:], 0.315, xlwt.easyxf(num_format_str="0.0%"))
    sheets["shovels"].write(*LOAD_TIME[1:], time(0, 4, 30), xlwt.easyxf(num_format_str="h:mm:ss"))
    if spoiled:
        sheets["faces"].merge(1, 2, 1, 1)
        sheets["roads"].row(1).set_cell_error(2, "#REF!")
    book.save(folder / "mine.xls")
    return folder / "mine.xls"


def save_ods(folder, spoiled=False):
    special = {
        GRADE: 'office:value-type="percentage" office:value="0.315"',
        LOAD_TIME: 'office:value-type="time" office:time-value="PT00H04M30S"',
    }
    if spoiled:
        special[ORE] = 'office:value-type="float" office:value="9" table:number-rows-spanned="2"'
        special["roads", 1, 2] = 'office:value-type="string" calc:value-type="error"'

    def cell(at, text):
        if spoiled and at == ("faces", 2, 1):
            return "<table:covered-table-cell/>"
        number = f'office:value-type="float" office:value="{text}"' if text[:1].isdigit() else ""
        note = "<office:annotation><text:p>check</text:p></office:annotation>"
        shown = "#REF!" if "error" in special.get(at, "") else f"<text:span>{text}</text:span>"
        content = f"{note}<text:p>{shown}</text:p>"
        return f"<table:table-cell {special.get(at, number)}>{content}</table:table-cell>"

    padding = '<table:table-cell table:number-columns-repeated="16000"/></table:table-row>'
    xml = ""
    for name, text in TABLES.items():
        xml += f'<table:table table:name="{name}">'
        for row, cells in enumerate(csv.reader(text.splitlines())):
            filled = (cell((name, row, column), each) for column, each in enumerate(cells))
            xml += f"<table:table-row>{''.join(filled)}{padding}"
        xml += f'<table:table-row table:number-rows-repeated="1048000">{padding}</table:table>'
    with zipfile.ZipFile(folder / "mine.ods", "w") as archive:
        root = "office:document-content"
        archive.writestr("content.xml", f"<{root} {NAMESPACES} {LIBREOFFICE}>{xml}</{root}>")
    return folder / "mine.ods"


@pytest.mark.parametrize("save", [save_xls, save_ods])
def test_percentages_and_times_keep_their_meaning(tmp_path, save):
    assert read_scenario(save(tmp_path)) == MINE


@pytest.mark.parametrize("save", [save_xls, save_ods])
def test_merged_cells_and_errors_are_not_taken_for_empty(tmp_path, save):
    message = refusal(save(tmp_path, spoiled=True))
    assert "'faces', row 3, column B (ore_t): it is merged with the cell above" in message
    assert "'roads', row 2, column C (km): it holds the spreadsheet error #REF!" in message
