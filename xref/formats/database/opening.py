"""Opening a database by its file or its URL. SQLAlchemy is loaded only for a URL."""

from collections.abc import Callable
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from ...errors import UsageError
from ...extras import provide
from ...messages import Message, term
from ..book import Book, ReadOptions
from ..known import is_database
from ..safety import damaged
from . import sqlite
from .sqlite_store import SqliteStore
from .store import Store
from .url import without_password

if TYPE_CHECKING:
    from .sql import Server

Result = TypeVar("Result")
Work = Callable[[Book, Store], Result]


def file_behind(url: str) -> Path | None:
    """Our own reader knows SQLite's legacy text and indexes, so its URL counts as its file."""
    provide("sql")
    if find_spec("sqlalchemy") is None:
        raise UsageError(
            Message(
                "missing_extra", 'A database URL needs the extra sql. Run in fitxref\'s folder: pip install ".[sql]"'
            )
        )
    from .sql import parse_url

    address = parse_url(url)
    if address.drivername not in ("sqlite", "sqlite+pysqlite") or not (name := address.database):
        return None
    path = Path(name if Path(name).exists() else without_password(name, url))
    if not is_database(path):
        raise damaged(path, term("it does not start as that format does; it may be encrypted"))
    return path


def in_database(source: str | Path, options: ReadOptions, table: str | None, adds: bool, work: Work[Result]) -> Result:
    """Do the work in one transaction. `adds` says whether it adds tables."""
    if isinstance(source, Path):
        with sqlite.connect(source, options.encoding) as database, sqlite.transaction(database, adds):
            return work(sqlite.read_sqlite(source, database, table), SqliteStore(database, bool(options.encoding)))
    from .postgresql_store import PostgresqlStore
    from .sql import in_transaction, parse_url

    address = parse_url(source)
    backend = address.get_backend_name()
    if adds and backend != "postgresql":
        raise UsageError(
            Message("bad_option", "A table can be added only in PostgreSQL and SQLite. Write a file with -o.")
        )
    shown_as = Path(without_password(f"{address.host or backend}/{address.database or backend}", source))

    def on_server(server: "Server") -> Result:
        server.read_legacy_text(shown_as, options.encoding)
        return work(server.book(shown_as, table), PostgresqlStore(server))

    return in_transaction(source, on_server)
