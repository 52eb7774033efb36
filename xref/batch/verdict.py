"""The twelve cells that a row gains."""

from collections.abc import Hashable, Sequence
from functools import lru_cache
from typing import NamedTuple

from ..conversion import MAX_CALLOUT_LENGTH, answer, read_marks
from ..errors import XrefError
from ..files.writers import inert
from ..limits.zone import weakest
from ..marks.protocol import AnyKind, Cells, Mark
from ..marks.reader import marks_in
from ..options import Options
from ..present.blocks import error_lines, ignored_text
from .settling import NO_SETTLING, Settling

COLUMNS = {f"xref_{name}": "NUMERIC" if name.endswith(("_mm", "_um")) else "TEXT" for name in Cells._fields}
MAX_REMEMBERED = 30_000
_WORST_FIRST = ("error", "ambiguous", "ok")


class Verdict(NamedTuple):
    """What the summary counts of a row."""

    status: str
    evidence: str | None = None  # of old limits
    warned: bool = False
    callout: str = ""  # where it needs a person
    alert: str | None = None
    lacks_size: bool = False
    settled_by: str | None = None  # `prefer` or `decision`

    @property
    def needs_person(self) -> bool:
        return self.status in ("ambiguous", "error")


def bare_cells(status: str, note: str | None = None) -> Cells:
    return Cells(status, note=note and inert(note))


def _shortened(text: str) -> str:
    return " ".join(text[:60].split())


def refused(text: str, error: XrefError, lang: str) -> tuple[Verdict, Cells]:
    note = " ".join(line.text for line in error_lines(error, lang))
    return Verdict("error", callout=_shortened(text), lacks_size=error.code == "missing_size"), bare_cells(
        "error", note
    )


def _shared(values: Sequence[str | None]) -> str | None:
    return "; ".join(filter(None, values)) if all(values) else None


def _cells_of_several(marks: Sequence[Mark], lang: str) -> Cells:
    """One row cannot hold the limits of several marks, so the note has them."""
    each = [mark.rules.cells(mark.answer, lang) for mark in marks]
    status = next(status for status in _WORST_FIRST if any(cells.status == status for cells in each))
    note = " | ".join(f"{mark.text}: {mark.note(lang)}" for mark in marks)
    if status != "ok":
        return Cells(status, note=note)
    evidence = [cells.evidence for cells in each if cells.evidence]
    systems = {cells.system for cells in each} - {None}
    return Cells(
        status,
        "; ".join(cells.iso or "?" for cells in each),
        systems.pop() if len(systems) == 1 else None,
        iso_inside=_shared([cells.iso_inside for cells in each]),
        max_shift_um=max((cells.max_shift_um for cells in each if cells.max_shift_um is not None), default=None),
        evidence=weakest(*evidence) if evidence else None,
        note=note,
    )


def _verdict(marks: Sequence[Mark], cells: Cells) -> Verdict:
    if cells.status != "ok":
        return Verdict(cells.status)
    warned, alert = False, None
    for mark in marks:
        warned, alert = warned or bool(mark.answer.warnings), alert or mark.rules.alert(mark.answer)
    return Verdict("ok", None if cells.system == "iso" else cells.evidence, warned, "", alert)


@lru_cache(maxsize=MAX_REMEMBERED)
def _of_one_mark(kind: AnyKind, query: Hashable, options: Options, lang: str) -> tuple[Verdict, Cells] | None:
    """Names differ far more often than the callouts in them. None if the mark cannot stand for a row."""
    found = kind.answer(query, "", options)
    if kind.is_vague(found):
        return None
    cells = kind.cells(found, lang)
    return _verdict([Mark(0, 0, "", kind, found)], cells), cells


def _of_any_marks(text: str, options: Options, lang: str) -> tuple[Verdict, Cells] | None:
    read = read_marks(text, options)
    marks = [mark for mark in read.marks if mark.rules.is_size]
    if not marks and not any(char.isdigit() for piece in read.ignored for char in piece):
        marks = list(read.marks)
    if not marks or any(mark.rules.is_vague(mark.answer) for mark in marks):
        return None
    cells = marks[0].rules.cells(marks[0].answer, lang) if len(marks) == 1 else _cells_of_several(marks, lang)
    others = [f"{mark.text}: {mark.note(lang)}" for mark in read.marks if mark not in marks]
    return _verdict(marks, cells), with_note(cells, *others)


def with_note(cells: Cells, *notes: str) -> Cells:
    return Cells(*cells[:-1], inert(" ".join((cells.note, *notes) if cells.note else notes)) or None)


def judge(text: str, options: Options, lang: str, settling: Settling = NO_SETTLING) -> tuple[Verdict, Cells]:
    placed, others = marks_in(text, options) if len(text) <= MAX_CALLOUT_LENGTH else ([], ())
    if len(placed) == 1 and (found := placed[0].found).kind.is_size:
        judged = _of_one_mark(found.kind, found.query, options, lang)
    else:
        judged = _of_any_marks(text, options, lang) if placed else None
    if judged is None:
        error = answer(text, options).error
        assert error is not None
        return refused(text, error, lang)
    verdict, cells = judged
    if others or cells.note:
        cells = with_note(cells, ignored_text(others, lang)) if others else with_note(cells)
    return (verdict if cells.status == "ok" else verdict._replace(callout=_shortened(text))), cells
