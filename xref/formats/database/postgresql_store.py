"""Result tables in PostgreSQL, which can roll back a CREATE TABLE with the rest of a transaction."""

from collections.abc import Iterable, Iterator, Mapping
from functools import partial
from typing import Any

from ...errors import UsageError
from ...messages import Message
from ..book import Row
from .sql import OUR_COMMENT, Server
from .store import Source

_MAX_NAME_BYTES = 63  # a longer name is cut short without an error


class PostgresqlStore:
    def __init__(self, server: Server) -> None:
        self._server, self._execute = server, server.connection.exec_driver_sql
        self._quote_stored = server.connection.dialect.identifier_preparer.quote_identifier

    def _quote(self, column: str) -> str:
        return self._quote_stored(self._server.text.stored_name(column))

    def _name(self, table: str) -> str:
        return ".".join(self._quote_stored(part) for part in reversed(self._server.locate(table)) if part)

    def _fits(self, table: str) -> bool:
        return len(self._server.locate(table)[0].encode(self._server.text.carried_as)) <= _MAX_NAME_BYTES

    def source(self, name: str) -> Source:
        key, headings = self._server.unique_key(name), list(self._server.columns(name))
        return Source(name, headings, "primary key" if key else "nothing", key, partial(self._server.rows, name, key))

    def exists(self, table: str) -> bool:
        return self._fits(table) and self._server.exists(table)

    def own_columns(self, table: str) -> list[str] | None:
        return list(self._server.columns(table)) if self._fits(table) and self._server.is_ours(table) else None

    def records(self, table: str) -> Iterator[dict[str, Any]]:
        # Others may read on, but a result typed in between our reading and our writing would be lost.
        self._execute(f"LOCK TABLE {self._name(table)} IN EXCLUSIVE MODE")
        names = list(self._server.columns(table))
        return (dict(zip(names, row, strict=True)) for row in self._server.rows(table))

    def keys_still_hold(self, source: Source, table: str) -> bool:
        return source.joins_on == "primary key"

    def create(self, table: str, columns: Mapping[str, str], keyed_as: Source | None) -> None:
        if not self._fits(table):
            raise UsageError(
                Message(
                    "name_too_long",
                    "The name {name} is over PostgreSQL's limit of {limit} bytes. Convert a view with a shorter name, "
                    "or write a file with -o.",
                    name=table,
                    limit=_MAX_NAME_BYTES,
                )
            )
        name = self._name(table)
        if keyed_as and keyed_as.key:
            # Copying the key's columns gives them the source's own types, whatever those are.
            key = list(map(self._quote, keyed_as.result_key))
            fields = ", ".join(map(self._quote, keyed_as.key))
            query = f"SELECT {fields} FROM {self._name(keyed_as.name)}"
            self._execute(f"CREATE TABLE {name} ({', '.join(key)}) AS {query} WITH NO DATA")
            self._execute(f"ALTER TABLE {name} ADD PRIMARY KEY ({', '.join(key)})")
        else:
            self._execute(f"CREATE TABLE {name} ({'xref_row BIGINT PRIMARY KEY' if keyed_as else ''})")
        for column, kind in columns.items():
            self.add_column(table, column, kind)
        self._execute(f"COMMENT ON TABLE {name} IS '{OUR_COMMENT}'")

    def add_column(self, table: str, name: str, kind: str) -> None:
        self._execute(f"ALTER TABLE {self._name(table)} ADD COLUMN {self._quote(name)} {kind}")

    def clear(self, table: str, source: Source) -> None:
        self._execute(f"DELETE FROM {self._name(table)}")

    def insert(self, table: str, names: list[str], rows: Iterable[Row], keyed_as: Source | None) -> None:
        into = self._server.table(table, names)
        columns, stored = into.c.keys(), self._server.text.stored
        records = [dict(zip(columns, map(stored, row), strict=True)) for row in rows]
        self._server.connection.execute(into.insert(), records)
