"""Reading a document's tables as a part list is read, since a size, its class and its limits may stand apart."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ..columns.finding import find_layout
from ..columns.grades import grade_said
from ..columns.joining import Question
from ..columns.layout import Columns, ColumnSet, Layout
from ..columns.rows import SetRows
from ..conversion import MAX_CALLOUT_LENGTH, read_marks
from ..formats.document import Document, Paragraph, Stretch, sheet_of
from ..formats.grid import Grid
from ..messages import Message
from ..options import Options
from ..reading.list_words import heading_meanings
from .finder import MAX_UNREAD
from .hits import Hit


class _Reading(NamedTuple):
    cell: Stretch
    hit: Hit | None
    overrules: bool  # what the cell would say alone


def _filled(cell: Iterable[Stretch]) -> Iterator[Stretch]:
    for stretch in cell:
        if text := stretch.text.strip():
            start = stretch.start + stretch.text.index(text)
            yield stretch._replace(start=start, end=start + len(text))


def _caption(table: Grid, before: dict[Paragraph, Paragraph]) -> str:
    """The last line above a table."""
    first = next((each for row in table.rows for cell in row for each in cell), None)
    if first is None:
        return ""
    above = first.paragraph.text[max(first.start - 400, 0) : first.start].strip()
    return (above or before.get(first.paragraph, first.paragraph).text).rpartition("\n")[2]


def _is_headed(chosen: ColumnSet, layout: Layout) -> bool:
    """Unlike a part list, a document's table may be about anything."""
    said = heading_meanings(layout.label(chosen.joined[0]))
    return len(chosen.inputs) > 1 or (bool(said & {"callout", "hole", "shaft"}) and not chosen.in_names)


class TableReadings:
    def __init__(self, document: Document, options: Options) -> None:
        before = dict(zip(document.paragraphs[1:], document.paragraphs, strict=False)) if document.tables else {}
        self._readings: dict[Paragraph, dict[int, _Reading]] = defaultdict(dict)
        self.unread: list[str] = []
        for table in document.tables:
            sheet = sheet_of(table, "")
            layout = find_layout(sheet, Columns(), options) if len(table.rows) > 1 else None
            if layout:
                layout.grade = layout.grade or grade_said(_caption(table, before))
            for chosen in layout.sets if layout else ():
                if not layout or not _is_headed(chosen, layout):
                    continue
                reader = SetRows(sheet, layout, chosen, options)
                rows = [row + [""] * layout.width for row in list(sheet.rows())[layout.first_row :]]
                columns = sorted(chosen.joined, key=lambda column: column not in chosen.written)
                for cells, key in zip(
                    table.rows[layout.first_row :], reader.keys(rows, layout.first_row + 1), strict=True
                ):
                    filled = [each for column in columns if column < len(cells) for each in _filled(cells[column])]
                    if filled and not reader.is_no_data(key) and (asked := reader.question(key)):
                        self._read(asked, filled)

    def _read(self, asked: Question, cells: list[Stretch]) -> None:
        first, is_joined = cells[0], asked.text != cells[0].text
        marks = (
            () if asked.error or len(asked.text) > MAX_CALLOUT_LENGTH else read_marks(asked.text, asked.options).marks
        )
        if len(marks) > 1 or (marks and not is_joined and marks[0].end - marks[0].start < len(asked.text)):
            return  # as prose, each mark of the cell gets a note of its own
        hit = None
        if marks and marks[0].status != "error":
            joined = Message("joined", "Read with its row as “{text}”.", text=asked.text)
            if marks[0].mark_kind.is_old(marks[0].answer):
                remarks = (joined,) * is_joined + asked.warnings
                hit = Hit(
                    *first[1:], first.text, marks[0].mark_kind, marks[0].answer, remarks=remarks, read_as=asked.text
                )
        elif is_joined and (marks or asked.error) and len(self.unread) < MAX_UNREAD:
            self.unread.append(asked.text)
        elif not marks:
            return
        for cell in cells:
            reading = _Reading(
                cell,
                hit if cell is first else None,
                is_joined or bool(hit and hit.status == "ok" and asked.options.feature),
            )
            self._readings[cell.paragraph].setdefault(cell.start, reading)

    def merged(self, paragraph: Paragraph, hits: list[Hit]) -> list[Hit]:
        """The hits that a paragraph gave as prose, with those of its cells."""
        if paragraph not in self._readings:
            return hits
        starts, kept = [hit.start for hit in hits], dict(enumerate(hits))
        added = []
        for cell, hit, overrules in self._readings[paragraph].values():
            inside = range(max(bisect_left(starts, cell.start) - 1, 0), bisect_left(starts, cell.end))
            rivals = [at for at in inside if hits[at].end > cell.start]
            if overrules or not rivals:
                added += [hit] if hit else []
                for at in rivals:
                    kept.pop(at, None)
        return sorted([*kept.values(), *added], key=lambda hit: hit.start)
