"""XLS, through xlrd: unlike calamine it gives number formats and lets us choose an old file's code page."""

import io
import struct
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import xlrd
import xlrd.compdoc

from . import encoding as encodings
from .book import Book, Merge, ReadOptions, Row, Sheet, check_extent, workbook_row
from .number_formats import serial_value, shown_text, struck_out
from .runs import Look, Run, cell_of
from .safety import OLE_MAGIC, parsing, protected

_BOF, _EOF, _BOUNDSHEET, _FORMULA = 0x809, 0x0A, 0x85, 0x06


def _open(path: Path, encoding: str) -> Any:
    try:
        return xlrd.open_workbook(
            file_contents=path.read_bytes(),
            formatting_info=True,
            ragged_rows=True,
            encoding_override=encoding,
            logfile=io.StringIO(),
        )
    except xlrd.XLRDError as error:
        if "encrypted" in str(error):
            raise protected(path) from None
        raise


def _records(stream: bytes, position: int) -> Iterator[tuple[int, bytes]]:
    """The records of one BIFF substream, without those of the charts inside it ([MS-XLS] 2.1.4)."""
    depth = 0
    while position + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, position)
        depth += (kind == _BOF) - (kind == _EOF)
        if depth <= 0:
            return
        if depth == 1:
            yield kind, stream[position + 4 : position + 4 + size]
        position += 4 + size


def _formula_places(path: Path) -> list[set[tuple[int, ...]]]:
    """The rows and columns of each worksheet's formulas, which xlrd does not tell from typed numbers."""
    stream = path.read_bytes()
    if stream.startswith(OLE_MAGIC):
        document = xlrd.compdoc.CompDoc(stream, logfile=io.StringIO())
        stream = document.get_named_stream("Workbook") or document.get_named_stream("Book") or b""
    sheets = [record for kind, record in _records(stream, 0) if kind == _BOUNDSHEET and record[5] == 0]
    starts = [int.from_bytes(record[:4], "little") for record in sheets]
    return [
        {struct.unpack_from("<HH", record) for kind, record in _records(stream, start) if kind == _FORMULA}
        for start in starts
    ]


def _look(workbook: Any, index: int) -> Look:
    font = workbook.font_list[index] if index < len(workbook.font_list) else None
    return Look(bool(font.struck_out), {1: "sup", 2: "sub"}.get(font.escapement, ""), font.name) if font else Look()


def _runs(workbook: Any, text: str, font: int, changes: list[tuple[int, int]]) -> list[Run]:
    starts, fonts = zip((0, font), *changes, strict=True)
    pieces = zip(starts, (*starts[1:], len(text)), fonts, strict=True)
    return [Run(text[start:end], _look(workbook, index)) for start, end, index in pieces]


def _value(workbook: Any, cell: Any, runs: list[tuple[int, int]], computed: bool) -> Any:
    if cell.value == "":
        return ""
    style = workbook.xf_list[cell.xf_index] if cell.xf_index < len(workbook.xf_list) else None
    number_format = workbook.format_map.get(style.format_key) if style else None
    code, font = (number_format and number_format.format_str) or "", style.font_index if style else 0
    if cell.ctype == xlrd.XL_CELL_TEXT:
        return shown_text(cell_of(_runs(workbook, cell.value, font, runs)), code)
    value: Any
    if cell.ctype == xlrd.XL_CELL_ERROR:
        value = xlrd.error_text_from_code.get(cell.value, "#N/A")
    elif cell.ctype == xlrd.XL_CELL_BOOLEAN:
        value = bool(cell.value)
    else:  # xlrd has no code for the built-in dates of Asian locales
        code = code or ("yyyy-mm-dd" if cell.ctype == xlrd.XL_CELL_DATE else "")
        value = serial_value(float(cell.value), code, computed, bool(workbook.datemode))
    return struck_out(value) if _look(workbook, font).left_out else value


def _merges(sheet: Any) -> list[Merge]:
    return [Merge(range(top, bottom), range(left, right)) for top, bottom, left, right in sheet.merged_cells]


def read_xls(path: Path, options: ReadOptions) -> Book:
    encoding = None
    with parsing(path):
        workbook = _open(path, "latin-1")
        if workbook.biff_version < 80:  # before Excel 97, and from 1С 7.7: bytes in a code page often left unnamed
            cells = (cell for sheet in workbook for row in sheet for cell in row)
            texts = (cell.value.encode("latin-1") for cell in cells if cell.ctype == xlrd.XL_CELL_TEXT)
            encoding = encodings.checked(options.encoding or encodings.best_encoding(encodings.sample_of(texts)))
            workbook = _open(path, encoding)
        formulas = dict(enumerate(_formula_places(path)))

    def rows(sheet: Any) -> Iterator[Row]:
        check_extent(path, sheet.nrows * sheet.ncols, options)
        blanks = 0  # formatting reaches past the last value
        with parsing(path):
            runs, computed = sheet.rich_text_runlist_map, formulas.get(sheet.number, ())
            for index, cells in enumerate(sheet):
                places = (((index, column), cell) for column, cell in enumerate(cells))
                values = (_value(workbook, cell, runs.get(place, []), place in computed) for place, cell in places)
                row = workbook_row(path, values)
                while row and row[-1] == "":
                    row.pop()
                if row:
                    yield from ([] for _ in range(blanks))
                    yield row
                blanks = 0 if row else blanks + 1

    return Book(
        path,
        "xls",
        [
            Sheet(sheet.name, partial(rows, sheet), partial(int, sheet.nrows), merges=partial(_merges, sheet))
            for sheet in workbook
        ],
        encoding,
    )
