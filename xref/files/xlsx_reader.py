"""XLSX: values from calamine, with what it leaves out restored from the sheet's XML."""

import html
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache, partial
from pathlib import Path
from zipfile import ZipFile

from python_calamine import CalamineSheet, CalamineWorkbook

from .book import Book, ReadOptions, Row, Sheet, check_extent, is_padding_format, workbook_row, zero_padded
from .safety import parsing
from .xlsx_parts import CELL, attribute, column_index, read_part, row_blocks, sheet_parts

_FILLED_CELL = re.compile(rb"""<(?:\w+:)?c\s[^>]*?\br=["']([A-Z]+)(\d+)[^>]*+(?<!/)>(?!</)""")
_VALUE = re.compile(rb"<(?:\w+:)?v>([^<]+)")
_FORMULA = re.compile(rb"<(?:\w+:)?f(?:\s[^>]*)?>([^<]+)")


@dataclass
class _Survey:
    """A sheet's extent, and the cells that calamine would show as blank or without their leading zeros."""

    height: int = 0
    width: int = 0
    texts: dict[int, dict[int, str]] = field(default_factory=dict)


def _padding_styles(archive: ZipFile) -> dict[bytes, str]:
    styles = read_part(archive, "xl/styles.xml")
    codes = {style.get("numFmtId"): style.get("formatCode", "") for style in styles.iterfind("{*}numFmts/{*}numFmt")}
    formats = (codes.get(style.get("numFmtId"), "") for style in styles.iterfind("{*}cellXfs/{*}xf"))
    return {b"%d" % index: code for index, code in enumerate(formats) if is_padding_format(code)}


def _restored(attributes: bytes, content: bytes, padding: dict[bytes, str]) -> str | None:
    value, kind = _VALUE.search(content), attribute(attributes, b"t")
    if value is None:  # a formula that was never calculated
        formula = _FORMULA.search(content)
        return "=" + html.unescape(formula[1].decode()) if formula and kind != b"str" else None
    if kind == b"e":
        return value[1].decode()
    if kind in (None, b"n") and (code := padding.get(attribute(attributes, b"s") or b"0")):
        shown = zero_padded(float(value[1]), code)
        return shown if isinstance(shown, str) else None
    return None


def _survey(archive: ZipFile, part: str, padding: dict[bytes, str]) -> _Survey:
    survey = _Survey()
    for block in row_blocks(archive, part):
        if places := _FILLED_CELL.findall(block):
            survey.height = max(survey.height, *(int(row) for row in {row for _, row in places}))
            survey.width = max(survey.width, *(column_index(column) + 1 for column in {c for c, _ in places}))
        if padding or b't="e"' in block or b"f>" in block:
            for attributes, content in CELL.findall(block):
                text = _restored(attributes, content, padding)
                if text and (place := re.fullmatch(rb"([A-Z]+)(\d+)", attribute(attributes, b"r") or b"")):
                    survey.texts.setdefault(int(place[2]) - 1, {})[column_index(place[1])] = text
    return survey


def read_xlsx(path: Path, options: ReadOptions) -> Book:
    with parsing(path), ZipFile(path) as archive:
        padding = _padding_styles(archive)
        surveys = {name: _survey(archive, part, padding) for name, part in sheet_parts(archive).items()}

    @cache
    def load(name: str) -> CalamineSheet:
        # calamine allocates the whole rectangle, and aborts the process if it cannot.
        check_extent(path, surveys[name].height * surveys[name].width, options)
        with path.open("rb") as file, CalamineWorkbook.from_filelike(file) as workbook:
            return workbook.get_sheet_by_name(name)

    def rows(name: str) -> Iterator[Row]:
        survey = surveys[name]
        with parsing(path):
            sheet = load(name)
            # iter_rows starts at the first row, but at the first column that has a value.
            margin = [""] * sheet.start[1] if sheet.start else []
            values = sheet.iter_rows() if sheet.start else iter(())
            for index in range(max(survey.height, sheet.end[0] + 1 if sheet.end else 0)):
                found: Row = next(values, [])
                row = workbook_row(path, margin + found if any(value != "" for value in found) else ())
                row += [""] * (survey.width - len(row))
                for column, text in survey.texts.get(index, {}).items():
                    row[column] = text
                yield row

    return Book(
        path,
        "xlsx",
        [Sheet(name, partial(rows, name), partial(int, survey.height)) for name, survey in surveys.items()],
    )
