"""Working out a sheet's layout from its first rows."""

from collections.abc import Iterator
from itertools import islice

from ..formats.book import Row, Sheet, cell_text
from ..options import Options
from .choosing import completed, headed_sets, left_out, likely_sets, named_sets, with_loose_grades
from .headings import column_named, find_heading_row, read_second_heading_row
from .layout import Columns, ColumnSet, Layout, cell_at
from .survey import IN_A_NAME, survey, weigher

SAMPLE_ROWS = 300
# How far down a list is searched when its first rows hold no callout, or leave a column blank.
SEARCH_ROWS = 50_000


class Earlier:
    """What a job knows of the columns that it once added. By default there are none."""

    def columns(self, layout: Layout, data: list[Row]) -> dict[str, int]:
        return {}

    def sets(
        self, layout: Layout, asked: list[ColumnSet], unasked: list[ColumnSet], data: list[Row], options: Options
    ) -> list[ColumnSet]:
        return asked or unasked


_NO_EARLIER = Earlier()


def _late_rows(layout: Layout, sample: list[Row], rest: Iterator[Row]) -> list[Row]:
    """Rows from further down that fill a headed column which the sample leaves blank."""
    blank = [c for c in layout.kept if layout.label(c) and not any(cell_at(row, c) for row in sample)]
    wanted = dict.fromkeys(blank, SAMPLE_ROWS // 10)
    late = []
    for row in rest if wanted else ():
        if filled := [column for column in wanted if column < len(row) and row[column]]:
            late.append(row)
            wanted = {column: left for column in wanted if (left := wanted[column] - (column in filled))}
            if not wanted:
                break
    return late


def find_layout(sheet: Sheet, columns: Columns, options: Options, earlier: Earlier = _NO_EARLIER) -> Layout | None:
    """None if the sheet has no callout column, or lacks a column that was named."""
    rows = islice(sheet.rows(), SEARCH_ROWS)
    sample = list(islice(rows, SAMPLE_ROWS))
    if not any(sample):
        return None
    weigh = weigher(options)

    def holds_callout(text: str) -> bool:
        return weigh(text) >= IN_A_NAME

    heading_row = 0 if sheet.has_fields else find_heading_row(sample, columns.names, holds_callout)
    layout = Layout(heading_row, [] if heading_row is None else list(map(cell_text, sample[heading_row])))
    layout.widen(max(map(len, sample)))
    layout.ours = earlier.columns(layout, sample[layout.first_row :])
    if not sheet.has_fields:
        read_second_heading_row(layout, sample, holds_callout)
    data = sample[layout.first_row + bool(layout.subheadings) :]

    found = {name: at for name in columns.names if (at := column_named(name, layout.headings)) is not None}
    named = {role: found[name] for role, name in columns.by_role.items() if name in found}
    more = [found[name] for name in columns.more if name in found]
    # Of several callout columns, a sheet need have only one.
    if columns.by_role.keys() - named.keys() - ({"callout"} if more else set()) or (columns.more and not found):
        return None

    seen = survey(layout, data, weigh)
    is_asked = bool(named_sets(named, more, seen))
    while not (is_asked or likely_sets(seen)) and (further := list(islice(rows, SAMPLE_ROWS))):
        data, seen = further, survey(layout, further, weigh)
    if late := _late_rows(layout, data, rows):
        data += late
        seen = survey(layout, data, weigh)
    for role in ("feature", "system", "grade"):
        seen.pop(named.get(role, -1), None)

    likely = likely_sets(seen) or headed_sets(layout)
    asked = named_sets(named, more, seen)
    unasked = [each for each in likely if not any(each.written & set(other.joined) for other in asked)]
    alone = len(asked) + len(unasked) == 1

    def complete(sets: list[ColumnSet]) -> list[ColumnSet]:
        return [completed(each, named, seen, alone) for each in sets]

    layout.sets = earlier.sets(layout, complete(asked), complete(unasked), data, options)
    layout.sets = with_loose_grades(layout.sets, seen)
    layout.left_out = left_out(layout.sets, seen)
    return layout if any(each.inputs for each in layout.sets) else None
