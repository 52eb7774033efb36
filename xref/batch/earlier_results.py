"""Finding again the row that each earlier result in a database belongs to.

A key alone cannot be trusted: ids and rowids are used again, and a list that is imported anew is numbered anew.
So each result also records, in xref_source, the cells that it was made for.
"""

import re
import sqlite3
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import orjson

from ..formats.book import Row, cell_text
from ..formats.sink import OurColumns
from .hand_work import is_typed_in
from .result_columns import stored_columns

SOURCE_COLUMN = "xref_source"
RESULT_COLUMN = re.compile(r"xref\d*_(?!source$|row$)\w+")
_STATUS_COLUMN = re.compile(r"xref([0-9]*)_status")


def as_json(value: Any) -> str:
    return orjson.dumps(value, default=cell_text).decode()


def sets_among(columns: Iterable[str]) -> list[list[str]]:
    statuses = filter(None, map(_STATUS_COLUMN.fullmatch, columns))
    return [stored_columns(int(status[1] or 1)) for status in statuses]


OUR_COLUMNS = OurColumns(RESULT_COLUMN.fullmatch, sets_among, is_typed_in)


class EarlierResults:
    """A result table, copied to a temporary file so that memory stays flat while the table is refilled."""

    def __init__(
        self, records: Iterable[dict[str, Any]], columns: list[str], key: Sequence[str], headings: Sequence[str]
    ) -> None:
        self._key, self._headings, self.sets = key, headings, sets_among(columns)
        self.compared: list[str] = []  # the columns that xref_source has and the source still has
        self._spool = sqlite3.connect("")
        self._spool.execute("CREATE TABLE results (key, source, manual, record, taken DEFAULT 0)")
        self._spool.executemany("INSERT INTO results VALUES (?, ?, ?, ?, 0)", map(self._entry, records))
        self._spool.execute("CREATE INDEX by_key ON results (key)")
        self._spool.execute("CREATE INDEX by_source ON results (source, manual, taken)")

    def is_manual(self, record: dict[str, Any]) -> bool:
        return any(is_typed_in(*map(record.get, names)) for names in self.sets)

    def _entry(self, record: dict[str, Any]) -> Row:
        source = None  # the first release did not record it
        if record.get(SOURCE_COLUMN):
            try:
                cells = {
                    name: cell for name, cell in orjson.loads(record[SOURCE_COLUMN]).items() if name in self._headings
                }
            except (ValueError, AttributeError):
                cells = {}  # edited by hand, so it identifies no row
            self.compared = self.compared or list(cells)
            source = as_json(cells)
        return [as_json([record.get(name) for name in self._key]), source, self.is_manual(record), as_json(record)]

    def restart(self) -> None:
        self._spool.execute("UPDATE results SET taken = 0 WHERE taken")

    def _take(self, condition: str, *values: object) -> dict[str, Any] | None:
        query = f"SELECT rowid, manual, record FROM results WHERE taken = 0 AND {condition} LIMIT 1"
        for number, manual, record in self._spool.execute(query, values).fetchall():
            if manual:
                self._spool.execute("UPDATE results SET taken = 1 WHERE rowid = ?", [number])
            return dict(orjson.loads(record))
        return None

    def take(self, key: Row, cells: Row, key_is_stable: bool, trust_key_alone: bool) -> dict[str, Any] | None:
        """This row's earlier result. A manual one is given out once; our own is the same for equal rows."""
        source = as_json({name: cells[self._headings.index(name)] for name in self.compared})
        found = self._take("key = ? AND (+source = ? OR source IS NULL AND ?)", as_json(key), source, trust_key_alone)
        if found is None and not key_is_stable and self.compared:
            return self._take("source = ? AND manual = 1", source) or self._take("source = ? AND manual = 0", source)
        return found

    def outdated(self, key: Row) -> dict[str, Any] | None:
        """Our own answer for a row that has since been edited, which serves to count changed answers."""
        query = "SELECT record FROM results WHERE key = ? AND NOT manual"
        return next((orjson.loads(record) for (record,) in self._spool.execute(query, [as_json(key)])), None)

    def manual_left_over(self) -> Iterator[dict[str, Any]]:
        return (
            orjson.loads(record)
            for (record,) in self._spool.execute("SELECT record FROM results WHERE manual AND NOT taken")
        )

    def close(self) -> None:
        self._spool.close()
