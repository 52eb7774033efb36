"""The batch job: a part list in, the same list with its results out."""

from itertools import islice
from pathlib import Path

from ..columns.layout import WRITTEN_ROLES, Layout
from ..errors import UsageError
from ..formats.book import Book, Sheet, unique_names
from ..formats.database.store import Store
from ..formats.known import holds_one_sheet, is_database, open_book, open_sink, sink_format
from ..formats.safety import refuse_overwrite, unused_name
from ..formats.sink import Added, Sink
from ..messages import Message
from .earlier_results import OUR_COLUMNS
from .hand_work import refuse_to_lose_work, seal
from .plan import BlankRow, Job, Plan, WiderRowError, blocks, plan_sheets, require_one
from .result_columns import added_columns
from .rows import SheetConverter
from .summary import BatchSummary
from .verdict import bare_cells

_MARKED_BLANK_ROWS = 50  # with more in one block, the list has ended and a stray cell follows


def run(source: Path, target: Path | None, job: Job) -> BatchSummary:
    if job.columns.size and not job.columns.by_role.keys() & set(WRITTEN_ROLES):
        raise UsageError(Message("bad_option", "--size-column needs --class-column too."))
    if target:
        sink_format(target)
        refuse_overwrite(source, target)
    elif is_database(source):
        return _run_database(source, None, job)
    with open_book(source, job.reading, job.table) as book:
        return _write_file(book, target or unused_name(source, "xref", book.listed_as), job)


def run_url(url: str, target: Path | None, job: Job) -> BatchSummary:
    from ..formats.database.opening import file_behind

    if target:
        sink_format(target)
    if (path := file_behind(url)) and target:
        refuse_overwrite(path, target)
    return _run_database(path or url, target, job)


def _run_database(source: str | Path, target: Path | None, job: Job) -> BatchSummary:
    from ..formats.database.opening import in_database
    from .result_tables import add_result_tables

    def convert(book: Book, store: Store) -> BatchSummary:
        return _write_file(book, target, job) if target else add_result_tables(store, book, job)

    return in_database(source, job.reading, job.table, target is None, convert)


def _write_file(book: Book, target: Path, job: Job) -> BatchSummary:
    plan = plan_sheets(book, job)
    if holds_one_sheet(target):
        require_one(book, plan)
    is_one_file = not sink_format(target).is_database
    if is_one_file and target.exists():
        refuse_to_lose_work(book, target)
    while True:
        try:
            summary = _write_book(book, plan, target, job)
            break
        except WiderRowError:  # at most once for each sheet
            continue
    if is_one_file:
        seal(target, has_work=any(layout.ours for _, layout in plan))
    return summary


def _write_book(book: Book, plan: Plan, target: Path, job: Job) -> BatchSummary:
    summary = BatchSummary(target, encoding=book.encoding)
    layouts = {sheet.name: layout for sheet, layout in plan}
    left_out = []
    with open_sink(book, target, OUR_COLUMNS) as sink:
        for sheet in book.sheets:
            if sheet.name in layouts:
                _convert_sheet(sheet, layouts[sheet.name], sink, job, summary)
            elif not book.is_database and not sink.copy(sheet):
                left_out.append(sheet.name)
    summary.notices += book.notices.values()
    summary.sheets_left_out = [sheet.name for sheet in book.sheets if sheet.name not in layouts]
    if left_out:
        summary.notices.append(Message("left_out", "Sheets not in this output: {sheets}.", sheets=", ".join(left_out)))
    return summary


def _convert_sheet(sheet: Sheet, layout: Layout, sink: Sink, job: Job, summary: BatchSummary) -> None:
    kept, titles = layout.kept, list(islice(sheet.rows(), layout.heading_row or 0))
    headings = [layout.headings[column] for column in kept]
    names = added_columns(layout)
    read = [column for each in layout.sets for column in each.joined]
    beside_titles = (*bare_cells("empty") * len(layout.sets), *[None] * len(layout.sets))
    added = Added(
        names, beside_titles, [layout.ours.get(name) for name in names], read, layout.heading_row, layout.width
    )
    sink.start(sheet, added, titles, unique_names(headings) if layout.heading_row is None else headings)
    converter = SheetConverter(sheet, layout, job, sink.render, summary)
    expected, done = sheet.count() if job.progress else 0, layout.first_row
    for block, rendered in converter.converted(blocks(sheet, layout), done + 1):
        if sink.skips_blank_rows and list(map(type, block)).count(BlankRow) > _MARKED_BLANK_ROWS:
            rendered = [None if type(row) is BlankRow else cells for row, cells in zip(block, rendered, strict=True)]
        sink.write([[row[column] for column in kept] for row in block] if layout.ours else block, rendered)
        done += len(block)
        if job.progress:
            job.progress(done, expected)
