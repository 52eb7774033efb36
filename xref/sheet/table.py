"""A drawing's marks as a list, with the columns that `batch` gives."""

from collections.abc import Sequence
from pathlib import Path

from ..annotation.hits import Hit
from ..batch.earlier_results import OUR_COLUMNS
from ..batch.result_columns import COLUMNS
from ..batch.verdict import bare_cells, with_note
from ..formats.book import Book, Sheet
from ..formats.known import open_sink
from ..formats.sink import Added

_HEADINGS = ["number", "page", "as_drawn"]


def write_table(hits: Sequence[Hit], target: Path, lang: str) -> None:
    rows = [[number, hit.page, hit.text] for number, hit in enumerate(hits, 1)]
    sheet = Sheet("marks", lambda: iter(rows), lambda: len(rows))
    with open_sink(Book(target, "drawing", [sheet]), target, OUR_COLUMNS) as sink:
        sink.start(sheet, Added(COLUMNS, (), [None] * len(COLUMNS), [], 0, len(_HEADINGS)), [], _HEADINGS)
        for row, hit in zip(rows, hits, strict=True):
            cells = bare_cells("ambiguous", hit.note(lang)) if hit.candidates else hit.mark_kind.cells(hit.answer, lang)
            sink.write([row], [sink.render(with_note(cells, *(remark.text(lang) for remark in hit.remarks)))])
