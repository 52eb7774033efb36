"""SQLite, through sqlite-utils: reading tables, and replacing only those that we made."""

import sqlite3
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from functools import partial
from pathlib import Path
from typing import Any

from sqlite_utils import Database
from sqlite_utils.db import quote_identifier

from ..errors import FileError
from ..messages import Message
from . import encoding as encodings
from .book import Book, Row, Sheet
from .safety import MAX_CELL_CHARACTERS, atomic, cannot_write, cell_too_long, damaged

# SQLite keeps a comment inside CREATE TABLE, so the mark goes wherever the table goes and needs no second table.
OUR_MARK = "/* made by fitxref, format 1 */"
_LOCK_WAIT_SECONDS = 2
quote = quote_identifier


@contextmanager
def connect(path: Path, encoding: str | None = None, shown_as: Path | None = None) -> Iterator[Database]:
    """An existing database. `encoding` is for text that a legacy program stored as bytes of its code page."""
    shown = shown_as or path
    fallback = encodings.checked(encoding) if encoding else "utf-8"

    def decode(data: bytes) -> str:
        try:
            text = data.decode()
        except UnicodeDecodeError:
            try:
                text = data.decode(fallback)
            except UnicodeError:
                raise encodings.undecodable(shown.name, fallback) from None
        if len(text) > MAX_CELL_CHARACTERS:
            raise cell_too_long(shown)
        return text

    try:
        # Not read-only: that could not roll back the journal of a run that was killed.
        uri = f"{path.resolve().as_uri()}?mode=rw"
        with closing(sqlite3.connect(uri, uri=True, timeout=_LOCK_WAIT_SECONDS)) as connection:
            connection.text_factory = decode
            yield Database(connection, execute_plugins=False)
    except sqlite3.Error as error:
        kind = getattr(error, "sqlite_errorname", "")
        if kind.startswith(("SQLITE_BUSY", "SQLITE_LOCKED")):
            raise FileError(
                Message(
                    "locked_file", "{name} is locked by another program. Close it there and try again.", name=shown.name
                )
            ) from error
        if kind.startswith(("SQLITE_FULL", "SQLITE_IOERR", "SQLITE_READONLY", "SQLITE_CANTOPEN")):
            raise cannot_write(shown, error) from error
        raise damaged(shown, error) from error


def cursor_rows(cursor: sqlite3.Cursor) -> Iterator[Row]:
    yield [column[0] for column in cursor.description]
    yield from map(list, cursor)


def _rows(database: Database, table: str) -> Iterator[Row]:
    return cursor_rows(database.execute(f"SELECT * FROM {quote(table)}"))


def row_count(database: Database, table: str) -> int:
    return database.table(table).count


def user_tables(database: Database) -> list[str]:
    """Ordinary tables, without SQLite's own and the ones that hold only our keys and results."""
    found = database.execute("SELECT name, sql FROM sqlite_master WHERE type = 'table' ORDER BY rowid").fetchall()
    return [
        name
        for name, sql in found
        if not name.startswith("sqlite_")
        and not sql.upper().startswith("CREATE VIRTUAL")
        and not (OUR_MARK in sql and name.endswith("_xref") and any(f"{other}_xref" == name for other, _ in found))
    ]


def read_sqlite(path: Path, database: Database) -> Book:
    sheets = [
        Sheet(name, partial(_rows, database, name), partial(row_count, database, name), has_fields=True)
        for name in user_tables(database)
    ]
    return Book(path, "sqlite", sheets)


@contextmanager
def transaction(database: Database) -> Iterator[None]:
    database.execute("BEGIN IMMEDIATE")
    with database.conn:
        yield


@contextmanager
def writing(target: Path) -> Iterator[Database]:
    """One transaction in an existing database, whose other tables stay; or a new file that appears whole."""
    if target.is_file() and target.stat().st_size:
        with connect(target) as database, transaction(database):
            yield database
        return
    with atomic(target) as scratch, connect(scratch, shown_as=target) as database:
        database.execute("PRAGMA journal_mode = MEMORY")  # the scratch file is the journal
        with transaction(database):
            yield database


def replace_table(database: Database, name: str, columns: Mapping[str, str], key: Sequence[str] = ()) -> None:
    """Make an empty table, with its columns' SQL types. Where its columns are unchanged, it keeps its indexes."""
    query = "SELECT sql FROM sqlite_master WHERE name = ? COLLATE NOCASE AND type != 'trigger'"
    existing = database.execute(query, [name]).fetchone()
    if existing and OUR_MARK not in (existing[0] or ""):
        raise FileError(
            Message(
                "foreign_table",
                "The database has a table {name} that xref did not make. Rename it, or write elsewhere with -o.",
                name=name,
            )
        )
    fields = [f"{quote(column)} {kind}".rstrip() for column, kind in columns.items()]
    if key:
        fields.append(f"PRIMARY KEY ({', '.join(map(quote, key))})")
    statement = f"CREATE TABLE {quote(name)} ( {OUR_MARK}\n  " + ",\n  ".join(fields) + "\n)"
    if existing and existing[0] == statement:
        database.execute(f"DELETE FROM {quote(name)}")
        return
    if existing and (added := set(database.table(name).columns_dict) - set(columns)):
        raise FileError(
            Message(
                "foreign_table",
                "The table {name} has columns that would be lost: {columns}. Rename it, or write elsewhere with -o.",
                name=name,
                columns=", ".join(sorted(added)),
            )
        )
    database.execute(f"DROP TABLE IF EXISTS {quote(name)}")
    database.execute(statement)


def insert(database: Database, name: str, width: int, rows: Iterable[Sequence[Any]]) -> None:
    """Not insert_all, which builds a dict and a statement's worth of parameters for every row."""
    database.conn.executemany(f"INSERT INTO {quote(name)} VALUES ({', '.join('?' * width)})", rows)
