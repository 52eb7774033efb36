"""Which cells of the old tables a part list uses."""

import os
from collections import Counter
from dataclasses import fields
from itertools import islice
from pathlib import Path

from ..batch.plan import Job, plan_sheets
from ..batch.rows import MAX_REMEMBERED, RowReader
from ..files.opening import open_book
from ..limits.zone import Zone
from ..marks.fit.result import Part


def _cell_of(part: Part) -> Zone:
    return Zone(*(getattr(part, field.name) for field in fields(Zone)))


def cells_used(source: str | os.PathLike[str], job: Job) -> Counter[Zone]:
    """Rows for each cell. An ambiguous row counts for every reading."""
    used: Counter[Zone] = Counter()
    with open_book(Path(source), job.reading) as book:
        for sheet, layout in plan_sheets(book, job):
            reader = RowReader(layout, job.options)
            keys = (reader.key(row + [""] * layout.width) for row in islice(sheet.rows(), layout.first_row, None))
            while counts := Counter(islice(keys, 10 * MAX_REMEMBERED)):
                for key, rows in counts.items():
                    result = reader.result(key)
                    readings = (result.readings or (result,)) if result else ()
                    parts = (part for reading in readings for part in reading.parts if part.system != "iso")
                    for cell in dict.fromkeys(map(_cell_of, parts)):
                        used[cell] += rows
    return used
