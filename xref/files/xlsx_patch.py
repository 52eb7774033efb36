"""Adding columns to sheets of an XLSX while every other byte of it stays: charts, formulas and their results too."""

import re
import shutil
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from html import escape
from pathlib import Path
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

from ..units import plain
from .safety import atomic
from .writers import XLSX_MAX_COLUMNS, exceeds_xlsx
from .xlsx_parts import CELL, attribute, column_index, column_letters, row_blocks, sheet_parts

_ROW = re.compile(rb"<(\w+:|)row(?=[\s/>])([^>]*?)(?:/>|>(.*?)</\1row>)", re.DOTALL)
_RANGE = re.compile(rb"""(<(?:\w+:)?(dimension|autoFilter)\s[^>]*?ref=["'][A-Z]+\d+:)([A-Z]+)""")
_MERGE = re.compile(rb"""mergeCell\s+ref=["'][A-Z]+\d+:([A-Z]+)""")
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


@dataclass
class SheetPatch:
    kept: list[int | None]  # for each new column, the column that it refreshes
    free_column: int  # the first with no value in it
    heading_row: int | None
    rows: list[Sequence[Any] | None]  # from the top of the sheet; None leaves a row alone


def patch_workbook(source: Path, target: Path, patches: Mapping[str, SheetPatch]) -> None:
    with (
        atomic(target) as scratch,
        ZipFile(source) as old,
        ZipFile(scratch, "w", ZIP_DEFLATED, compresslevel=3) as new,
    ):
        patched = {part: patches[name] for name, part in sheet_parts(old).items() if name in patches}
        for name in dict.fromkeys(old.namelist()):
            with new.open(name, "w", force_zip64=old.getinfo(name).file_size > 400_000_000) as out:
                if name in patched:
                    out.writelines(_Patcher(old, name, patched[name]).blocks())
                else:
                    with old.open(name) as part:
                        shutil.copyfileobj(part, out)


class _Patcher:
    def __init__(self, archive: ZipFile, part: str, patch: SheetPatch) -> None:
        self._archive, self._part, self._patch = archive, part, patch
        merged = (column_index(end) + 1 for block in row_blocks(archive, part) for end in _MERGE.findall(block))
        # Our cells must not hide under a merged title, unless it runs the whole width of the sheet.
        self._first_new = max([patch.free_column, *(end for end in merged if end < 256)])
        fresh = iter(range(self._first_new, XLSX_MAX_COLUMNS + len(patch.kept)))
        self._columns = [next(fresh) if column is None else column for column in patch.kept]
        if max(self._columns) >= XLSX_MAX_COLUMNS:
            raise exceeds_xlsx()
        self._letters = [column_letters(column) for column in self._columns]
        self._done = 0

    def blocks(self) -> Iterator[bytes]:
        for block in row_blocks(self._archive, self._part):
            if b"dimension" in block or b"autoFilter" in block:
                block = _RANGE.sub(self._widened, block)
            yield _ROW.sub(self._row, block)

    def _widened(self, found: re.Match[bytes]) -> bytes:
        """A filter takes in the new columns, so that sorting keeps them with their rows."""
        end = column_index(found[3])
        reaches = found[2] == b"dimension" or end + 1 >= self._patch.free_column
        return found[1] + column_letters(max(end, *self._columns)).encode() if reaches else found[0]

    def _row(self, found: re.Match[bytes]) -> bytes:
        prefix, attributes, content = found[1], found[2], found[3] or b""
        number = int(attribute(attributes, b"r") or self._done + 1)
        rows = self._patch.rows
        # A sheet leaves out its blank rows.
        missing = [
            b'<%srow r="%d">%s</%srow>' % (prefix, index + 1, self._cells(prefix, index, b""), prefix)
            for index in range(self._done, min(number - 1, len(rows)))
            if rows[index]
        ]
        self._done = number
        if number > len(rows) or not rows[number - 1]:
            return b"".join([*missing, found[0]])
        attributes = re.sub(rb"""\sspans=["'][^"']*["']""", b"", attributes)
        cells = self._cells(prefix, number - 1, content)
        return b"".join([*missing, b"<%srow%s>%s</%srow>" % (prefix, attributes, cells, prefix)])

    def _cells(self, prefix: bytes, index: int, content: bytes) -> bytes:
        cells: dict[int, bytes] = {}
        styles: dict[int, bytes] = {}
        column = -1
        for cell in CELL.finditer(content):
            place = attribute(cell[1], b"r")
            column = column_index(place.rstrip(b"0123456789")) if place else column + 1
            cells[column] = cell[0]
            if column >= self._columns[0] or index == self._patch.heading_row:
                styles[column] = attribute(cell[1], b"s") or b""
        heading = b""
        if index == self._patch.heading_row:
            heading = styles.get(self._patch.free_column - 1, b"")
        tag = prefix.decode()
        for column, letters, value in zip(self._columns, self._letters, self._patch.rows[index] or (), strict=True):
            # A refreshed cell keeps the user's style. A blank one's may be a date format, so it is dropped.
            style = styles.get(column, b"") if column < self._first_new else heading
            start = f'<{tag}c r="{letters}{index + 1}"' + (f' s="{style.decode()}"' if style else "")
            if value is None:
                cells.pop(column, None)
            elif isinstance(value, str):
                text = escape(_NOT_IN_XML.sub("\ufffd", value), quote=False)
                cells[column] = f'{start} t="inlineStr"><{tag}is><{tag}t>{text}</{tag}t></{tag}is></{tag}c>'.encode()
            else:
                cells[column] = f"{start}><{tag}v>{plain(value)}</{tag}v></{tag}c>".encode()
        return b"".join([cells[column] for column in sorted(cells)])
