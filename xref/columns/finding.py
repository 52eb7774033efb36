"""Working out a sheet's layout from a sample of its rows."""

from collections.abc import Iterator
from itertools import islice

from ..formats.book import Row, Sheet, cell_text
from ..options import Options
from .choosing import completed, headed_sets, left_out, likely_sets, named_sets, with_loose_columns
from .grades import grade_said
from .headings import above_another_heading, column_named, find_heading_row, read_second_heading_row
from .layout import Columns, ColumnSet, Layout, cell_at
from .survey import IN_A_NAME, Column, survey, weigher

SAMPLE_ROWS = 300
SEARCH_ROWS = 50_000  # how far every row is looked at, while no callout has been found
_ROWS_PER_STRIDE = 40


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
    """Rows at growing steps to the sheet's end, and those that fill a headed column that the sample leaves blank."""
    blank = [c for c in layout.kept if layout.label(c) and not any(cell_at(row, c) for row in sample)]
    wanted, late, due = dict.fromkeys(blank, SAMPLE_ROWS // 10), [], 0
    for number, row in enumerate(rest):
        filled = wanted and [column for column in wanted if column < len(row) and row[column]]
        if filled:
            wanted = {column: left for column in wanted if (left := wanted[column] - (column in filled))}
        if filled or number >= due:
            late.append(row)
            due = number + 4 + number // _ROWS_PER_STRIDE
    return late


def find_layout(sheet: Sheet, columns: Columns, options: Options, earlier: Earlier = _NO_EARLIER) -> Layout | None:
    """None if the sheet has no callout column, or lacks a column that was named."""
    rows = sheet.rows()
    sample = list(islice(rows, SAMPLE_ROWS))
    if not any(sample):
        return None
    weigh = weigher(options)

    def holds_callout(text: str) -> bool:
        return weigh(text) >= IN_A_NAME

    heading_row = 0 if sheet.has_fields else find_heading_row(sample, columns.names, holds_callout)
    layout = Layout(heading_row, [] if heading_row is None else list(map(cell_text, sample[heading_row])))
    layout.widen(max(map(len, sample)))
    layout.named = columns
    layout.grade = grade_said(" ".join(cell_text(cell) for row in sample[: heading_row or 0] for cell in row).strip())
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

    def surveyed(rows: list[Row]) -> dict[int, Column]:
        unwanted = {found.get(name) for name in columns.ignored} | set(map(named.get, ("feature", "system", "grade")))
        return {at: column for at, column in survey(layout, rows, weigh).items() if at not in unwanted}

    data = above_another_heading(layout, data)
    is_whole = len(data) + layout.first_row + 1 >= len(sample)  # else the rest lies under another heading
    seen, near = surveyed(data), islice(rows, SEARCH_ROWS)
    is_asked = bool(named_sets(named, more, seen))
    while not (is_asked or likely_sets(seen)) and (further := list(islice(near, SAMPLE_ROWS))):
        data, seen = further, surveyed(further)
    if is_whole and (late := _late_rows(layout, data, rows)):
        # Rows with no callout would only thin out a column that has some.
        data = data + late if is_asked or likely_sets(seen) else late
        seen = surveyed(data)

    likely = likely_sets(seen) or headed_sets(layout)
    asked = named_sets(named, more, seen)
    unasked = [each for each in likely if not any(each.written & set(other.joined) for other in asked)]
    alone = len(asked) + len(unasked) == 1

    def complete(sets: list[ColumnSet]) -> list[ColumnSet]:
        return [completed(each, named, seen, alone) for each in sets]

    layout.sets = earlier.sets(layout, complete(asked), complete(unasked), data, options)
    layout.sets = with_loose_columns(layout.sets, seen)
    layout.left_out = left_out(layout.sets, seen)
    return layout if any(each.inputs for each in layout.sets) else None
