"""Reading a database server's tables through SQLAlchemy."""

import datetime
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager
from decimal import Decimal
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

import sqlalchemy as sa
from sqlalchemy.dialects.postgresql.base import PGInspector

from ...errors import FileError, UsageError, XrefError
from ...messages import Message
from ..book import Book, Row, Sheet
from .legacy_text import BytesRecoder, Recoder
from .url import without_password

Result = TypeVar("Result")
OUR_COMMENT = "made by fitxref, format 1"
_FETCHED_ROWS, _WAIT_SECONDS = 2000, 10
_PLAIN_VALUES = (str, int, float, Decimal, bytes, datetime.date, datetime.time, type(None))
_PLAIN_TYPES = (sa.Integer, sa.Numeric, sa.Float, sa.Boolean, sa.LargeBinary)


def parse_url(text: str) -> sa.URL:
    try:
        url = sa.make_url(text.strip())
    except (sa.exc.ArgumentError, ValueError):
        url = None  # the error would quote the URL
    # A bare @ moves part of a password into the host's name, which we would then look up and show.
    is_miscut = url and url.password and ("@" in text.partition("://")[2].partition(":")[2].partition("@")[2])
    if url is None or is_miscut or {"?", "="} <= set(text.rpartition("@")[0] if url.password else ""):
        raise UsageError(
            Message(
                "bad_url",
                "The database URL cannot be read. Write it as postgresql://USER:PASSWORD@HOST:PORT/DATABASE, with %40 "
                "for @ and %3F for ? in a password.",
            )
        )
    return url.set(drivername="postgresql+psycopg") if url.drivername in ("postgres", "postgresql") else url


def _engine(url: sa.URL) -> sa.Engine:
    waits = url.get_backend_name() == "postgresql" and url.get_driver_name().startswith("psycopg")
    settings = {"connect_timeout": _WAIT_SECONDS, "client_encoding": "utf8"} if waits else {}
    defaults = {name: value for name, value in settings.items() if name not in url.query}
    return sa.create_engine(url, poolclass=sa.NullPool, hide_parameters=True, connect_args=defaults)


def _failure(error: Exception, text: str) -> XrefError:
    reason = without_password(str(getattr(error, "orig", None) or error), text)
    reason = " ".join(reason.split())[:400]
    if isinstance(error, sa.exc.NoSuchModuleError):
        return UsageError(
            Message(
                "missing_extra",
                "There is no driver for this database ({reason}). For PostgreSQL, run in fitxref's folder: pip install "
                '".[sql]". For another, install its SQLAlchemy driver and name it in the URL, as in mysql+pymysql://.',
                reason=reason,
            )
        )
    return FileError(
        Message(
            "database_error",
            "The database failed: {reason}. Nothing was changed. Check the URL, the server and your rights there.",
            reason=reason.rstrip("."),
        )
    )


@contextmanager
def _transaction(text: str) -> Iterator[sa.Connection]:
    with ExitStack() as cleanup:
        url = parse_url(text)
        try:
            connection = cleanup.enter_context(_engine(url).begin())
        except ImportError as error:
            raise sa.exc.NoSuchModuleError(error) from None
        except (ValueError, TypeError, OSError) as error:  # a driver's own view of its settings
            raise sa.exc.ArgumentError(error) from None
        if connection.dialect.name == "postgresql":
            connection.exec_driver_sql(f"SET LOCAL lock_timeout = '{_WAIT_SECONDS}s'")
        yield connection


def in_transaction(text: str, work: Callable[["Server"], Result]) -> Result:
    """Commit if `work` returns. Our error is raised outside the handler, so that the driver's is not chained to it."""
    try:
        with _transaction(text) as connection, closing(Server(connection)) as server:
            return work(server)
    except sa.exc.SQLAlchemyError as error:
        failure = _failure(error, text)
    raise failure


class Server:
    """Tables are named as the user names them: `parts`, or `plant.parts` outside the default schema."""

    def __init__(self, connection: sa.Connection) -> None:
        self.connection, self.is_postgresql = connection, connection.dialect.name == "postgresql"
        self._schemas: dict[str, str] = {}
        self._open: set[sa.CursorResult[Any]] = set()
        self._read_apart: dict[str, int] = {}  # the ids of inheriting tables that are lists of their own
        self.text = Recoder()

    def read_legacy_text(self, shown_as: Path, encoding: str | None) -> None:
        """A SQL_ASCII database does not know its code page, and converts nothing. Latin-1 lets every byte through."""
        if self.connection.dialect.driver != "psycopg" or "client_encoding" in self.connection.engine.url.query:
            return
        if self.connection.exec_driver_sql("SHOW server_encoding").scalar() == "SQL_ASCII":
            self.connection.exec_driver_sql("SET LOCAL client_encoding = 'LATIN1'")
            self.text = BytesRecoder(shown_as, encoding)

    def close(self) -> None:
        for result in self._open:
            result.close()

    def locate(self, name: str) -> tuple[str, str | None]:
        """A table's own name and its schema, as stored. A result table lies beside its source."""
        for known, schema in self._schemas.items():
            if name in (known, f"{known}_xref", f"{known}_xref_kept"):
                return self.text.stored_name(name[len(schema) + 1 :]), self.text.stored_name(schema)
        return self.text.stored_name(name), None

    def table(self, name: str, columns: Sequence[str] = ()) -> sa.TableClause:
        own_name, schema = self.locate(name)
        return sa.table(own_name, *map(sa.column, map(self.text.stored_name, columns)), schema=schema)

    def exists(self, name: str) -> bool:
        return sa.inspect(self.connection).has_table(*self.locate(name))

    def is_ours(self, name: str) -> bool:
        if not self.connection.dialect.supports_comments or not self.exists(name):
            return False
        return OUR_COMMENT in (sa.inspect(self.connection).get_table_comment(*self.locate(name))["text"] or "")

    def columns(self, name: str) -> dict[str, Any]:
        with warnings.catch_warnings(action="ignore", category=sa.exc.SAWarning):  # types unknown to SQLAlchemy
            found = sa.inspect(self.connection).get_columns(*self.locate(name))
        return {self.text.shown_name(column["name"]): column["type"] for column in found}

    def primary_key(self, name: str) -> list[str]:
        key = sa.inspect(self.connection).get_pk_constraint(*self.locate(name))["constrained_columns"]
        return list(map(self.text.shown_name, key))

    def _has_heirs(self, name: str) -> bool:
        """Whether other tables inherit from this one, and so add their rows to it. Partitions do not count."""
        if not self.is_postgresql:
            return False
        query = sa.text(
            "SELECT relhassubclass AND relkind != 'p' FROM pg_class "
            "WHERE oid = to_regclass(concat(quote_ident(:schema) || '.', quote_ident(:name)))"
        )
        own_name, schema = self.locate(name)
        return bool(self.connection.scalar(query, {"name": own_name, "schema": schema}))

    def _select(self, name: str, table: sa.TableClause, *fields: sa.ColumnElement[Any]) -> sa.Select[Any]:
        """Without the rows of inheriting tables that are converted apart, so that each row counts once."""
        query = sa.select(*fields).select_from(table)
        apart = [oid for other, oid in self._read_apart.items() if other != name]
        if apart and self._has_heirs(name):
            return query.where(sa.cast(sa.column("tableoid"), sa.BigInteger).not_in(apart))
        return query

    def unique_key(self, name: str) -> list[str]:
        """The primary key, unless inheriting tables repeat it: it does not span them."""
        key = self.primary_key(name)
        if not key or not self._has_heirs(name):
            return key
        table = self.table(name, key)
        is_missing = sa.or_(*(column.is_(None) for column in table.c))
        faults = self._select(name, table, *table.c).group_by(*table.c).having((sa.func.count() > 1) | is_missing)
        return [] if self.connection.execute(faults.limit(1)).first() else key

    def rows(self, name: str, then: Sequence[str] = ()) -> Iterator[Row]:
        """All columns and `then` some again, in the key's order. Only a few thousand rows are held at a time."""
        types = self.columns(name)
        table = self.table(name, list(types))
        # PostgreSQL's own text is exact for every type, including dates such as `infinity` that Python lacks.
        as_text = {
            column for column, kind in types.items() if self.is_postgresql and not isinstance(kind, _PLAIN_TYPES)
        }
        named, key, wanted = dict(zip(types, table.c, strict=True)), self.primary_key(name), [*types, *then]
        fields = [sa.cast(named[column], sa.Text) if column in as_text else named[column] for column in wanted]
        labelled = (field.label(f"field_{number}") for number, field in enumerate(fields))
        query = self._select(name, table, *labelled).order_by(*(named[column] for column in key))
        shown = partial(self.text.shown, is_ours=self.is_ours(name))
        recoders = [self.text.shown_key if column in key else shown for column in wanted]
        result = self.connection.execute(query.execution_options(yield_per=_FETCHED_ROWS))
        self._open.add(result)
        for row in result:
            if isinstance(self.text, BytesRecoder):
                yield [recode(cell) for recode, cell in zip(recoders, row, strict=True)]
            elif self.is_postgresql:
                yield list(row)
            else:
                yield [cell if isinstance(cell, _PLAIN_VALUES) else str(cell) for cell in row]
        self._open.discard(result)

    def _headed_rows(self, name: str) -> Iterator[Row]:
        yield list(self.columns(name))
        yield from self.rows(name)

    def _count(self, name: str) -> int:
        return self.connection.scalar(self._select(name, self.table(name), sa.func.count())) or 0

    def _names(self, schema: str | None) -> list[str]:
        inspector = sa.inspect(self.connection)
        names = inspector.get_table_names(schema) + inspector.get_view_names(schema)
        if isinstance(inspector, PGInspector):
            names += inspector.get_materialized_view_names(schema) + inspector.get_foreign_table_names(schema)
        return list(map(self.text.shown_name, names))

    def _lists(self, book: Book) -> list[str]:
        """The default schema's tables, without partitions, which repeat their parent, and without our results."""
        names = sorted(map(self.text.shown_name, sa.inspect(self.connection).get_table_names()))
        if self.is_postgresql:
            query = (
                "SELECT relname, has_table_privilege(oid, 'SELECT'), oid, "
                "oid IN (SELECT inhrelid FROM pg_inherits) AS inherits FROM pg_class "
                "WHERE pg_table_is_visible(oid) AND NOT relispartition AND relkind IN ('r', 'p')"
            )
            found = {self.text.shown_name(row.relname): row for row in self.connection.exec_driver_sql(query)}
            readable = {name: row.has_table_privilege for name, row in found.items()}
            if closed := [name for name in names if readable.get(name) is False]:
                book.notice(
                    Message("unreadable_tables", "Tables that you may not read: {tables}.", tables=", ".join(closed))
                )
            names = [name for name in names if readable.get(name)]
            self._read_apart = {name: found[name].oid for name in names if found[name].inherits}
        return [name for name in names if not (name.endswith(("_xref", "_xref_kept")) and self.is_ours(name))]

    def _named(self, wanted: str) -> list[str]:
        if found := [name for name in self._names(None) if name.casefold() == wanted.casefold()]:
            return found
        for stored in sa.inspect(self.connection).get_schema_names():
            schema = self.text.shown_name(stored)
            if wanted.casefold().startswith(f"{schema}.".casefold()):
                self._schemas |= {f"{schema}.{name}": schema for name in self._names(stored)}
        return [name for name in self._schemas if name.casefold() == wanted.casefold()]

    def book(self, shown_as: Path, named: str | None) -> Book:
        book = Book(shown_as, "sql", [], is_database=True)
        names = (named and self._named(named)) or [*self._lists(book), *self._schemas]
        book.sheets += [
            Sheet(name, partial(self._headed_rows, name), partial(self._count, name), has_fields=True) for name in names
        ]
        return book
