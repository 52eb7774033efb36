"""Converting a database's tables where they lie: the results of each go to <table>_xref."""

from collections.abc import Iterator, Mapping
from contextlib import ExitStack, closing
from dataclasses import replace
from itertools import islice

from ..columns.layout import Layout
from ..formats.book import Book, Row, Sheet, cell_text, unique_names
from ..formats.database.store import Source, Store, columns_at_risk, foreign_table
from ..formats.sink import plain_values
from ..messages import Message
from .earlier_results import RESULT_COLUMN, SOURCE_COLUMN, EarlierResults, as_json
from .plan import BLOCK_ROWS, Job, plan_sheets
from .result_columns import added_columns, stored_columns
from .rows import SheetConverter
from .summary import BatchSummary


class _Table:
    """A source with its earlier results beside it, as a list that was converted before has them."""

    def __init__(self, store: Store, source: Source, cleanup: ExitStack) -> None:
        source = replace(
            source, result_key=unique_names(source.key, [*stored_columns(1), SOURCE_COLUMN]) or ["xref_row"]
        )
        self.source, self.result_name = source, f"{source.name}_xref"
        self.result_columns = store.own_columns(self.result_name)
        earlier_names = list(filter(RESULT_COLUMN.fullmatch, self.result_columns or ()))
        self._extra = [name for name in earlier_names if name not in (*source.headings, *source.result_key)]
        self._shared = {name: source.headings.index(name) for name in earlier_names if name in source.headings}
        # A set that this run does not refresh must not be carried to a row that has changed.
        self._has_one_set = sum(name.endswith("_status") for name in earlier_names) == 1
        self.headings = source.headings + self._extra
        self.earlier: EarlierResults | None = None
        if self.result_columns:
            earlier = EarlierResults(
                store.records(self.result_name), self.result_columns, source.result_key, source.headings
            )
            self.earlier = cleanup.enter_context(closing(earlier))
            self._keys_hold = store.keys_still_hold(source, self.result_name)

    def keyed_rows(self) -> Iterator[Row]:
        """Each row under `headings`, then its key."""
        rows: Iterator[Row] = map(list, self.source.rows())
        if self.source.joins_on == "nothing":
            rows = ([*row, number] for number, row in enumerate(rows, 1))
        return self._with_earlier(rows, self.earlier) if self.earlier else rows

    def _with_earlier(self, rows: Iterator[Row], earlier: EarlierResults) -> Iterator[Row]:
        earlier.restart()
        width, is_stable = len(self.source.headings), self.source.joins_on == "primary key"
        for row in rows:
            cells, key = row[:width], row[width:]
            found = earlier.take(key, cells, is_stable, self._keys_hold)
            if found and self._shared and earlier.is_manual(found):
                for name, column in self._shared.items():
                    cells[column] = found[name]
            elif not found and self._has_one_set and self.source.joins_on != "nothing":
                found = earlier.outdated(key)
            yield [*cells, *map((found or {}).get, self._extra), *key]

    def rows(self) -> Iterator[Row]:
        yield list(self.headings)
        for row in self.keyed_rows():
            yield row[: len(self.headings)]


def add_result_tables(store: Store, book: Book, job: Job) -> BatchSummary:
    summary = BatchSummary(book.path)
    with ExitStack() as cleanup:
        tables: dict[str, _Table] = {}

        def joined(sheet: Sheet) -> Sheet:
            def rows() -> Iterator[Row]:
                if sheet.name not in tables:
                    tables[sheet.name] = _Table(store, store.source(sheet.name), cleanup)
                return tables[sheet.name].rows()

            return replace(sheet, rows=rows)

        plan = plan_sheets(replace(book, sheets=list(map(joined, book.sheets))), job)
        for sheet, layout in plan:
            _fill(store, tables[sheet.name], sheet, layout, job, summary)
            _keep_left_over(store, tables[sheet.name], summary)
    summary.table = ", ".join(tables[sheet.name].result_name for sheet, _ in plan)
    summary.sheets_left_out = [sheet.name for sheet in book.sheets if sheet.name not in summary.columns]
    summary.notices += book.notices.values()
    return summary


def _provide(store: Store, name: str, columns: Mapping[str, str], keyed_as: Source | None) -> None:
    """Make our table, or add the columns that it lacks."""
    present = store.own_columns(name)
    if present is None:
        if store.exists(name):
            raise foreign_table(name)
        store.create(name, columns, keyed_as)
        return
    for column, kind in columns.items():
        if column not in present:
            store.add_column(name, column, kind)


def _recorded_columns(table: _Table, layout: Layout) -> dict[str, int]:
    """What tells a row from another that takes its key: the cells read, or all where there is no real key."""
    headings = table.source.headings
    if table.source.joins_on != "primary key":
        return {name: column for column, name in enumerate(headings) if not RESULT_COLUMN.fullmatch(name)}
    read = {column for each in layout.sets for column in each.inputs.values()}
    before = table.earlier.compared if table.earlier else []
    return {name: column for column, name in enumerate(headings) if column in read or name in before}


def _fill(store: Store, table: _Table, sheet: Sheet, layout: Layout, job: Job, summary: BatchSummary) -> None:
    source, name, recorded = table.source, table.result_name, _recorded_columns(table, layout)
    added = added_columns(layout)
    count = len(added) - len(layout.sets)  # xref_source keeps its place after them
    order = [*list(added)[:count], SOURCE_COLUMN, *list(added)[count:]]
    added[SOURCE_COLUMN] = "TEXT"
    # With nothing to join on, the result table has to show the rows themselves.
    copied = unique_names(recorded, [*source.result_key, *added]) if source.joins_on == "nothing" else []
    names = [*source.result_key, *copied, *added]
    if lost := set(table.result_columns or ()) - set(names):
        raise columns_at_risk(name, lost)
    if table.result_columns and not set(source.result_key) <= set(table.result_columns):
        raise columns_at_risk(name, table.result_columns[:1])
    _provide(store, name, dict.fromkeys(copied, "TEXT") | {column: added[column] for column in order}, source)
    store.clear(name, source)
    converter = SheetConverter(sheet, layout, job, plain_values, summary)
    expected, done, width = sheet.count() if job.progress else 0, 0, len(table.headings)
    rows = table.keyed_rows()
    for block, rendered in converter.converted(iter(lambda: list(islice(rows, BLOCK_ROWS)), []), 1):
        results = []
        for row, cells in zip(block, rendered, strict=True):
            seen = {heading: row[column] for heading, column in recorded.items()}
            copies = [None if cell is None else cell_text(cell) for cell in seen.values()] if copied else ()
            results.append([*row[width:], *copies, *cells, as_json(seen)])
        store.insert(name, names, results, source)
        done += len(block)
        if job.progress:
            job.progress(done, expected)


def _keep_left_over(store: Store, table: _Table, summary: BatchSummary) -> None:
    """A person's result whose row is gone or changed is put aside: it may be neither reused nor lost."""
    if not table.earlier or not table.result_columns or not (records := list(table.earlier.manual_left_over())):
        return
    name, columns = f"{table.result_name}_kept", table.result_columns
    _provide(store, name, dict.fromkeys(columns, "TEXT"), None)
    rows = ([None if record[column] is None else cell_text(record[column]) for column in columns] for record in records)
    store.insert(name, columns, rows, None)
    summary.notices.append(
        Message(
            "manual_kept_aside",
            "Manual results whose row has changed or gone: {count}. They are kept in the table {name}.",
            count=len(records),
            name=name,
        )
    )
