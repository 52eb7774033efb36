"""Going down a table's rows, where a cell may repeat the one above, and a row may be no data."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any, NamedTuple

from ..formats.book import Row, Sheet, text_to_read
from ..messages import Message, term
from ..options import Options
from ..reading.list_words import is_ditto
from .headings import is_numbering, is_totals
from .joining import Question, RowReader, is_blank
from .layout import GRADE_ROLES, JOINED_ROLES, ColumnSet, Layout, cell_at

REPEATS = term("Repeats the cell above.")
NOTHING_ABOVE = term("This repeats the cell above, but that is blank. Type the callout.")
_HEADING_AGAIN = term("The heading again.")
_NUMBERING, _TOTALS = term("The numbers of the columns."), term("A row of totals.")
_NUMBER = re.compile(r"[\d\s.,]+")
_BLOCK_ROWS = 30_000


class Case(NamedTuple):
    """The key of a row whose own callout cells do not say everything."""

    key: Any
    remark: Message | None = None


class SetRows:
    """Gives each row a key, which is the same for rows that ask the same: the set's cells, or else a Case."""

    def __init__(self, sheet: Sheet, layout: Layout, chosen: ColumnSet, options: Options) -> None:
        self._reader, self._kept = RowReader(chosen, options), layout.kept
        self._headings = [
            self._reader.key(row + [""] * layout.width) for row in (layout.headings, layout.subheadings) if row
        ]
        self._plain: set[Any] = set()  # keys that say all of their row
        self._above: tuple[Any, ...] = ("",) * len(chosen.inputs)
        columns = list(chosen.inputs.values())
        first_row = layout.first_row + bool(layout.subheadings)
        # The row number at which each merge ends, by its first row's number and its place in the key.
        self._merges = {
            (merge.rows.start + 1, columns.index(merge.columns.start)): merge.rows.stop
            for merge in sheet.merges()
            if merge.columns.start in columns and len(merge.rows) > 1 and merge.rows.start >= first_row
        }
        self._merged_until = [0] * len(columns)

    def keys(self, rows: Sequence[Row], first_number: int) -> list[Any]:
        keys = list(map(self._reader.key, rows))
        if len(self._plain) > _BLOCK_ROWS:
            self._plain.clear()
        self._plain.update(filter(self._says_all, set(keys) - self._plain))
        if not self._merges and self._plain.issuperset(keys):
            self._above = self._reader.values(keys[-1]) if keys else self._above
            return keys
        return [
            self._case(key, row, number) for number, (key, row) in enumerate(zip(keys, rows, strict=True), first_number)
        ]

    def _says_all(self, key: Any) -> bool:
        values = self._reader.values(key)
        has_ditto = any(is_ditto(text_to_read(value).strip()) for value in values)
        return not (has_ditto or self._may_be_no_data(values) or key in self._headings)

    def _case(self, key: Any, row: Row, number: int) -> Any:
        values, remark = list(self._reader.values(key)), None
        for place, (role, above) in enumerate(zip(self._reader.roles, self._above, strict=True)):
            text = text_to_read(values[place]).strip()
            if number <= self._merged_until[place] and not text:
                values[place] = above
            elif is_ditto(text):
                values[place] = above
                if role in JOINED_ROLES and remark is not NOTHING_ABOVE:
                    remark = NOTHING_ABOVE if is_blank(text_to_read(above)) and role not in GRADE_ROLES else REPEATS
            if self._merges:
                self._merged_until[place] = self._merges.get((number, place), self._merged_until[place])
        self._above = tuple(values)
        if self._may_be_no_data(values):
            texts = [cell_at(row, column) for column in self._kept]
            remark = _NUMBERING if is_numbering(texts) else _TOTALS if is_totals(texts) else remark
        if remark is not NOTHING_ABOVE:
            key = self._above if len(values) > 1 else values[0]
        remark = _HEADING_AGAIN if key in self._headings else remark
        return Case(key, remark) if remark else key

    @staticmethod
    def _may_be_no_data(values: Sequence[Any]) -> bool:
        texts = [text for value in values if (text := text_to_read(value).strip())]
        return bool(texts) and (all(map(_NUMBER.fullmatch, texts)) or is_totals(texts))

    @staticmethod
    def remark(key: Any) -> Message | None:
        return key.remark if isinstance(key, Case) else None

    def is_no_data(self, key: Any) -> bool:
        return self.remark(key) not in (None, REPEATS)

    def question(self, key: Any) -> Question | None:
        return self._reader.question(key.key if isinstance(key, Case) else key)


def questions_in(sheet: Sheet, layout: Layout, options: Options) -> Iterator[tuple[Question, int, int]]:
    """What a sheet's rows ask, with the first row that asks it and how many do. A long sheet may repeat one."""
    for reader in (SetRows(sheet, layout, chosen, options) for chosen in layout.sets if chosen.inputs):
        rows = (row + [""] * layout.width for row in islice(sheet.rows(), layout.first_row, None))
        number = layout.first_row + 1
        while block := list(islice(rows, _BLOCK_ROWS)):
            keys = reader.keys(block, number)
            first_row = {key: row for row, key in reversed(list(enumerate(keys, number)))}
            number += len(block)
            for key, count in Counter(keys).items():
                if (asked := reader.question(key)) and not asked.error:
                    yield asked, first_row[key], count
