"""A list as JSON Lines."""

import json
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TextIO

from ..book import Book, Row, Sheet, cell_text
from ..safety import atomic
from ..sink import OurColumns, RecordSink, Sink
from ..values import plain_value
from .values import json_text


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


@contextmanager
def open_sink(book: Book, target: Path, ours: OurColumns) -> Iterator[Sink]:
    with atomic(target) as scratch, scratch.open("w", encoding="utf-8", newline="") as file:
        yield JsonLinesSink(file, "json" in book.format)
