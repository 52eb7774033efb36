"""XLS, through xlrd: unlike calamine it gives number formats and lets us choose an old file's code page."""

import codecs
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

_BOF, _EOF, _BOUNDSHEET, _FORMULA, _STRINGS, _STRING_CELL = 0x809, 0x0A, 0x85, 0x06, 0xFC, 0xFD


def _open(path: Path, content: bytes) -> Any:
    """Before Excel 97, text is bytes in a code page. Latin-1 keeps them until we know which."""
    try:
        return xlrd.open_workbook(
            file_contents=content,
            formatting_info=True,
            ragged_rows=True,
            encoding_override="latin-1",
            logfile=io.StringIO(),
        )
    except xlrd.XLRDError as error:
        if "encrypted" in str(error):
            raise protected(path) from None
        raise


def _records(stream: bytes, position: int) -> Iterator[tuple[int, int, bytes]]:
    """The kind, place and data of a BIFF substream's records, without those of its charts ([MS-XLS] 2.1.4)."""
    depth = 0
    while position + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, position)
        depth += (kind == _BOF) - (kind == _EOF)
        if depth <= 0:
            return
        if depth == 1:
            yield kind, position + 4, stream[position + 4 : position + 4 + size]
        position += 4 + size


def _stream(path: Path) -> bytes:
    stream = path.read_bytes()
    if stream.startswith(OLE_MAGIC):
        document = xlrd.compdoc.CompDoc(stream, logfile=io.StringIO())
        stream = document.get_named_stream("Workbook") or document.get_named_stream("Book") or b""
    return stream


def _sheet_records(stream: bytes, wanted: int) -> Iterator[list[bytes]]:
    """Each worksheet's records of one kind."""
    for kind, _, sheet in _records(stream, 0):
        if kind == _BOUNDSHEET and sheet[5] == 0:
            start = int.from_bytes(sheet[:4], "little")
            yield [record for kind, _, record in _records(stream, start) if kind == wanted]


def _formula_places(stream: bytes) -> list[set[tuple[int, ...]]]:
    """The rows and columns of each worksheet's formulas, which xlrd does not tell from typed numbers."""
    return [{struct.unpack_from("<HH", record) for record in sheet} for sheet in _sheet_records(stream, _FORMULA)]


def _with_strings_recounted(stream: bytes) -> bytes | None:
    """Some exporters miscount the table of strings, and xlrd trusts them. The cells show how many are needed."""
    table = next((place for kind, place, _ in _records(stream, 0) if kind == _STRINGS), None)
    if table is None:
        return None
    used = (int.from_bytes(cell[6:10], "little") for sheet in _sheet_records(stream, _STRING_CELL) for cell in sheet)
    return stream[: table + 4] + struct.pack("<I", max(used, default=-1) + 1) + stream[table + 8 :]


def _workbook(path: Path) -> Any:
    try:
        return _open(path, path.read_bytes())
    except (AssertionError, IndexError, struct.error):
        if mended := _with_strings_recounted(_stream(path)):
            return _open(path, mended)
        raise


def _code_page(workbook: Any) -> str:
    """The cells decide, or else the sheets' names and the formats. 1С 7.7 names no page, and many name 1252 amiss."""
    try:
        declared = None if workbook.codepage == 1252 else codecs.lookup(f"cp{workbook.codepage}").name
    except LookupError:
        declared = None
    cells = (cell.value for sheet in workbook for row in sheet for cell in row if cell.ctype == xlrd.XL_CELL_TEXT)
    others = [*workbook.sheet_names(), *(each.format_str or "" for each in workbook.format_map.values())]
    samples = (encodings.sample_of(text.encode("latin-1") for text in texts) for texts in (cells, others))
    return encodings.best_encoding(next(filter(None, samples), []), "gb18030" if declared == "gbk" else declared)


def _decoded(text: str, encoding: str | None, errors: str = "strict") -> str:
    return text.encode("latin-1").decode(encoding, errors) if encoding else text


def _decode_names(workbook: Any, encoding: str) -> None:
    """A font or a format may come from a machine with another code page, which is no reason to refuse the cells."""
    for named in (*workbook.sheets(), *workbook.font_list):
        named.name = _decoded(named.name, encoding, "replace")
    for number_format in workbook.format_map.values():
        number_format.format_str = _decoded(number_format.format_str or "", encoding, "replace")


def _look(workbook: Any, index: int) -> Look:
    font = workbook.font_list[index] if index < len(workbook.font_list) else None
    return Look(bool(font.struck_out), {1: "sup", 2: "sub"}.get(font.escapement, ""), font.name) if font else Look()


def _runs(workbook: Any, text: str, font: int, changes: list[tuple[int, int]], encoding: str | None) -> list[Run]:
    starts, fonts = zip((0, font), *changes, strict=True)
    pieces = zip(starts, (*starts[1:], len(text)), fonts, strict=True)
    return [Run(_decoded(text[start:end], encoding), _look(workbook, index)) for start, end, index in pieces]


def _value(workbook: Any, cell: Any, runs: list[tuple[int, int]], computed: bool, encoding: str | None) -> Any:
    if cell.value == "":
        return ""
    style = workbook.xf_list[cell.xf_index] if cell.xf_index < len(workbook.xf_list) else None
    number_format = workbook.format_map.get(style.format_key) if style else None
    code, font = (number_format and number_format.format_str) or "", style.font_index if style else 0
    if cell.ctype == xlrd.XL_CELL_TEXT:
        return shown_text(cell_of(_runs(workbook, cell.value, font, runs, encoding)), code)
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
        workbook = _workbook(path)
        if workbook.biff_version < 80:  # before Excel 97, and from 1С 7.7: bytes in a code page often left unnamed
            encoding = encodings.checked(options.encoding or _code_page(workbook))
            _decode_names(workbook, encoding)
        formulas = dict(enumerate(_formula_places(_stream(path))))

    def rows(sheet: Any) -> Iterator[Row]:
        check_extent(path, sheet.nrows * sheet.ncols, options)
        blanks = 0  # formatting reaches past the last value
        with parsing(path):
            runs, computed = sheet.rich_text_runlist_map, formulas.get(sheet.number, ())
            for index, cells in enumerate(sheet):
                places = (((index, column), cell) for column, cell in enumerate(cells))
                values = (_value(workbook, cell, runs.get(at, []), at in computed, encoding) for at, cell in places)
                try:
                    row = workbook_row(path, values)
                except UnicodeError:
                    raise encodings.undecodable(path.name, str(encoding)) from None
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
