"""The batch job: a part list in, the same list with twelve more columns for each callout column out."""

from itertools import islice
from pathlib import Path

from ..errors import UsageError
from ..files.book import Book, Sheet, unique_names
from ..files.opening import is_sqlite, open_book
from ..files.safety import refuse_overwrite, unused_name
from ..messages import Message
from .layout import WRITTEN_ROLES, Layout
from .plan import BlankRow, Job, Plan, WiderRowError, blocks, plan_sheets, require_one
from .rows import SheetConverter
from .sinks import Sink, open_sink, output_format
from .summary import BatchSummary

_MARKED_BLANK_ROWS = 50  # more in one block are no gap in a list, but the way to a stray cell


def run(source: Path, target: Path | None, job: Job) -> BatchSummary:
    if job.columns.size and not job.columns.by_role.keys() & set(WRITTEN_ROLES):
        raise UsageError(Message("bad_option", "--size-column needs --class-column too."))
    if target:
        output_format(target)
        refuse_overwrite(source, target)
    elif is_sqlite(source):
        from .database import add_result_table

        return add_result_table(source, job)
    with open_book(source, job.reading, job.table) as book:
        target = target or unused_name(source, "xref", default_suffix(book))
        plan = plan_sheets(book, job)
        if output_format(target) in ("csv", "jsonl"):
            require_one(book, plan)
        while True:
            try:
                return write_book(book, plan, target, job)
            except WiderRowError:  # at most once for each sheet
                continue


def default_suffix(book: Book) -> str:
    suffix = book.path.suffix.lower()
    if book.format in ("json", "jsonl"):
        return ".jsonl"
    if book.format in ("xlsx", "xls", "ods", "html", "xml2003"):
        return ".xlsm" if suffix in (".xlsm", ".xltm") else ".xlsx"
    return ".tsv" if book.delimiter == "\t" and suffix != ".csv" else ".csv"


def write_book(book: Book, plan: Plan, target: Path, job: Job) -> BatchSummary:
    summary = BatchSummary(target, encoding=book.encoding)
    layouts = {sheet.name: layout for sheet, layout in plan}
    left_out = []
    with open_sink(book, target) as sink:
        for sheet in book.sheets:
            if sheet.name in layouts:
                _convert_sheet(sheet, layouts[sheet.name], sink, job, summary)
            elif book.format != "sqlite" and not sink.copy(sheet):
                left_out.append(sheet.name)
    summary.notices += book.notices.values()
    summary.sheets_left_out = [sheet.name for sheet in book.sheets if sheet.name not in layouts]
    if left_out:
        summary.notices.append(Message("left_out", "Sheets not in this output: {sheets}.", sheets=", ".join(left_out)))
    return summary


def _convert_sheet(sheet: Sheet, layout: Layout, sink: Sink, job: Job, summary: BatchSummary) -> None:
    kept, titles = layout.kept, list(islice(sheet.rows(), layout.heading_row or 0))
    headings = [layout.headings[column] for column in kept]
    sink.start(sheet, layout, titles, unique_names(headings) if layout.heading_row is None else headings)
    converter = SheetConverter(sheet, layout, job, sink.render, summary)
    expected, done = sheet.count() if job.progress else 0, layout.first_row
    for block in blocks(sheet, layout):
        rendered = converter.for_rows(block, done + 1)
        if sink.skips_blank_rows and list(map(type, block)).count(BlankRow) > _MARKED_BLANK_ROWS:
            rendered = [None if type(row) is BlankRow else cells for row, cells in zip(block, rendered, strict=True)]
        sink.write([[row[column] for column in kept] for row in block] if layout.ours else block, rendered)
        done += len(block)
        if job.progress:
            job.progress(done, expected)
    converter.finish()
