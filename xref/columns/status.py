"""Whether a row's text can be answered."""

from collections.abc import Iterable

from ..conversion import MAX_CALLOUT_LENGTH, Marks, read_marks
from ..marks.protocol import Mark
from ..options import Options

_WORST_FIRST = ("error", "ambiguous", "manual", "ok", "empty")


def worst(statuses: Iterable[str]) -> str:
    return min(statuses, key=_WORST_FIRST.index)


def row_marks(read: Marks) -> list[Mark]:
    """The marks that a row's columns describe. A finish beside a size only goes into the note."""
    sizes = [mark for mark in read.marks if mark.mark_kind.is_size]
    sizes = [mark for mark in sizes if mark.mark_kind.is_toleranced(mark.answer)] or sizes
    has_unread_number = any(char.isdigit() for piece in read.ignored for char in piece)
    return sizes if sizes or has_unread_number else list(read.marks)


def status_of(text: str, options: Options) -> str:
    marks = row_marks(read_marks(text, options)) if len(text) <= MAX_CALLOUT_LENGTH else []
    if not marks or any(mark.mark_kind.is_vague(mark.answer) for mark in marks):
        return "error"
    return worst(mark.status for mark in marks) if any(m.mark_kind.is_toleranced(m.answer) for m in marks) else "empty"
