"""Converting a SQLite table where it lies: the results go to <table>_xref, joined by the table's key."""

from dataclasses import replace
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any

from sqlite_utils import Database

from ..conversion import MAX_CALLOUT_LENGTH
from ..files import sqlite
from ..files.book import Book, Sheet, unique_names
from ..files.writers import plain_value
from .plan import BLOCK_ROWS, Job, plan_sheets, require_one
from .rows import Verdicts
from .summary import BatchSummary
from .verdict import COLUMNS


def _key(database: Database, table: str) -> dict[str, str]:
    """The columns that identify a row, with types that keep their values as they are."""
    columns = database.table(table).columns
    primary = sorted((column for column in columns if column.is_pk), key=lambda column: column.is_pk)
    if primary:
        nulls = " OR ".join(f"{sqlite.quote(column.name)} IS NULL" for column in primary)  # SQLite allows them
        if not database.execute(f"SELECT 1 FROM {sqlite.quote(table)} WHERE {nulls}").fetchone():
            # INT, unlike INTEGER, does not demand that a key be a number.
            return {
                c.name: "INT" if "INT" in c.type.upper() else "TEXT" if "TEXT" in c.type.upper() else ""
                for c in primary
            }
    names = {column.name.lower() for column in columns}
    return {next((alias for alias in ("rowid", "_rowid_") if alias not in names), "oid"): "INTEGER"}


def _select(database: Database, table: str, key: tuple[str, ...] = ()) -> Any:
    """The table's text, then its key. Pictures and long texts are not fetched, as they are not copied."""
    names = [column[0] for column in database.execute(f"SELECT * FROM {sqlite.quote(table)} LIMIT 0").description]
    short = [
        f"CASE typeof({name}) WHEN 'text' THEN substr({name}, 1, {MAX_CALLOUT_LENGTH + 1}) "
        f"WHEN 'blob' THEN substr({name}, 1, 8) ELSE {name} END AS {name}"
        for name in map(sqlite.quote, names)
    ]
    return database.execute(f"SELECT {', '.join([*short, *map(sqlite.quote, key)])} FROM {sqlite.quote(table)}")


def add_result_table(source: Path, job: Job) -> BatchSummary:
    with sqlite.connect(source, job.reading.encoding) as database, sqlite.transaction(database):
        cursors: list[Any] = []

        def rows(table: str) -> Any:
            cursors.append(_select(database, table))
            return sqlite.cursor_rows(cursors[-1])

        whole = sqlite.read_sqlite(source, database)
        book: Book = replace(whole, sheets=[replace(sheet, rows=partial(rows, sheet.name)) for sheet in whole.sheets])
        plan = plan_sheets(book, job)
        require_one(book, plan)
        for cursor in cursors:  # an open cursor would stop us dropping a table
            cursor.close()
        return _fill(database, plan[0][0], Verdicts(plan[0][1], job.options, _plain_cells, job.lang), source, job)


def _plain_cells(cells: tuple[Any, ...]) -> tuple[Any, ...]:
    return tuple(map(plain_value, cells))


def _fill(database: Database, sheet: Sheet, verdicts: Verdicts, source: Path, job: Job) -> BatchSummary:
    summary = BatchSummary(source, table=f"{sheet.name}_xref")
    key, table = _key(database, sheet.name), f"{sheet.name}_xref"
    names = unique_names(key, COLUMNS)
    sqlite.replace_table(database, table, dict(zip(names, key.values(), strict=True)) | COLUMNS, names)
    cursor = _select(database, sheet.name, tuple(key))
    expected, done = sheet.count() if job.progress else 0, 0
    while block := list(islice(cursor, BLOCK_ROWS)):
        rendered = verdicts.for_rows(block, done + 1, summary)
        keyed = (row[-len(key) :] + cells for row, cells in zip(block, rendered, strict=True))
        sqlite.insert(database, table, len(key) + len(COLUMNS), keyed)
        done += len(block)
        if job.progress:
            job.progress(done, expected)
    verdicts.finish(sheet.name, summary)
    return summary
