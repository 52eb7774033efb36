"""Adding columns to sheets of an XLSX while the rest of it stays: charts, formulas and their results too."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any
from zipfile import ZipFile

from ...messages import Message
from ...units import plain
from ..book import Merge, ReadOptions, cell_text, column_index, column_letters, unique_names
from ..safety import atomic, parsing
from .package import check_macros, copy_package, stale_chain
from .parts import (
    CELL,
    ROW,
    attribute,
    block_extent,
    merges_in,
    overlap,
    row_blocks,
    sheet_parts,
    workbook_part,
    xml_text,
)
from .ranges import show_columns, widen_filter_names, widen_filters
from .tables import Table, tables_of
from .writer import XLSX_MAX_COLUMNS, exceeds_xlsx

_SPANS = re.compile(rb""" spans=["'][^"']*["']""")
_ROW_NUMBER = re.compile(rb'<row r="(\d+)"')
_MAX_FILLED_GAP = 1000  # a longer run of absent rows is no part of the list
_MAX_REMEMBERED = 50_000


@dataclass
class SheetPatch:
    kept: list[int | None]  # for each new column, the column that it refreshes
    free_column: int  # the first with no value in it
    heading_row: int | None
    rows: list[Sequence[Any] | None]  # from the top of the sheet; None leaves a row alone
    read_columns: Sequence[int] = ()  # where the callouts are: this chooses between tables side by side


def patch_workbook(source: Path, target: Path, patches: Mapping[str, SheetPatch]) -> list[Message]:
    """Returns a warning for each table that could not take in our columns."""
    changed: dict[str, Iterable[bytes]] = {}
    columns: set[int] = set()
    warnings = []
    with atomic(target) as scratch, ZipFile(source) as old:
        check_macros(old, source, target)
        with parsing(source):
            main_part = workbook_part(old)
            workbook = old.read(main_part)
            for name, part in sheet_parts(old).items():
                if name in patches:
                    patcher = _Patcher(old, part, patches[name])
                    warnings += patcher.widen_tables(source, name)
                    changed |= {part: patcher.blocks()} | {table.part: [table.xml] for table in patcher.tables}
                    areas = [table.area for table in patcher.tables]
                    workbook = widen_filter_names(workbook, name, max(patcher.columns), areas)
                    columns.update(patcher.columns)
            chain = stale_chain(old, columns)
        copy_package(old, scratch, target.suffix, changed | {main_part: [workbook]}, chain)
    return warnings


def _left_narrow(table: Table) -> Message:
    return Message(
        "table_not_widened",
        "The Excel table {table} could not take in the added columns. Sorting it parts the results from their rows, "
        "so run xref batch again after a sort.",
        table=table.name,
    )


def _content(tag: str, value: Any) -> str:
    """A cell's XML after its place and style."""
    if isinstance(value, str):
        space = "" if value == value.strip() else ' xml:space="preserve"'
        return f' t="inlineStr"><{tag}is><{tag}t{space}>{xml_text(value)}</{tag}t></{tag}is></{tag}c>'
    return f"><{tag}v>{plain(value)}</{tag}v></{tag}c>"


class _CellTemplates(dict[Any, bytes]):
    """One column's cell for each value, with NUL for the row number."""

    def __init__(self, column: int) -> None:
        self._start = f'<c r="{column_letters(column)}\0"'

    def __missing__(self, value: Any) -> bytes:
        xml = self[value] = b"" if value is None else (self._start + _content("", value)).encode()
        return xml


class _Patcher:
    def __init__(self, archive: ZipFile, part: str, patch: SheetPatch) -> None:
        self._archive, self._part, self._patch = archive, part, patch
        self._merges = [merge for block in row_blocks(archive, part) for merge in merges_in(block)]
        self.tables = tables_of(archive, part)
        # Our cells must not hide under a merged title, unless it runs the whole width of the sheet.
        ends = [merge.columns.stop for merge in self._merges if merge.columns.stop < 256]
        self._first_new = max([patch.free_column, *ends, *(table.area.columns.stop for table in self.tables)])
        fresh = iter(range(self._first_new, XLSX_MAX_COLUMNS + len(patch.kept)))
        self.columns = [next(fresh) if column is None else column for column in patch.kept]
        if max(self.columns) >= XLSX_MAX_COLUMNS:
            raise exceeds_xlsx()
        self._table_cells: dict[int, dict[int, str | None]] = {}  # what tables need in their header and totals rows
        self._cell_templates = [_CellTemplates(column) for column in self.columns]
        self._row_templates: dict[tuple[Any, ...], list[bytes]] = {}
        self._done = 0

    def widen_tables(self, source: Path, sheet: str) -> list[Message]:
        warnings, read = [], self._patch.read_columns
        for table in self.tables:
            rows, columns = table.area
            holds_callouts = not read or any(column in columns for column in read)
            if columns.stop <= max(self.columns) and holds_callouts and any(self._patch.rows[rows.start : rows.stop]):
                if names := self._added_names(table, source, sheet):
                    table.add_columns(unique_names(names, table.names))
                else:
                    warnings.append(_left_narrow(table))
            if table.header_row is not None:
                named = dict(zip(table.area.columns, table.names, strict=False))
                ours = {c: name for c, name in named.items() if c >= columns.stop or c in self.columns}
                self._table_cells.setdefault(table.header_row, {}).update(ours)
            if table.totals_row is not None:
                blanks = dict.fromkeys(column for column in self.columns if column in table.area.columns)
                self._table_cells.setdefault(table.totals_row, {}).update(blanks)
        return warnings

    def _added_names(self, table: Table, source: Path, sheet: str) -> list[str] | None:
        """Names for the columns from the table's edge to our last, or None if it cannot grow that far."""
        patch, rows = self._patch, table.area.rows
        added = range(table.area.columns.stop, max(self.columns) + 1)
        others = [other.area for other in self.tables if other is not table]
        # Of tables side by side, the last need not be the one that was converted.
        reach = added if patch.read_columns else range(added.stop)
        if table.is_linked or any(overlap(Merge(rows, reach), other) for other in others):
            return None
        if any(overlap(Merge(rows, added), merge) for merge in self._merges):
            return None
        headings = None if patch.heading_row is None else patch.rows[patch.heading_row]
        names = dict(zip(self.columns, headings or (), strict=False))
        if between := [column for column in added if column < patch.free_column and column not in self.columns]:
            from .reader import read_xlsx

            found = next(found for found in read_xlsx(source, ReadOptions()).sheets if found.name == sheet)
            cells = list(islice(found.rows(), rows.start, rows.stop))
            for column in between:
                values = [row[column] if column < len(row) else "" for row in cells] or [""]
                heading = values[0] if table.header_row is not None else ""
                # Cells with no heading are not the list's, and a sort must not move them.
                if not isinstance(heading, str) or heading.startswith("=") or len(heading) > 255:
                    return None
                if not heading.strip() and any(map(cell_text, values)):
                    return None
                names[column] = heading
        return [names.get(column) or f"column_{column + 1}" for column in added]

    def blocks(self) -> Iterator[bytes]:
        areas = [table.area for table in self.tables]
        for block in row_blocks(self._archive, self._part):
            if not self._done or b"sheetData" in block:  # what stands before and after the rows
                block = widen_filters(block, max(self.columns), areas)
            if not self._done:
                block = show_columns(block, self.columns)
            block = _SPANS.sub(b"", block)
            yield self._appended(block) or ROW.sub(self._row, block)

    def _appended(self, block: bytes) -> bytes | None:
        """The quick way, for rows that follow one another and end before our columns."""
        extent, pieces, numbers = block_extent(block), block.split(b"</row>"), _ROW_NUMBER.findall(block)
        if not extent or extent.width > self.columns[0] or self.columns != sorted(self.columns) or b"<extLst" in block:
            return None
        if len(pieces) != len(numbers) + 1 or extent.height != self._done + len(numbers):
            return None
        if len(self._row_templates) > _MAX_REMEMBERED:
            self._row_templates.clear()
            for remembered in self._cell_templates:
                remembered.clear()
        templates, special = self._row_templates, {self._patch.heading_row, *self._table_cells}
        for position, values in enumerate(self._patch.rows[self._done : extent.height]):
            index = self._done + position
            if index in special:
                start = pieces[position].index(b">", pieces[position].rindex(b"<row ")) + 1
                pieces[position] = pieces[position][:start] + self._cells(b"", index, pieces[position][start:])
            elif values:
                template = templates.get(key := tuple(values))
                if template is None:
                    template = templates[key] = b"".join(map(dict.__getitem__, self._cell_templates, key)).split(b"\0")
                pieces[position] += numbers[position].join(template)
        self._done = extent.height
        return b"</row>".join(pieces)

    def _row(self, found: re.Match[bytes]) -> bytes:
        prefix, attributes = found[1], found[2]
        number = int(attribute(attributes, b"r") or self._done + 1)
        absent = range(self._done, number - 1)  # a sheet leaves out its blank rows
        missing = [
            b'<%srow r="%d">%s</%srow>' % (prefix, index + 1, cells, prefix)
            for index in (absent if len(absent) <= _MAX_FILLED_GAP else ())
            if (cells := self._cells(prefix, index, b""))
        ]
        self._done = number
        cells = self._cells(prefix, number - 1, found[3] or b"")
        return b"".join([*missing, b"<%srow%s>%s</%srow>" % (prefix, attributes, cells, prefix)])

    def _cells(self, prefix: bytes, index: int, content: bytes) -> bytes:
        row = self._patch.rows[index] if index < len(self._patch.rows) else None
        values = (dict(zip(self.columns, row, strict=True)) if row else {}) | self._table_cells.get(index, {})
        if not values:
            return content
        is_heading = index == self._patch.heading_row
        cells: dict[int, bytes] = {}
        styles: dict[int, bytes] = {}
        column = -1
        for cell in CELL.finditer(content):
            place = attribute(cell[1], b"r")
            column = column_index(place.rstrip(b"0123456789")) if place else column + 1
            cells[column] = cell[0]
            if not place:  # it would move left if a cell before it were emptied
                own = f'c r="{column_letters(column)}{index + 1}"'.encode()
                cells[column] = b"<" + prefix + own + cell[0][len(prefix) + 2 :]
            if column in values or is_heading:
                styles[column] = attribute(cell[1], b"s") or b""
        heading = styles.get(self._patch.free_column - 1, b"") if is_heading else b""
        tag = prefix.decode()
        for column, value in values.items():
            if value is None:
                cells.pop(column, None)
                continue
            # A refreshed cell keeps the user's style. A blank one's may be a date format, so it is dropped.
            style = styles.get(column, b"") if column < self._first_new else heading
            start = f'<{tag}c r="{column_letters(column)}{index + 1}"' + (f' s="{style.decode()}"' if style else "")
            cells[column] = (start + _content(tag, value)).encode()
        return b"".join([cells[column] for column in sorted(cells)])
