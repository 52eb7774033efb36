"""Going down a table's rows, where a cell may repeat the one above, and a row may be no data."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import count, islice
from typing import Any, NamedTuple

from ..errors import CalloutError
from ..formats.book import Row, Sheet, text_to_read
from ..messages import Message, term
from ..options import Options
from ..reading.list_words import is_ditto
from .finding import SAMPLE_ROWS, find_layout
from .grades import grade_said
from .headings import HAS_DIGIT, is_another_heading, is_numbering, is_totals
from .joining import Question, RowReader, is_blank
from .layout import GRADE_ROLES, JOINED_ROLES, ColumnSet, Layout, cell_at
from .names import Name, name_in, with_name
from .status import status_of

REPEATS = term("Repeats the cell above.")
NOTHING_ABOVE = term("This repeats the cell above, but that is blank. Type the callout.")
_HEADING_AGAIN = term("The heading again.")
_NUMBERING, _TOTALS = term("The numbers of the columns."), term("A row of totals.")
_SECTION = term("The grade of the rows below.")
_LOST = Message("other_heading", "The columns under the heading above were not found. Make it a list of its own.")
_NAMES_GRADE = re.compile(r"(?i)\D*\d[аa]?(?:-?[йгом]+)? ?(?:кл|级|級)\D*$|\D*(?:кл|class|grade)\D*\d[аa]?\W*$")
_MOST_HEADINGS = 50
_NUMBER = re.compile(r"[\d\s.,]+")
_BLOCK_ROWS = 30_000


class Case(NamedTuple):
    """The key of a row whose own callout cells do not say everything."""

    key: Any
    remark: Message | None = None
    grade: str = ""  # of its section
    name: Name | None = None
    reader: RowReader | None = None  # under another heading


class SetRows:
    """Gives each row a key, which is the same for rows that ask the same: the set's cells, or else a Case."""

    def __init__(self, sheet: Sheet, layout: Layout, chosen: ColumnSet, options: Options) -> None:
        self._sheet, self._layout, self._options = sheet, layout, options
        self._first_reader = self._reader = RowReader(chosen, options)
        self._later_readers: dict[tuple[str, ...], RowReader | None] = {}  # by their heading
        self._is_lost = False  # under a heading whose columns we cannot tell
        self._headings = [
            self._reader.key(row + [""] * layout.width) for row in (layout.headings, layout.subheadings) if row
        ]
        self._grade = layout.grade
        self._plain: set[Any] = set()  # keys that say all of their row
        self._is_ambiguous: dict[Any, bool] = {}
        self._above: Any = None
        self._name_above = ""
        columns = list(chosen.inputs.values())
        first_row = layout.first_row + bool(layout.subheadings)
        # The row number at which each merge ends, by its first row's number and its column.
        self._merges = {
            (merge.rows.start + 1, merge.columns.start): merge.rows.stop
            for merge in sheet.merges()
            if merge.columns.start in (*columns, chosen.name_column)
            and len(merge.rows) > 1
            and merge.rows.start >= first_row
        }
        self._merged_until: dict[int, int] = {}

    def keys(self, rows: Sequence[Row], first_number: int) -> list[Any]:
        if len(self._plain) + len(self._is_ambiguous) > _BLOCK_ROWS:
            self._plain.clear()
            self._is_ambiguous.clear()
        return list(map(self._key, rows, count(first_number)))

    def _key(self, row: Row, number: int) -> Any:
        key, remark = self._reader.key(row), None
        if key not in self._plain or self._merges:
            key, remark = self._with_remark(key, row, number)
        self._above, reader = key, self._reader
        name = None if reader.chosen.name_column is None else self._name(key, row, number, reader.chosen.name_column)
        if self._is_lost:
            return Case(key, remark or _LOST)
        if remark or name or self._grade or reader is not self._first_reader:
            return Case(key, remark, self._grade, name, None if reader is self._first_reader else reader)
        return key

    def _continues_merge(self, number: int, column: int) -> bool:
        continues = number <= self._merged_until.get(column, 0)
        if until := self._merges.get((number, column)):
            self._merged_until[column] = until
        return continues

    def _name(self, key: Any, row: Row, number: int, column: int) -> Name | None:
        """The part's name, where it may matter. Elsewhere, rows of different parts share one answer."""
        text = text_to_read(row[column])
        if is_ditto(text) or (self._merges and self._continues_merge(number, column)):
            text = self._name_above
        self._name_above, name = text, name_in(text[:100])
        if name is None or name.look_alikes:
            return name
        if key not in self._is_ambiguous:
            asked = self._reader.question(key, self._grade)
            self._is_ambiguous[key] = bool(asked and status_of(asked.text, asked.options) == "ambiguous")
        return name if self._is_ambiguous[key] else None

    def _with_remark(self, key: Any, row: Row, number: int) -> tuple[Any, Message | None]:
        reader, remark = self._reader, None
        values, has_ditto = list(reader.values(key)), False
        for place, (role, column) in enumerate(reader.chosen.inputs.items()):
            text = text_to_read(values[place]).strip()
            is_repeat = is_ditto(text)
            if (self._continues_merge(number, column) and not text) or is_repeat:
                values[place] = above = "" if self._above is None else reader.values(self._above)[place]
                has_ditto = True
                if is_repeat and role in JOINED_ROLES and remark is not NOTHING_ABOVE:
                    remark = NOTHING_ABOVE if is_blank(text_to_read(above)) and role not in GRADE_ROLES else REPEATS
        if has_ditto and remark is not NOTHING_ABOVE:
            key = tuple(values) if len(values) > 1 else values[0]
        if (
            _may_be_no_data([text for value in values if (text := text_to_read(value).strip())])
            or key in self._headings
        ):
            return self._as_no_data(key, row, number) or (key, remark)
        if not has_ditto:
            self._plain.add(key)
        return key, remark

    def _as_no_data(self, key: Any, row: Row, number: int) -> tuple[Any, Message] | None:
        texts = [cell_at(row, column) for column in self._layout.kept]
        filled = list(filter(None, texts))
        if not filled:
            return None
        if is_another_heading(texts, self._layout):
            self._start_table(self._reader_under(texts, row, number))
            return self._reader.key([""] * len(row)), _HEADING_AGAIN
        if self._first_reader.key(row) in self._headings and any(
            self._first_reader.values(self._first_reader.key(row))
        ):
            self._start_table(self._first_reader)
            return self._reader.key(row), _HEADING_AGAIN
        if len(filled) == 1 and (grade := grade_said(filled[0])):
            self._grade = grade
            self._is_ambiguous.clear()
            return key, _SECTION
        return (key, _NUMBERING) if is_numbering(texts) else (key, _TOTALS) if is_totals(texts) else None

    def _start_table(self, reader: RowReader | None) -> None:
        self._is_lost = reader is None
        if reader and reader is not self._reader:
            self._reader, self._above = reader, None
            self._plain.clear()
            self._is_ambiguous.clear()

    def _reader_under(self, texts: list[str], heading: Row, number: int) -> RowReader | None:
        """The columns under a later heading are found as the first were."""
        if tuple(texts) not in self._later_readers and len(self._later_readers) < _MOST_HEADINGS:
            kept = set(self._layout.kept)
            rows = [heading, *islice(self._sheet.rows(), number, number + SAMPLE_ROWS - 1)]
            rows = [[cell if column in kept else "" for column, cell in enumerate(row)] for row in rows]
            part = Sheet(self._sheet.name, lambda: iter(rows), lambda: len(rows), has_fields=True)
            found = find_layout(part, self._layout.named, self._options)
            sets = found.sets[self._first_reader.chosen.number - 1 :] if found else []
            self._later_readers[tuple(texts)] = RowReader(sets[0], self._options) if sets else None
        return self._later_readers.get(tuple(texts))

    @staticmethod
    def remark(key: Any) -> Message | None:
        return key.remark if isinstance(key, Case) else None

    def is_no_data(self, key: Any) -> bool:
        return self.remark(key) not in (None, REPEATS)

    def cells(self, key: Any) -> dict[str, Any]:
        """By their roles."""
        reader, key = (
            (key.reader or self._first_reader, key.key) if isinstance(key, Case) else (self._first_reader, key)
        )
        return dict(zip(reader.roles, reader.values(key), strict=True))

    def question(self, key: Any) -> Question | None:
        if not isinstance(key, Case):
            return self._first_reader.question(key)
        reader = key.reader or self._first_reader
        asked = reader.question(key.key, key.grade)
        if asked and key.remark is _LOST:
            return asked._replace(error=CalloutError(_LOST))
        return with_name(asked, key.name, reader.chosen) if asked and key.name else asked


def _may_be_no_data(texts: list[str]) -> bool:
    """Blank cells, bare numbers or bare words may be part of a heading, a section's title or a row of totals."""
    if not any(map(HAS_DIGIT.search, texts)) or all(map(_NUMBER.fullmatch, texts)):
        return True
    return is_totals(texts) or (len(texts) == 1 and _NAMES_GRADE.match(texts[0]) is not None)


def questions_in(sheet: Sheet, layout: Layout, options: Options) -> Iterator[tuple[Question, int, int]]:
    """What a sheet's rows ask, with the first row that asks it and how many do. A long sheet may repeat one."""
    for reader in (SetRows(sheet, layout, chosen, options) for chosen in layout.sets if chosen.inputs):
        rows = (row + [""] * layout.width for row in islice(sheet.rows(), layout.first_row, None))
        number = layout.first_row + 1
        while block := list(islice(rows, _BLOCK_ROWS)):
            keys = reader.keys(block, number)
            first_row = {key: row for row, key in reversed(list(enumerate(keys, number)))}
            number += len(block)
            for key, times in Counter(keys).items():
                if (asked := reader.question(key)) and not asked.error:
                    yield asked, first_row[key], times
