"""A list as CSV or TSV."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import compress, count, repeat
from operator import add, contains, ge
from pathlib import Path
from typing import Any, TextIO

from ...units import plain
from ..book import Book, CsvBlock, Row, Sheet
from ..safety import atomic
from ..sink import Added, OurColumns, Sink
from ..values import csv_line, inert_text


class CsvSink(Sink):
    def __init__(self, file: TextIO, delimiter: str, book: Book) -> None:
        self._file, self._delimiter, self._from_csv = file, delimiter, book.format == "csv"
        self._same_delimiter = delimiter == book.delimiter
        self._point = "," if delimiter == ";" else "."

    def render(self, cells: Sequence[Any]) -> str:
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

    def start(self, sheet: Sheet, added: Added, titles: list[Row], headings: list[str]) -> None:
        top = [*titles, [*headings, *added.columns]]
        # The mark tells Excel that this is UTF-8. A sep= line would make it ignore the mark, so there is none.
        self._file.write("\ufeff" + "".join(f"{line}\r\n" for line in self._lines(top)))

    def write(self, rows: list[Row], rendered: Sequence[Any]) -> None:
        self._file.write("\r\n".join([*map(add, self._lines(rows), rendered), ""]))


@contextmanager
def open_sink(book: Book, target: Path, ours: OurColumns) -> Iterator[Sink]:
    delimiter = "\t" if target.suffix.lower() == ".tsv" else book.delimiter if book.delimiter in ",;|\t" else ","
    with atomic(target) as scratch, scratch.open("w", encoding="utf-8", newline="") as file:
        yield CsvSink(file, delimiter, book)
