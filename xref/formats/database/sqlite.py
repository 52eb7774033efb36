"""SQLite, through sqlite-utils: reading tables, and replacing only those that we made."""

import re
import sqlite3
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from functools import partial
from pathlib import Path
from typing import Any

from sqlite_utils import Database
from sqlite_utils.db import quote_identifier

from ...errors import FileError
from ...messages import Message
from ..book import Book, ReadOptions, Row, Sheet
from ..safety import atomic, cannot_write, damaged
from .legacy_text import decoder
from .store import columns_at_risk, foreign_table

# SQLite keeps a comment inside CREATE TABLE, so the mark goes wherever the table goes and needs no second table.
OUR_MARK = "/* made by fitxref, format 1 */"
_LOCK_WAIT_SECONDS = 2
quote = quote_identifier
# What SQLite's full-text and spatial modules name the tables that hold an index.
_SHADOW_SUFFIXES = "content data idx docsize config segments segdir stat node parent rowid".split()
_COLLATION = re.compile(r"""(?i)\bCOLLATE\b\s*(?:["'`\[]([^"'`\]]+)|(\w+))""")
_NOT_BUILT_IN = re.compile("no such (?:collation|function|module|tokenizer)|unknown function")


@contextmanager
def own_text(database: Database) -> Iterator[None]:
    """Read the schema, or what we stored, as UTF-8 whatever encoding the user's rows have."""
    decode = database.conn.text_factory

    def utf8_first(data: bytes) -> Any:
        try:
            return data.decode()
        except UnicodeDecodeError:
            return decode(data)

    database.conn.text_factory = utf8_first
    try:
        yield
    finally:
        database.conn.text_factory = decode


def _uri(path: Path) -> str:
    """SQLite allows no host in a URI, so a Windows share's goes into the path (sqlite.org/uri.html, 3.1)."""
    return re.sub("^file://(?!/)", "file:////", path.resolve().as_uri())


def _stand_in_for_collations(connection: sqlite3.Connection, needed: list[str]) -> None:
    """A program's own collations must exist for its tables to be read, though reading compares nothing.

    A guessed order could miss rows, so a statement that does compare is stopped, and the name is put in `needed`.
    """

    def stop(name: str, first: str, second: str) -> int:
        needed.append(name)
        connection.interrupt()
        return 0

    connection.text_factory = lambda data: data.decode(errors="replace")
    schema = " ".join(sql for (sql,) in connection.execute("SELECT sql FROM sqlite_master WHERE sql NOT NULL"))
    for name in {quoted or bare for quoted, bare in _COLLATION.findall(schema)}:
        if name.upper() not in ("BINARY", "NOCASE", "RTRIM"):
            connection.create_collation(name, partial(stop, name))


@contextmanager
def connect(path: Path, encoding: str | None = None, shown_as: Path | None = None) -> Iterator[Database]:
    """An existing database. `encoding` is for text that a legacy program stored as bytes of its code page."""
    shown = shown_as or path
    decode = decoder(shown, encoding)
    needed: list[str] = []
    try:
        # Not read-only: that could not roll back the journal of a run that was killed.
        uri = f"{_uri(path)}?mode=rw"
        with closing(sqlite3.connect(uri, uri=True, timeout=_LOCK_WAIT_SECONDS)) as connection:
            _stand_in_for_collations(connection, needed)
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
        if needed or _NOT_BUILT_IN.search(str(error)):
            raise FileError(
                Message(
                    "unknown_format",
                    "{name} needs something that only its own program has ({detail}). Export the table from that "
                    "program as CSV or XLSX.",
                    name=shown.name,
                    detail=f"COLLATE {needed[0]}" if needed else str(error),
                )
            ) from error
        raise damaged(shown, error) from error


def column_names(database: Database, table: str) -> list[str]:
    return [column[0] for column in database.execute(f"SELECT * FROM {quote(table)} LIMIT 0").description]


def _rows(database: Database, table: str) -> Iterator[Row]:
    yield column_names(database, table)
    yield from map(list, database.execute(f"SELECT * FROM {quote(table)}"))


def row_count(database: Database, table: str) -> int:
    return int(database.execute(f"SELECT count(*) FROM {quote(table)}").fetchone()[0])


def definition(database: Database, name: str) -> str | None:
    """The statement that made the table, view or index of this name."""
    query = "SELECT coalesce(sql, '') FROM sqlite_master WHERE name = ? COLLATE NOCASE AND type != 'trigger'"
    with own_text(database):
        found = database.execute(query, [name]).fetchone()
    return str(found[0]) if found else None


def user_tables(database: Database, named: str | None = None) -> list[str]:
    """Ordinary tables, without SQLite's own, an index's and our results. A view counts only if it is `named`."""
    with own_text(database):
        query = "SELECT name, sql FROM sqlite_master WHERE type = ? ORDER BY rowid"
        tables, views = (dict(database.execute(query, [kind])) for kind in ("table", "view"))
    virtual = [name for name, sql in tables.items() if sql.upper().startswith("CREATE VIRTUAL")]
    hidden = {*virtual, *(f"{name}_{suffix}" for name in virtual for suffix in _SHADOW_SUFFIXES)}
    hidden |= {name for name, sql in tables.items() if OUR_MARK in sql and name.endswith("_xref_kept")}
    hidden |= {f"{name}_xref" for name in tables | views if OUR_MARK in tables.get(f"{name}_xref", "")}
    hidden |= {
        name for name, sql in tables.items() if OUR_MARK in sql and '"xref_source"' in sql and name.endswith("_xref")
    }
    ordinary = [name for name in tables if name not in hidden and not name.startswith("sqlite_")]
    asked_for = [name for name in (*views, *virtual) if named and name.casefold() == named.casefold()]
    return ordinary + asked_for


def read_sqlite(path: Path, database: Database, named: str | None = None) -> Book:
    sheets = [
        Sheet(name, partial(_rows, database, name), partial(row_count, database, name), has_fields=True)
        for name in user_tables(database, named)
    ]
    return Book(path, "sqlite", sheets, is_database=True)


@contextmanager
def open_sqlite(path: Path, options: ReadOptions, named: str | None) -> Iterator[Book]:
    with connect(path, options.encoding) as database:
        yield read_sqlite(path, database, named)


@contextmanager
def transaction(database: Database, writes: bool = True) -> Iterator[None]:
    database.execute("BEGIN IMMEDIATE" if writes else "BEGIN")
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


def create_statement(name: str, columns: Mapping[str, str], key: Sequence[str] = (), remark: str = "") -> str:
    fields = [f"{quote(column)} {kind}".rstrip() for column, kind in columns.items()]
    if key:
        fields.append(f"PRIMARY KEY ({', '.join(map(quote, key))})")
    return f"CREATE TABLE {quote(name)} ( {OUR_MARK}{remark}\n  " + ",\n  ".join(fields) + "\n)"


def replace_table(
    database: Database, name: str, columns: Mapping[str, str], key: Sequence[str] = (), remark: str = ""
) -> None:
    """Make an empty table, with its columns' SQL types. Indexes and triggers that users put on it stay."""
    existing, statement = definition(database, name), create_statement(name, columns, key, remark)
    if existing is not None and OUR_MARK not in existing:
        raise foreign_table(name)
    if existing == statement:
        database.execute(f"DELETE FROM {quote(name)}")
        return
    if existing and (added := set(column_names(database, name)) - set(columns)):
        raise columns_at_risk(name, added)
    with own_text(database):
        query = "SELECT sql FROM sqlite_master WHERE tbl_name = ? COLLATE NOCASE AND type != 'table' AND sql NOT NULL"
        attached = database.execute(query, [name]).fetchall()
    database.execute(f"DROP TABLE IF EXISTS {quote(name)}")
    database.execute(statement)
    for (sql,) in attached:
        database.execute(sql)


def insert(database: Database, name: str, width: int, rows: Iterable[Sequence[Any]]) -> None:
    """Not insert_all, which builds a dict and a statement's worth of parameters for every row."""
    database.conn.executemany(f"INSERT INTO {quote(name)} VALUES ({', '.join('?' * width)})", rows)
