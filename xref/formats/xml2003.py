"""XML Spreadsheet 2003 (SpreadsheetML), which 1С and many web programs save under the name .xls."""

import datetime
import io
import re
from collections.abc import Iterator
from decimal import ROUND_HALF_UP, Decimal
from pathlib import Path
from typing import Any, NamedTuple

from lxml import etree

from ..messages import term
from .book import Book, Displayed, Merge, ReadOptions, Row, check_extent, unique_names, workbook_row, zero_padded
from .held import held_sheet, no_table, read_document
from .runs import Look, Run, cell_of
from .safety import damaged, parsing

_SS = "{urn:schemas-microsoft-com:office:spreadsheet}"
_DAY_ZERO, _FALSE_LEAP_DAY = datetime.datetime(1899, 12, 31), datetime.datetime(1900, 3, 1)
_NAMED_FORMATS = {"Fixed": "0.00", "Standard": "0.00"}
_MAX_COLUMNS = 16_384


class _Style(NamedTuple):
    struck: bool = False
    number_format: str = ""


def _attribute(element: Any, name: str, default: Any = None) -> Any:
    """Some programs leave the prefix ss: out."""
    return element.get(_SS + name) or element.get(name) or default


def _runs(element: Any, look: Look) -> Iterator[Run]:
    name = etree.QName(element).localname.lower()
    font = next((value for key, value in element.items() if key.endswith("Face")), "")
    look = Look(look.left_out or name == "s", name if name in ("sub", "sup") else look.script, font or look.font)
    if element.text:
        yield Run(element.text, look)
    for child in element:
        yield from _runs(child, look)
        if child.tail:
            yield Run(child.tail, look)


def _moment(text: str, number_format: str) -> Any:
    moment = datetime.datetime.fromisoformat(text).replace(tzinfo=None)
    if re.search(r"\[[hms]+\]", number_format):
        return moment - _DAY_ZERO + datetime.timedelta(days=moment >= _FALSE_LEAP_DAY)
    if moment.date() <= _DAY_ZERO.date() and moment.year == _DAY_ZERO.year:
        return moment.time()
    return moment if moment.time() != datetime.time() else moment.date()


def _number(text: str, number_format: str, is_computed: bool) -> Any:
    if re.fullmatch(r"0\d+|-?\d{16,}", text):
        return text  # a code, which a float would spoil
    number = float(text)
    fixed = re.fullmatch(r"(?:#,##)?0(\.0+)?", _NAMED_FORMATS.get(number_format, number_format))
    if is_computed and fixed and abs(number) < 1e15:
        shown = Decimal(f"{number:.15g}").quantize(Decimal(fixed[1] or 1), ROUND_HALF_UP)
        if float(shown) != number:
            return Displayed(number, f"{shown:f}")
    return zero_padded(int(number) if number.is_integer() and abs(number) < 1e15 else number, number_format)


def _value(cell: Any, style: _Style) -> Any:
    data = cell.find(f"{_SS}Data")  # a comment's Data lies deeper
    if data is None:
        return ""
    if len(data):  # rich text states its own strikes, run by run
        has_strikes = next(data.iter("{*}S"), None) is not None
        return cell_of(list(_runs(data, Look(style.struck and not has_strikes))))
    value = text = data.text or ""
    kind = _attribute(data, "Type")
    try:
        if kind == "Number":
            value = _number(text.strip(), style.number_format, bool(_attribute(cell, "Formula")))
        elif kind == "DateTime":
            value = _moment(text.strip(), style.number_format)
        elif kind == "Boolean":
            value = {"1": True, "0": False}.get(text.strip(), text)
    except (ValueError, ArithmeticError):
        value = text  # not of the type that it claims
    if style.struck and text:
        return Displayed(value.value if isinstance(value, Displayed) else value, "")
    return value


class _Reader:
    def __init__(self, book: Book, options: ReadOptions) -> None:
        self._book, self._options = book, options
        self._styles: dict[str | None, _Style] = {}
        self._cells = 0
        self._start_sheet()

    def _start_sheet(self) -> None:
        self._rows: list[Row] = []
        self._merges: list[Merge] = []
        self._column_styles: dict[int, str] = {}
        self._next_row = self._next_column = self._width = 0

    def _position(self, element: Any, following: int) -> int:
        position = int(_attribute(element, "Index", following + 1)) - 1
        if position < following:
            raise damaged(self._book.path, term("its cells are out of order"))
        return position

    def style(self, element: Any) -> None:
        style = self._styles.get(_attribute(element, "Parent"), _Style())
        if (font := element.find(f"{_SS}Font")) is not None:
            style = style._replace(struck=_attribute(font, "StrikeThrough") == "1")
        if (number_format := element.find(f"{_SS}NumberFormat")) is not None:
            style = style._replace(number_format=_attribute(number_format, "Format", ""))
        self._styles[_attribute(element, "ID", "")] = style

    def column(self, element: Any) -> None:
        first = int(_attribute(element, "Index", self._next_column + 1)) - 1
        self._next_column = first + 1 + int(_attribute(element, "Span", 0))
        columns = range(max(first, 0), min(self._next_column, _MAX_COLUMNS))
        self._column_styles |= dict.fromkeys(columns, _attribute(element, "StyleID"))

    def row(self, element: Any) -> None:
        number, following = self._position(element, self._next_row), 0
        self._next_row = number + 1 + max(int(_attribute(element, "Span", 0)), 0)
        row: Row = []
        for cell in element.iterfind(f"{_SS}Cell"):
            column = self._position(cell, following)
            across, down = (max(int(_attribute(cell, name, 0)), 0) for name in ("MergeAcross", "MergeDown"))
            following = column + 1 + across
            style = _attribute(cell, "StyleID") or _attribute(element, "StyleID") or self._column_styles.get(column)
            if (value := _value(cell, self._styles.get(style, _Style()))) == "":
                continue
            self._width = max(self._width, following)
            check_extent(self._book.path, self._cells + (number + 1 + down) * self._width, self._options)
            row += [""] * (column - len(row)) + [value]
            if across or down:
                self._merges.append(Merge(range(number, number + 1 + down), range(column, following)))
        if row:
            self._rows += [[]] * (number - len(self._rows)) + [workbook_row(self._book.path, row)]

    def worksheet(self, element: Any) -> None:
        sheets = self._book.sheets
        [name] = unique_names([_attribute(element, "Name", f"table_{len(sheets) + 1}")], (s.name for s in sheets))
        sheets.append(held_sheet(name, self._rows, self._merges))
        self._cells += len(self._rows) * self._width
        self._start_sheet()


def read_xml2003(path: Path, options: ReadOptions) -> Book:
    text, encoding = read_document(path, options)
    if "<!ENTITY" in text:
        raise damaged(path, term("it declares XML entities, which are not read"))
    book = Book(path, "xml2003", [], encoding)
    reader = _Reader(book, options)
    handlers = {
        f"{_SS}Style": reader.style,
        f"{_SS}Column": reader.column,
        f"{_SS}Row": reader.row,
        f"{_SS}Worksheet": reader.worksheet,
    }
    with parsing(path):
        source = io.BytesIO(re.sub(r"\A<\?xml\s[^>]*>", "", text).encode())  # its declared encoding no longer holds
        for _, element in etree.iterparse(
            source, tag=list(handlers), resolve_entities=False, remove_comments=True, remove_pis=True
        ):
            handlers[element.tag](element)
            element.clear()
    if not book.sheets:
        raise no_table(path)
    return book
