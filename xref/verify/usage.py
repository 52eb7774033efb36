"""Which cells of the old tables a part list uses."""

import os
from collections import Counter
from dataclasses import fields
from pathlib import Path

from ..batch.plan import Job, plan_sheets
from ..columns.joining import Question
from ..columns.rows import questions_in
from ..conversion import MAX_TEXT_LENGTH, read_marks
from ..formats.known import open_book
from ..limits.zone import STATED, Zone
from ..marks.fit.result import Part, Result


def _cell_of(part: Part) -> Zone:
    return Zone(*(getattr(part, field.name) for field in fields(Zone)))


def _cells_for(asked: Question) -> dict[Zone, None]:
    marks = read_marks(asked.text[:MAX_TEXT_LENGTH], asked.options).marks
    results = [mark.answer for mark in marks if isinstance(mark.answer, Result)]
    parts = (part for result in results for reading in result.readings or (result,) for part in reading.parts)
    return dict.fromkeys(_cell_of(part) for part in parts if part.system != "iso" and part.source != STATED)


def cells_used(source: str | os.PathLike[str], job: Job) -> Counter[Zone]:
    """Rows for each cell. An ambiguous row counts for every reading."""
    used: Counter[Zone] = Counter()
    with open_book(Path(source), job.reading) as book:
        for sheet, layout in plan_sheets(book, job):
            for asked, _, count in questions_in(sheet, layout, job.options):
                used.update(dict.fromkeys(_cells_for(asked), count))
    return used
