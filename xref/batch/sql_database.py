"""A database URL as the source. SQLAlchemy is loaded only when one is given."""

from dataclasses import replace
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING

from ..errors import UsageError
from ..files.book import Book
from ..files.database_url import is_database_url, without_password
from ..files.opening import is_sqlite
from ..files.safety import damaged, refuse_overwrite
from ..messages import Message, term
from .plan import Job, plan_sheets, require_one
from .run import write_book
from .sinks import output_format
from .summary import BatchSummary

if TYPE_CHECKING:
    from ..files.sql import Server

__all__ = ["is_database_url", "run_url"]


def _write_file(book: Book, target: Path, job: Job) -> BatchSummary:
    plan = plan_sheets(book, job)
    if output_format(target) in ("csv", "jsonl"):
        require_one(book, plan)
    # Tables with no callouts are named, not copied.
    summary = write_book(replace(book, sheets=[sheet for sheet, _ in plan]), plan, target, job)
    summary.sheets_left_out = [sheet.name for sheet in book.sheets if sheet.name not in summary.columns]
    return summary


def _run_sqlite(source: Path, target: Path | None, job: Job) -> BatchSummary:
    """Our own reader knows SQLite's legacy text and indexes, and a file gets the same tables by path or by URL."""
    from ..files import sqlite
    from .database import add_result_table

    if not is_sqlite(source):
        raise damaged(source, term("it does not start as that format does; it may be encrypted"))
    if target is None:
        return add_result_table(source, job)
    refuse_overwrite(source, target)
    with sqlite.connect(source, job.reading.encoding) as database:
        return _write_file(sqlite.read_sqlite(source, database, job.table), target, job)


def run_url(url: str, target: Path | None, job: Job) -> BatchSummary:
    if find_spec("sqlalchemy") is None:
        raise UsageError(
            Message(
                "missing_extra", 'A database URL needs the extra sql. Run in fitxref\'s folder: pip install ".[sql]"'
            )
        )
    from ..files.sql import in_transaction, parse_url
    from .postgresql_store import PostgresqlStore
    from .result_tables import add_result_tables

    if target:
        output_format(target)
    address = parse_url(url)
    backend = address.get_backend_name()
    if address.drivername in ("sqlite", "sqlite+pysqlite") and (path := address.database or ""):
        return _run_sqlite(Path(without_password(path, url) if not Path(path).exists() else path), target, job)
    if target is None and backend != "postgresql":
        raise UsageError(
            Message("bad_option", "A table can be added only in PostgreSQL and SQLite. Write a file with -o.")
        )
    shown_as = Path(without_password(f"{address.host or backend}/{address.database or backend}", url))

    def convert(server: "Server") -> BatchSummary:
        book = server.book(shown_as, job.table)
        return _write_file(book, target, job) if target else add_result_tables(PostgresqlStore(server), book, job)

    return in_transaction(url, convert)
