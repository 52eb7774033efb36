"""Which sheets of a file to convert, and their rows in blocks."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import chain, islice
from typing import Any

from ..columns.finding import find_layout
from ..columns.headings import column_named, first_headings
from ..columns.layout import Columns, Layout
from ..errors import UsageError
from ..formats.book import Book, ReadOptions, Row, Sheet
from ..messages import Message
from ..options import Options
from .earlier import EarlierRun
from .review import Review
from .settling import NO_SETTLING, Settling

BLOCK_ROWS = 512  # small enough to stay in the processor's cache
Plan = list[tuple[Sheet, Layout]]
Progress = Callable[[int, int], None]  # rows done, rows expected


@dataclass(frozen=True)
class Job:
    options: Options
    columns: Columns
    table: str | None = None
    reading: ReadOptions = ReadOptions()  # noqa: RUF009 - frozen
    lang: str = "en"
    progress: Progress | None = None
    settling: Settling = NO_SETTLING
    review: Review | None = None  # collects the rows that need a person
    processes: int = 1


class WiderRowError(Exception):
    """A row is longer than the heading row that is already written, so the output must start again."""


class BlankRow(list[Any]):
    """Stands for a row in which the sheet has no cell."""


def plan_sheets(book: Book, job: Job) -> Plan:
    sheets, table, columns = book.sheets, job.table, job.columns
    if table is not None and book.names_sheets:
        sheets = [sheet for sheet in sheets if sheet.name == table] or [
            sheet for sheet in sheets if sheet.name.casefold() == table.casefold()
        ]
        if not sheets:
            raise UsageError(
                Message(
                    "no_table_named",
                    "{name} has no sheet or table “{table}”. It has: {tables}.",
                    name=book.path.name,
                    table=table,
                    tables=", ".join(sheet.name for sheet in book.sheets),
                )
            )
    plan = [(sheet, layout) for sheet in sheets if (layout := find_layout(sheet, columns, job.options, EarlierRun()))]
    unknown = [name for name in columns.names if all(column_named(name, layout.headings) is None for _, layout in plan)]
    if plan and not unknown:
        return plan
    headings = ", ".join(heading for sheet in sheets[:5] for heading in first_headings(sheet)) or "—"
    if named := unknown:
        raise UsageError(
            Message(
                "no_column",
                "{name} has no callouts under the columns named: {named}. Its columns are: {headings}.",
                name=book.path.name,
                named=", ".join(named),
                headings=headings,
            )
        )
    raise UsageError(
        Message(
            "no_column",
            "No column of {name} looks like callouts. Name it with --column, or name two with --size-column and "
            "--class-column. Its columns are: {headings}.",
            name=book.path.name,
            headings=headings,
        )
    )


def require_one(book: Book, plan: Plan) -> None:
    if len(plan) > 1:
        raise UsageError(
            Message(
                "which_table",
                "Several sheets or tables of {name} hold callouts: {tables}. Choose one with --table, or write an "
                "XLSX.",
                name=book.path.name,
                tables=", ".join(sheet.name for sheet, _ in plan),
            )
        )


def _data_blocks(sheet: Sheet, skip: int) -> Iterator[list[Row]]:
    rows = sheet.rows()
    for block in sheet.blocks() if sheet.blocks else iter(lambda: list(islice(rows, BLOCK_ROWS)), []):
        if len(block) > skip:
            yield block[skip:] if skip else block
        skip = max(skip - len(block), 0)


def blocks(sheet: Sheet, layout: Layout) -> Iterator[list[Row]]:
    """The data rows, padded to the layout's width. A longer one widens the layout for the whole sheet and raises."""
    width, remaining = layout.width, _data_blocks(sheet, layout.first_row)
    blank = BlankRow([""] * width)
    for block in remaining:
        lengths = set(map(len, block))
        if max(lengths) > width:
            layout.widen(max(len(row) for rows in chain([block], remaining) for row in rows))
            raise WiderRowError
        yield block if lengths == {width} else [row + [""] * (width - len(row)) if row else blank for row in block]
