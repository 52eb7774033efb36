"""ODS (OpenDocument 1.3, part 3, 9.1). Read here because calamine drops leading zeros and expands repeats unchecked."""

import datetime
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any
from zipfile import ZipFile

from lxml import etree

from .book import Book, ReadOptions, Row, Sheet, check_extent, workbook_row
from .safety import MAX_CELL_CHARACTERS, cell_too_long, parsing, protected

_TABLE, _OFFICE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("table", "office", "text")
)


def _text(element: Any) -> str:
    if element.tag == f"{_TEXT}s":
        return " " * min(int(element.get(f"{_TEXT}c", 1)), MAX_CELL_CHARACTERS + 1)
    if element.tag in (f"{_TEXT}tab", f"{_TEXT}line-break"):
        return "\t" if element.tag.endswith("tab") else "\n"
    return (element.text or "") + "".join(_text(child) + (child.tail or "") for child in element)


def _value(cell: Any) -> Any:
    shown = "\n".join(map(_text, cell.iterfind(f"{_TEXT}p")))
    kind = cell.get(f"{_OFFICE}value-type")
    if kind in ("float", "percentage", "currency") and not (shown.startswith("0") and shown[1:2].isdigit()):
        return float(cell.get(f"{_OFFICE}value"))
    if kind == "date":
        stamp = cell.get(f"{_OFFICE}date-value")
        return datetime.datetime.fromisoformat(stamp) if "T" in stamp else datetime.date.fromisoformat(stamp)
    if kind == "boolean":
        return cell.get(f"{_OFFICE}boolean-value") == "true"
    return shown or cell.get(f"{_OFFICE}string-value", "")  # a format may hide the text


def _row(element: Any, path: Path, options: ReadOptions) -> Row:
    row: Row = []
    blanks = 0  # a row ends with thousands of repeated blanks, which are left out
    for cell in element:
        value, repeats = _value(cell), int(cell.get(f"{_TABLE}number-columns-repeated", 1))
        if value == "":
            blanks += repeats
        else:
            check_extent(path, len(row) + blanks + repeats, options)
            row += [""] * blanks + [value] * repeats
            blanks = 0
    return workbook_row(path, row)


def _copies(rows: list[Row]) -> Iterator[Row]:
    return map(list, rows)


def read_ods(path: Path, options: ReadOptions) -> Book:
    sheets = []
    with parsing(path), ZipFile(path) as archive:
        manifest = "META-INF/manifest.xml"
        if manifest in archive.namelist() and b"encryption-data" in archive.read(manifest):
            raise protected(path)
        rows: list[Row] = []
        blanks = width = 0
        tags = (f"{_TABLE}table", f"{_TABLE}table-row")
        try:
            for _, element in etree.iterparse(archive.open("content.xml"), tag=tags, resolve_entities=False):
                repeats = int(element.get(f"{_TABLE}number-rows-repeated", 1))
                if element.tag == tags[0]:
                    sheets.append(Sheet(element.get(f"{_TABLE}name", ""), partial(_copies, rows), rows.__len__))
                    rows, blanks, width = [], 0, 0
                elif row := _row(element, path, options):
                    width = max(width, len(row))
                    check_extent(path, (len(rows) + blanks + repeats) * width, options)
                    rows += [[]] * blanks + [row] * repeats
                    blanks = 0
                else:
                    blanks += repeats
                element.clear()
        except etree.XMLSyntaxError as error:
            if "too long" in str(error) or "huge" in str(error).lower():
                raise cell_too_long(path) from None
            raise
    return Book(path, "ods", sheets)
