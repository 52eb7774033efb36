"""XLS, through xlrd: unlike calamine it gives number formats and lets us choose an old file's code page."""

import io
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import xlrd

from . import encoding as encodings
from .book import Book, ReadOptions, Row, Sheet, check_extent, workbook_row, zero_padded
from .safety import parsing, protected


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


def _value(workbook: Any, cell: Any) -> Any:
    if cell.ctype == xlrd.XL_CELL_NUMBER:
        number_format = workbook.format_map.get(workbook.xf_list[cell.xf_index].format_key)
        return zero_padded(cell.value, number_format.format_str if number_format else "")
    if cell.ctype == xlrd.XL_CELL_DATE and 0 <= cell.value < 2_958_466:  # the year 10000
        moment = xlrd.xldate_as_datetime(cell.value, workbook.datemode)
        return moment.time() if cell.value < 1 else moment if cell.value % 1 else moment.date()
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return xlrd.error_text_from_code.get(cell.value, "#N/A")
    return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value


def read_xls(path: Path, options: ReadOptions) -> Book:
    encoding = None
    with parsing(path):
        workbook = _open(path, "latin-1")
        if workbook.biff_version < 80:  # before Excel 97, and from 1С 7.7: bytes in a code page often left unnamed
            cells = (cell for sheet in workbook for row in sheet for cell in row)
            texts = (cell.value.encode("latin-1") for cell in cells if cell.ctype == xlrd.XL_CELL_TEXT)
            encoding = encodings.checked(options.encoding or encodings.best_encoding(encodings.sample_of(texts)))
            workbook = _open(path, encoding)

    def rows(sheet: Any) -> Iterator[Row]:
        check_extent(path, sheet.nrows * sheet.ncols, options)
        blanks = 0  # formatting reaches past the last value
        with parsing(path):
            for cells in sheet:
                row = workbook_row(path, (_value(workbook, cell) for cell in cells))
                while row and row[-1] == "":
                    row.pop()
                if row:
                    yield from ([] for _ in range(blanks))
                    yield row
                blanks = 0 if row else blanks + 1

    return Book(
        path,
        "xls",
        [Sheet(sheet.name, partial(rows, sheet), partial(int, sheet.nrows)) for sheet in workbook],
        encoding,
    )
