"""Result tables in a SQLite file."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from sqlite_utils import Database

from ..book import Row
from . import sqlite
from .sqlite import quote
from .store import Source

# A key in a legacy code page must go back byte for byte, so it travels as a blob whose first byte tells its type.
_PACKED = (
    "CASE typeof({0}) WHEN 'text' THEN CAST('t' || {0} AS BLOB) WHEN 'blob' THEN CAST('b' || {0} AS BLOB) ELSE {0} END"
)
_UNPACKED = (
    "CASE WHEN typeof({0}) != 'blob' THEN {0} WHEN substr({0}, 1, 1) = CAST('t' AS BLOB) "
    "THEN CAST(substr({0}, 2) AS TEXT) ELSE substr({0}, 2) END"
)
# Pictures and long texts are not fetched, as they are not copied. 201 characters show that a text is too long.
_SHORTENED = "CASE typeof({0}) WHEN 'text' THEN substr({0}, 1, 201) WHEN 'blob' THEN substr({0}, 1, 8) ELSE {0} END"


class SqliteStore:
    def __init__(self, database: Database, has_legacy_text: bool) -> None:
        self._database = database
        packs = has_legacy_text and database.execute("PRAGMA encoding").fetchone() == ("UTF-8",)
        self._read_key, self._write_key = (_PACKED, _UNPACKED) if packs else ("{0}", "{0}")

    def _columns(self, table: str, condition: str) -> dict[str, str]:
        with sqlite.own_text(self._database):
            query = f"SELECT name, upper(type) FROM pragma_table_info(?) WHERE {condition} ORDER BY pk"
            return dict(self._database.execute(query, [table]))

    def _primary_key(self, table: str) -> list[str]:
        key = list(self._columns(table, "pk"))
        nulls = " OR ".join(f"{quote(name)} IS NULL" for name in key)  # SQLite allows them
        return [] if key and self._database.execute(f"SELECT 1 FROM {quote(table)} WHERE {nulls}").fetchone() else key

    def source(self, name: str) -> Source:
        headings = sqlite.column_names(self._database, name)

        def rows() -> Iterator[Any]:
            fields = [*map(_SHORTENED.format, map(quote, headings)), *map(self._read_key.format, map(quote, key))]
            return iter(self._database.execute(f"SELECT {', '.join(fields)} FROM {quote(name)}"))

        key: list[str] = []
        if not (sqlite.definition(self._database, name) or "").upper().startswith("CREATE TABLE"):
            return Source(name, headings, "nothing", key, rows)
        if key := self._primary_key(name):
            return Source(name, headings, "primary key", key, rows)
        key = [alias for alias in ("rowid", "_rowid_", "oid") if alias not in map(str.lower, headings)][:1]
        return Source(name, headings, "rowid" if key else "nothing", key, rows)

    def exists(self, table: str) -> bool:
        return sqlite.definition(self._database, table) is not None

    def own_columns(self, table: str) -> list[str] | None:
        is_ours = sqlite.OUR_MARK in (sqlite.definition(self._database, table) or "")
        return sqlite.column_names(self._database, table) if is_ours else None

    def records(self, table: str) -> Iterator[dict[str, Any]]:
        names, key = sqlite.column_names(self._database, table), self._columns(table, "pk")
        fields = [self._read_key.format(quote(name)) if name in key else quote(name) for name in names]
        with sqlite.own_text(self._database):
            for row in self._database.execute(f"SELECT {', '.join(fields)} FROM {quote(table)}"):
                yield dict(zip(names, row, strict=True))

    def keys_still_hold(self, source: Source, table: str) -> bool:
        """Rows that were renumbered no longer have just the rowids that the results have."""
        if source.joins_on != "rowid":
            return source.joins_on == "primary key"
        rowid = source.key[0]
        ours = f"SELECT {rowid} FROM {quote(table)}"
        theirs = f"SELECT {rowid} FROM {quote(source.name)} WHERE {rowid} <= (SELECT max({rowid}) FROM {quote(table)})"
        differences = (f"{ours} EXCEPT {theirs}", f"{theirs} EXCEPT {ours}")
        return not any(self._database.execute(f"{query} LIMIT 1").fetchall() for query in differences)

    def _key_types(self, source: Source) -> list[str]:
        if source.joins_on != "primary key":
            return ["INTEGER"]
        # INT, unlike INTEGER, does not demand that a key be a number.
        declared = self._columns(source.name, "pk").values()
        return ["INT" if "INT" in kind else "TEXT" if "TEXT" in kind else "" for kind in declared]

    def create(self, table: str, columns: Mapping[str, str], keyed_as: Source | None) -> None:
        key = dict(zip(keyed_as.result_key, self._key_types(keyed_as), strict=True)) if keyed_as else {}
        self._database.execute(sqlite.create_statement(table, {**key, **columns}, list(key)))

    def add_column(self, table: str, name: str, kind: str) -> None:
        self._database.execute(f"ALTER TABLE {quote(table)} ADD COLUMN {quote(name)} {kind}")

    def clear(self, table: str, source: Source) -> None:
        self._database.execute(f"DELETE FROM {quote(table)}")
        if source.joins_on == "rowid":
            self._pin_rowids(source.name)

    def _pin_rowids(self, table: str) -> None:
        """VACUUM renumbers only tables that have no index. This one names no column and holds no row."""
        query = "SELECT 1 FROM sqlite_master WHERE type = 'index' AND tbl_name = ? AND instr(sql, ?)"
        if not self._database.execute(query, [table, sqlite.OUR_MARK]).fetchall():
            name = f"{table}_xref_rowids"
            while self.exists(name):  # a renamed table takes its index along
                name += "_"
            self._database.execute(f"CREATE INDEX {quote(name)} ON {quote(table)} (0 {sqlite.OUR_MARK}) WHERE 0")

    def insert(self, table: str, names: list[str], rows: Iterable[Row], keyed_as: Source | None) -> None:
        key = keyed_as.result_key if keyed_as else []
        values = [self._write_key.format(f"?{n}") if name in key else f"?{n}" for n, name in enumerate(names, 1)]
        statement = f"INSERT INTO {quote(table)} ({', '.join(map(quote, names))}) VALUES ({', '.join(values)})"
        self._database.conn.executemany(statement, rows)
