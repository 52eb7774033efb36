"""Which cells of the old tables a part list uses."""

import os
from collections import Counter
from collections.abc import Iterator
from dataclasses import fields
from itertools import islice
from operator import attrgetter
from pathlib import Path

from ..batch.joining import Question
from ..batch.layout import Layout
from ..batch.plan import Job, plan_sheets
from ..batch.results import SetResults
from ..batch.verdict import MAX_REMEMBERED
from ..conversion import MAX_TEXT_LENGTH, read_marks
from ..files.book import Sheet
from ..files.opening import open_book
from ..limits.zone import STATED, Zone
from ..marks.fit.result import Part, Result


def _cell_of(part: Part) -> Zone:
    return Zone(*(getattr(part, field.name) for field in fields(Zone)))


def _cells_for(asked: Question) -> dict[Zone, None]:
    marks = read_marks(asked.text[:MAX_TEXT_LENGTH], asked.options).marks
    results = [mark.answer for mark in marks if isinstance(mark.answer, Result)]
    parts = (part for result in results for reading in result.readings or (result,) for part in reading.parts)
    return dict.fromkeys(_cell_of(part) for part in parts if part.system != "iso" and part.source != STATED)


def questions_in(sheet: Sheet, layout: Layout, job: Job) -> Iterator[tuple[Question, int, int]]:
    """What a sheet's rows ask, with the first row that asks it and how many do. A long sheet may repeat one."""
    for chosen in filter(attrgetter("inputs"), layout.sets):
        results = SetResults(sheet, layout, chosen, job, lambda cells: None)
        rows = (row + [""] * layout.width for row in islice(sheet.rows(), layout.first_row, None))
        number = layout.first_row + 1
        while block := list(islice(rows, MAX_REMEMBERED)):
            keys, _ = results.keys_and_cells(block, number)
            first_row = {key: row for row, key in reversed(list(enumerate(keys, number)))}
            number += len(block)
            for key, count in Counter(keys).items():
                if (asked := results.question(key)) and not asked.error:
                    yield asked, first_row[key], count
            results.forget()


def cells_used(source: str | os.PathLike[str], job: Job) -> Counter[Zone]:
    """Rows for each cell. An ambiguous row counts for every reading."""
    used: Counter[Zone] = Counter()
    with open_book(Path(source), job.reading) as book:
        for sheet, layout in plan_sheets(book, job):
            for asked, _, count in questions_in(sheet, layout, job):
                used.update(dict.fromkeys(_cells_for(asked), count))
    return used
