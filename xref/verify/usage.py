"""Which cells of the old tables a part list uses."""

import os
from collections import Counter
from dataclasses import fields
from itertools import islice
from pathlib import Path

from ..batch.plan import Job, plan_sheets
from ..batch.rows import Question, RowReader
from ..batch.verdict import MAX_REMEMBERED
from ..conversion import MAX_TEXT_LENGTH, read_marks
from ..files.opening import open_book
from ..limits.zone import STATED, Zone
from ..marks.fit.result import Part, Result


def _cell_of(part: Part) -> Zone:
    return Zone(*(getattr(part, field.name) for field in fields(Zone)))


def _cells_for(asked: Question | None) -> dict[Zone, None]:
    marks = read_marks(asked.text[:MAX_TEXT_LENGTH], asked.options).marks if asked and not asked.error else ()
    results = [mark.answer for mark in marks if isinstance(mark.answer, Result)]
    parts = (part for result in results for reading in result.readings or (result,) for part in reading.parts)
    return dict.fromkeys(_cell_of(part) for part in parts if part.system != "iso" and part.source != STATED)


def cells_used(source: str | os.PathLike[str], job: Job) -> Counter[Zone]:
    """Rows for each cell. An ambiguous row counts for every reading."""
    used: Counter[Zone] = Counter()
    with open_book(Path(source), job.reading) as book:
        for sheet, layout in plan_sheets(book, job):
            reader = RowReader(layout, job.options)
            keys = (reader.key(row + [""] * layout.width) for row in islice(sheet.rows(), layout.first_row, None))
            while counts := Counter(islice(keys, 10 * MAX_REMEMBERED)):
                for key, rows in counts.items():
                    for cell in _cells_for(reader.question(key)):
                        used[cell] += rows
    return used
