"""ODS (OpenDocument 1.3, part 3, 9.1). Read here because calamine drops leading zeros and expands repeats unchecked."""

import datetime
import re
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any
from zipfile import ZipFile

from lxml import etree

from ..book import Book, Merge, ReadOptions, Row, Sheet, check_extent, workbook_row
from ..number_formats import shown_number, struck_out
from ..runs import Look, Run, cell_of
from ..safety import MAX_CELL_CHARACTERS, cell_too_long, parsing, protected
from .styles import OFFICE, STYLE_TAGS, TABLE, TEXT, Styles

_DURATION = re.compile(r"(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")
_MAX_COLUMNS = 16_384


def _runs(element: Any, styles: Styles, look: Look) -> Iterator[Run]:
    if element.tag == f"{TEXT}s":
        yield Run(" " * min(int(element.get(f"{TEXT}c", 1)), MAX_CELL_CHARACTERS + 1), look)
    elif element.tag in (f"{TEXT}tab", f"{TEXT}line-break"):
        yield Run("\t" if element.tag.endswith("tab") else "\n", look)
    else:
        look = styles.look(element.get(f"{TEXT}style-name"), look)
        yield Run(element.text or "", look)
        for child in element:
            yield from _runs(child, styles, look)
            yield Run(child.tail or "", look)


def _time(stamp: str, code: str) -> datetime.time | datetime.timedelta | None:
    found = _DURATION.fullmatch(stamp)
    if not found:
        return None
    days, hours, minutes, seconds = (float(part or 0) for part in found.groups()[1:])
    duration = datetime.timedelta(days, seconds, hours=hours, minutes=minutes) * (-1 if found[1] else 1)
    return duration if duration.days or code == "[h]" else (datetime.datetime.min + duration).time()


def _typed_value(cell: Any, shown: str, code: str) -> Any:
    kind = cell.get(f"{OFFICE}value-type")
    if kind in ("float", "percentage", "currency") and not (shown.startswith("0") and shown[1:2].isdigit()):
        return shown_number(float(cell.get(f"{OFFICE}value")), code, cell.get(f"{TABLE}formula") is not None)
    if kind == "date":
        stamp = cell.get(f"{OFFICE}date-value")
        return datetime.datetime.fromisoformat(stamp) if "T" in stamp else datetime.date.fromisoformat(stamp)
    if kind == "time":
        return _time(cell.get(f"{OFFICE}time-value", ""), code)
    return cell.get(f"{OFFICE}boolean-value") == "true" if kind == "boolean" else None


def _value(cell: Any, styles: Styles, style: str | None) -> Any:
    look = styles.look(style)
    runs = [run for line in cell.iterfind(f"{TEXT}p") for run in (Run("\n"), *_runs(line, styles, look))][1:]
    shown = "".join(run.text for run in runs)
    value = _typed_value(cell, shown, styles.code(style))
    if value is None and shown:
        return cell_of(runs)
    if value is None:
        value = cell.get(f"{OFFICE}string-value", "")  # a format may hide the text
    return struck_out(value) if look.left_out else value


def _copies(rows: list[Row]) -> Iterator[Row]:
    return map(list, rows)


class _SheetBuilder:
    def __init__(self, path: Path, options: ReadOptions, styles: Styles) -> None:
        self._path, self._options, self._styles = path, options, styles
        self._rows: list[Row] = []
        self._merges: list[Merge] = []
        self._column_styles: list[str | None] = []
        self._height = self._width = 0

    def add_columns(self, element: Any) -> None:
        repeats = min(int(element.get(f"{TABLE}number-columns-repeated", 1)), _MAX_COLUMNS - len(self._column_styles))
        self._column_styles += [element.get(f"{TABLE}default-cell-style-name")] * repeats

    def add_rows(self, element: Any) -> None:
        repeats = int(element.get(f"{TABLE}number-rows-repeated", 1))
        if row := self._row(element):
            self._width = max(self._width, len(row))
            check_extent(self._path, (self._height + repeats) * self._width, self._options)
            self._rows += [[]] * (self._height - len(self._rows)) + [row] * repeats
        self._height += repeats

    def _row(self, element: Any) -> Row:
        row: Row = []
        column = 0  # a row ends with thousands of repeated blanks, which are left out
        for cell in element:
            repeats = int(cell.get(f"{TABLE}number-columns-repeated", 1))
            style = cell.get(f"{TABLE}style-name") or element.get(f"{TABLE}default-cell-style-name")
            if not style and column < len(self._column_styles):
                style = self._column_styles[column]
            if (value := _value(cell, self._styles, style)) != "":
                check_extent(self._path, column + repeats, self._options)
                row += [""] * (column - len(row)) + [value] * repeats
            down, across = (int(cell.get(f"{TABLE}number-{side}-spanned", 1)) for side in ("rows", "columns"))
            if down * across > 1:
                self._merges.append(Merge(range(self._height, self._height + down), range(column, column + across)))
            column += repeats
        return workbook_row(self._path, row)

    def sheet(self, name: str) -> Sheet:
        return Sheet(name, partial(_copies, self._rows), self._rows.__len__, merges=self._merges.copy)


def _is_cache(table: Any) -> bool:
    """The copy of another file's cells that a link keeps. Its name is like 'file:///parts.ods'#Sheet1."""
    linked = table.find(f"{TABLE}table-source") is not None and re.match(r"'.*'#", table.get(f"{TABLE}name", ""))
    return bool(linked) or table.getparent().tag == f"{TABLE}dde-link"


def read_ods(path: Path, options: ReadOptions) -> Book:
    sheets, styles = [], Styles()
    with parsing(path), ZipFile(path) as archive:
        manifest = "META-INF/manifest.xml"
        if manifest in archive.namelist() and b"encryption-data" in archive.read(manifest):
            raise protected(path)
        builder = _SheetBuilder(path, options, styles)
        tags = (f"{TABLE}table", f"{TABLE}table-row", f"{TABLE}table-column", *STYLE_TAGS)
        try:
            if "styles.xml" in archive.namelist():
                for _, element in etree.iterparse(archive.open("styles.xml"), tag=STYLE_TAGS, resolve_entities=False):
                    styles.add(element)
            for _, element in etree.iterparse(archive.open("content.xml"), tag=tags, resolve_entities=False):
                if element.tag == f"{TABLE}table-row":
                    builder.add_rows(element)
                elif element.tag == f"{TABLE}table-column":
                    builder.add_columns(element)
                elif element.tag == f"{TABLE}table":
                    if not _is_cache(element):
                        sheets.append(builder.sheet(element.get(f"{TABLE}name", "")))
                    builder = _SheetBuilder(path, options, styles)
                else:
                    styles.add(element)
                element.clear()
        except etree.XMLSyntaxError as error:
            if "too long" in str(error) or "huge" in str(error).lower():
                raise cell_too_long(path) from None
            raise
    return Book(path, "ods", sheets)
