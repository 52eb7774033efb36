"""A SQLite file as the output: one table a sheet."""

from collections.abc import Sequence
from operator import add
from typing import Any

from sqlite_utils import Database

from ..files.book import Row, Sheet
from ..files.sqlite import insert, replace_table
from ..files.writers import plain_value
from .sinks import RecordSink


class SqliteSink(RecordSink):
    def __init__(self, database: Database, from_csv: bool) -> None:
        self._database, self._from_csv = database, from_csv

    def declare(self, sheet: Sheet, names: list[str]) -> None:
        self._table, self._width = sheet.name.removeprefix("sqlite_") or "parts", len(names) + len(self.added)
        # A column with no type keeps each value as it comes, so 007 stays 007.
        replace_table(self._database, self._table, dict.fromkeys(names, "TEXT" if self._from_csv else "") | self.added)

    def write(self, rows: list[Row], rendered: Sequence[Any]) -> None:
        values = rows if self._from_csv else (list(map(plain_value, row)) for row in rows)
        insert(self._database, self._table, self._width, map(add, values, rendered))
