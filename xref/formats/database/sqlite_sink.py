"""A SQLite file as the output: one table a sheet, which only the same input refreshes."""

import os
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from itertools import count
from operator import add
from pathlib import Path
from typing import Any
from urllib.parse import quote as url_quote

from sqlite_utils import Database

from ...messages import Message
from ..book import Book, Row, Sheet
from ..sink import OurColumns, RecordSink
from ..values import plain_value
from . import sqlite
from .sqlite import quote

_ORIGIN = re.compile(r" /\* from \S* \*/")


def _origin(book: Book, target: Path) -> str:
    """The input as seen from the output, so that the two can be moved together."""
    path = str(book.path)
    if book.format != "sql":
        with suppress(ValueError):  # on another drive
            path = os.path.relpath(book.path.resolve(), target.resolve().parent)
    return url_quote(os.fsencode(Path(path).as_posix()))


def _manual_condition(database: Database, columns: list[str], ours: OurColumns) -> str:
    database.conn.create_function("is_typed_in", -1, ours.holds_hand_work, deterministic=True)
    groups = ([quote(name) if name in columns else "NULL" for name in names] for names in ours.groups(columns))
    calls = [f"is_typed_in({', '.join(group)})" for group in groups]
    return " OR ".join(calls) or "0"


class SqliteSink(RecordSink):
    def __init__(self, database: Database, from_csv: bool, origin: str, ours: OurColumns) -> None:
        self._ours = ours
        self._database, self._from_csv, self._remark = database, from_csv, f" /* from {origin} */"
        self._written: set[str] = set()
        self._at_risk: dict[str, str] = {}  # for each table, a query for earlier rows that it no longer has
        self.notices: list[Message] = []

    def _is_free(self, table: str, columns: set[str]) -> bool:
        made_by = sqlite.definition(self._database, table) or ""
        if table.lower() in self._written:
            return False
        if sqlite.OUR_MARK not in made_by:
            return True  # replace_table refuses a table of the user's own
        if origin := _ORIGIN.search(made_by):
            return origin[0] == self._remark
        # The first release did not record its input, so the columns have to tell.
        return set(sqlite.column_names(self._database, table)) <= columns

    def _remember(self, table: str) -> None:
        """Copy what a refresh may lose: manual results, and all rows of a table whose input is unknown."""
        made_by = sqlite.definition(self._database, table) or ""
        if sqlite.OUR_MARK not in made_by:
            return
        columns, copy = sqlite.column_names(self._database, table), f"temp.xref_before_{len(self._at_risk)}"
        manual, name = _manual_condition(self._database, columns, self._ours), f"main.{quote(table)}"
        wanted = manual if _ORIGIN.search(made_by) else "1"
        self._database.execute(f"CREATE TABLE {copy} AS SELECT * FROM {name} WHERE {wanted}")
        every = ", ".join(map(quote, columns))
        given = ", ".join(quote(column) for column in columns if not self._ours.is_ours(column)) or every
        gone = f"SELECT {given} FROM {copy} EXCEPT SELECT {given} FROM {name}"
        same = " AND ".join(f"old.{quote(c)} IS gone.{quote(c)}" for c in columns if not self._ours.is_ours(c))
        self._at_risk[table] = (
            f"SELECT {every} FROM {copy} WHERE {manual} EXCEPT SELECT {every} FROM {name} "
            f"UNION ALL SELECT old.* FROM (SELECT * FROM {copy} WHERE ({manual}) IS NOT 1) AS old "
            f"JOIN ({gone}) AS gone ON {same or 1}"
        )

    def declare(self, sheet: Sheet, names: list[str]) -> None:
        # A column with no type keeps each value as it comes, so 007 stays 007.
        columns = dict.fromkeys(names, "TEXT" if self._from_csv else "") | self.added
        wanted = sheet.name.removeprefix("sqlite_") or "parts"
        candidates = (wanted if number == 1 else f"{wanted}_{number}" for number in count(1))
        self._table = next(table for table in candidates if self._is_free(table, set(columns)))
        self._width = len(columns)
        self._written.add(self._table.lower())
        if self._table != wanted:
            self.notices.append(
                Message(
                    "table_renamed",
                    "The table {taken} came from another input, so this list is in {name}.",
                    taken=wanted,
                    name=self._table,
                )
            )
        self._remember(self._table)
        sqlite.replace_table(self._database, self._table, columns, remark=self._remark)

    def write(self, rows: list[Row], rendered: Sequence[Any]) -> None:
        values = rows if self._from_csv else (list(map(plain_value, row)) for row in rows)
        sqlite.insert(self._database, self._table, self._width, map(add, values, rendered))

    def keep_displaced_rows(self) -> None:
        for table, query in self._at_risk.items():
            cursor = self._database.execute(query)
            columns = [column[0] for column in cursor.description]
            if not cursor.fetchone():
                continue
            cursor.close()
            names = (f"{table}{f'_{number}' if number > 1 else ''}_xref_kept" for number in count(1))
            name = next(name for name in names if sqlite.definition(self._database, name) is None)
            self._database.execute(sqlite.create_statement(name, dict.fromkeys(columns, "")))
            self.notices.append(
                Message(
                    "rows_kept_aside",
                    "Earlier rows of {table} that this input does not have: {count}. They are kept in the table "
                    "{name}.",
                    table=table,
                    count=self._database.execute(f"INSERT INTO {quote(name)} {query}").rowcount,
                    name=name,
                )
            )


@contextmanager
def open_sink(book: Book, target: Path, ours: OurColumns) -> Iterator[SqliteSink]:
    with sqlite.writing(target) as database:
        sink = SqliteSink(database, book.format == "csv", _origin(book, target), ours)
        yield sink
        sink.keep_displaced_rows()
    book.notices |= {f"{notice.code} {number}": notice for number, notice in enumerate(sink.notices)}
