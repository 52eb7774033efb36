"""A list as CSV or TSV."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from operator import add
from pathlib import Path
from typing import Any, TextIO

from ...units import plain
from ..book import Book, Row, Sheet
from ..safety import atomic
from ..sink import Added, OurColumns, Sink
from ..values import csv_line, inert_text


def _rendered(delimiter: str, from_csv: bool, cells: Sequence[Any]) -> str:
    point = "," if delimiter == ";" else "."
    texts = [
        "" if cell is None else cell if isinstance(cell, str) else plain(cell).replace(".", point) for cell in cells
    ]
    # A person may have typed anything into an earlier run's cells.
    return delimiter + csv_line(texts if from_csv else map(inert_text, texts), delimiter)


class CsvSink(Sink):
    def __init__(self, file: TextIO, delimiter: str, book: Book) -> None:
        self._file, self._delimiter, self._from_csv = file, delimiter, book.format == "csv"
        self.render = partial(_rendered, delimiter, self._from_csv)

    def _lines(self, rows: list[Row]) -> Iterator[str]:
        return (csv_line(row if self._from_csv else map(inert_text, row), self._delimiter) for row in rows)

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
