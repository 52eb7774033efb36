"""The four output formats. A sink is given each sheet's top rows, then its data a block at a time."""

import json
from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import compress, count, repeat
from operator import add, contains, ge
from pathlib import Path
from typing import Any, TextIO

from ..files.book import Book, CsvBlock, Row, Sheet, cell_text, unique_names
from ..files.json_values import json_text
from ..files.opening import SQLITE_SUFFIXES
from ..files.safety import atomic, wrong_suffix
from ..files.writers import Workbook, csv_line, inert_text, new_workbook, plain_value
from ..files.xlsx_patch import SheetPatch, patch_workbook
from ..marks.protocol import Cells
from ..units import plain
from .layout import Layout
from .verdict import COLUMNS, bare_cells

FORMATS = {
    ".csv": "csv",
    ".tsv": "csv",
    ".txt": "csv",
    **dict.fromkeys((".xlsx", ".xlsm", ".xltx", ".xltm"), "xlsx"),
    ".jsonl": "jsonl",
    ".ndjson": "jsonl",
}
FORMATS |= dict.fromkeys(SQLITE_SUFFIXES, "sqlite")


class Sink(ABC):
    skips_blank_rows = False  # if so, a row without cells comes with None for its results

    def render(self, cells: Cells) -> Any:
        """Prepare one distinct callout's cells for `write`."""
        return cells

    @abstractmethod
    def start(self, sheet: Sheet, layout: Layout, titles: list[Row], headings: list[str]) -> None: ...

    @abstractmethod
    def write(self, rows: list[Row], rendered: Sequence[Any]) -> None: ...

    def copy(self, sheet: Sheet) -> bool:
        """Carry over a sheet that has no callouts, if the format has room for it."""
        return False


class CsvSink(Sink):
    def __init__(self, file: TextIO, delimiter: str, book: Book) -> None:
        self._file, self._delimiter, self._from_csv = file, delimiter, book.format == "csv"
        self._same_delimiter = delimiter == book.delimiter
        self._point = "," if delimiter == ";" else "."

    def render(self, cells: Cells) -> str:
        point = self._point
        texts = [
            "" if cell is None else cell if isinstance(cell, str) else plain(cell).replace(".", point) for cell in cells
        ]
        if not self._from_csv:  # a person may have typed anything into an earlier run's cells
            texts = list(map(inert_text, texts))
        return self._delimiter + csv_line(texts, self._delimiter)

    def _lines(self, rows: list[Row]) -> list[str]:
        delimiter = self._delimiter
        if isinstance(rows, CsvBlock) and self._same_delimiter:
            return rows.lines
        if not self._from_csv:
            rows = [list(map(inert_text, row)) for row in rows]
        lines = list(map(delimiter.join, rows))
        # Few rows need quoting, and these passes find them without a Python loop over all.
        block = "".join(lines)
        tests = [map(contains, lines, repeat(char)) for char in '"\r\n' if char in block]
        if block.count(delimiter) != sum(map(len, rows)) - len(rows):
            tests.append(map(ge, map(str.count, lines, repeat(delimiter)), map(len, rows)))
        for index in {index for test in tests for index in compress(count(), test)}:
            lines[index] = csv_line(rows[index], delimiter)
        return lines

    def start(self, sheet: Sheet, layout: Layout, titles: list[Row], headings: list[str]) -> None:
        top = [*titles, [*headings, *layout.added_columns]]
        # The mark tells Excel that this is UTF-8. A sep= line would make it ignore the mark, so there is none.
        self._file.write("\ufeff" + "".join(f"{line}\r\n" for line in self._lines(top)))

    def write(self, rows: list[Row], rendered: Sequence[Any]) -> None:
        self._file.write("\r\n".join([*map(add, self._lines(rows), rendered), ""]))


class RecordSink(Sink):
    """A format with named fields and no place for a title, so title rows become records too."""

    def render(self, cells: Cells) -> Any:
        return list(map(plain_value, cells))

    @abstractmethod
    def declare(self, sheet: Sheet, names: list[str]) -> None: ...

    def start(self, sheet: Sheet, layout: Layout, titles: list[Row], headings: list[str]) -> None:
        self.added = layout.added_columns
        self.declare(sheet, unique_names(headings, self.added))
        rows = [(row + [""] * len(headings))[: len(headings)] for row in titles if any(map(cell_text, row))]
        self.write(rows, [self.render(bare_cells("empty")) * (len(self.added) // len(COLUMNS))] * len(rows))


class JsonLinesSink(RecordSink):
    def __init__(self, file: TextIO, from_json: bool) -> None:
        self._file = file
        # Values that came from JSON go back as they were, nested or with all their digits.
        self._encode = json_text if from_json else json.JSONEncoder(ensure_ascii=False, default=cell_text).encode
        self._value = (lambda value: value) if from_json else plain_value

    def declare(self, sheet: Sheet, names: list[str]) -> None:
        self._keys = [*names, *self.added]

    def write(self, rows: list[Row], rendered: Sequence[Any]) -> None:
        for row, cells in zip(rows, rendered, strict=True):
            self._file.write(self._encode(dict(zip(self._keys, [*map(self._value, row), *cells], strict=True))) + "\n")


class XlsxSink(Sink):
    skips_blank_rows = True

    def __init__(self, workbook: Workbook) -> None:
        self._workbook = workbook

    def start(self, sheet: Sheet, layout: Layout, titles: list[Row], headings: list[str]) -> None:
        self._sheet = self._workbook.add_sheet(sheet.name)
        self._sheet.set_column(0, len(headings) + len(layout.added_columns) - 2, 19)
        self._sheet.freeze_panes(len(titles) + 1, 0)
        for number, row in enumerate(titles):
            self._workbook.write_row(self._sheet, number, row)
        self._workbook.write_row(self._sheet, len(titles), [*headings, *layout.added_columns], self._workbook.bold)
        self._written = len(titles) + 1

    def write(self, rows: list[Row], rendered: Sequence[Any]) -> None:
        for row, cells in zip(rows, rendered, strict=True):
            if cells is not None:
                self._workbook.write_row(self._sheet, self._written, [*row, *cells])
            self._written += 1

    def copy(self, sheet: Sheet) -> bool:
        target = self._workbook.add_sheet(sheet.name)
        for number, row in enumerate(sheet.rows()):
            self._workbook.write_row(target, number, row)
        return True


class XlsxPatchSink(Sink):
    """XLSX to XLSX: the original file with cells added."""

    skips_blank_rows = True

    def __init__(self) -> None:
        self.patches: dict[str, SheetPatch] = {}

    def start(self, sheet: Sheet, layout: Layout, titles: list[Row], headings: list[str]) -> None:
        added = tuple(layout.added_columns)
        # A heading row is never inserted: that would move every cell that a formula names.
        top: list[Any] = [] if layout.heading_row is None else [*[None] * layout.heading_row, added]
        refreshed = [layout.ours.get(name) for name in added]
        read = [column for each in layout.sets for column in each.joined]
        self._patch = SheetPatch(refreshed, layout.width, layout.heading_row, top, read)
        self.patches[sheet.name] = self._patch

    def write(self, rows: list[Row], rendered: Sequence[Any]) -> None:
        self._patch.rows += rendered

    def copy(self, sheet: Sheet) -> bool:
        return True


def output_format(target: Path) -> str:
    if target.suffix.lower() not in FORMATS:
        raise wrong_suffix(target, ".csv", ".tsv", ".xlsx", ".jsonl", ".db")
    return FORMATS[target.suffix.lower()]


@contextmanager
def open_sink(book: Book, target: Path) -> Iterator[Sink]:
    kind = output_format(target)
    if kind == "sqlite":
        from .sqlite_sink import open_sqlite_sink

        with open_sqlite_sink(book, target) as sqlite_sink:
            yield sqlite_sink
    elif kind == "xlsx" and book.format == "xlsx":
        sink = XlsxPatchSink()
        yield sink
        for warning in patch_workbook(book.path, target, sink.patches):
            book.notice(warning)
    elif kind == "xlsx":
        with new_workbook(target) as workbook:
            yield XlsxSink(workbook)
    else:
        delimiter = "\t" if target.suffix.lower() == ".tsv" else book.delimiter if book.delimiter in ",;|\t" else ","
        with atomic(target) as scratch, scratch.open("w", encoding="utf-8", newline="") as file:
            yield CsvSink(file, delimiter, book) if kind == "csv" else JsonLinesSink(file, "json" in book.format)
