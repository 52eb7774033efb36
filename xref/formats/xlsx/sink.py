"""A list as a workbook: a new one, or the source with cells added."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from ..book import Book, Row, Sheet
from ..sink import Added, OurColumns, Sink
from .patch import SheetPatch, patch_workbook
from .writer import Workbook, new_workbook


class XlsxSink(Sink):
    skips_blank_rows = True

    def __init__(self, workbook: Workbook) -> None:
        self._workbook = workbook

    def start(self, sheet: Sheet, added: Added, titles: list[Row], headings: list[str]) -> None:
        self._sheet = self._workbook.add_sheet(sheet.name)
        self._sheet.set_column(0, len(headings) + len(added.columns) - 2, 19)
        self._sheet.freeze_panes(len(titles) + 1, 0)
        for number, row in enumerate(titles):
            self._workbook.write_row(self._sheet, number, row)
        self._workbook.write_row(self._sheet, len(titles), [*headings, *added.columns], self._workbook.bold)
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

    def start(self, sheet: Sheet, added: Added, titles: list[Row], headings: list[str]) -> None:
        # A heading row is never inserted: that would move every cell that a formula names.
        top: list[Any] = [] if added.heading_row is None else [*[None] * added.heading_row, tuple(added.columns)]
        self._patch = SheetPatch(added.refreshed, added.width, added.heading_row, top, added.read)
        self.patches[sheet.name] = self._patch

    def write(self, rows: list[Row], rendered: Sequence[Any]) -> None:
        self._patch.rows += rendered

    def copy(self, sheet: Sheet) -> bool:
        return True


@contextmanager
def open_sink(book: Book, target: Path, ours: OurColumns) -> Iterator[Sink]:
    if book.format == "xlsx":
        sink = XlsxPatchSink()
        yield sink
        for warning in patch_workbook(book.path, target, sink.patches):
            book.notice(warning)
    else:
        with new_workbook(target) as workbook:
            yield XlsxSink(workbook)
