"""The twelve cells that a row gains."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from ..columns.status import row_marks, worst
from ..conversion import MAX_CALLOUT_LENGTH, Marks, answer, answered
from ..errors import XrefError
from ..formats.values import inert
from ..limits.zone import FEATURES, SYSTEMS, weakest
from ..marks.protocol import AnyKind, CellKey, Cells, Mark, cell_key
from ..marks.reader import marks_in
from ..messages import translator
from ..options import Options
from ..present.blocks import error_lines, ignored_text
from ..reading.tokens import choice_named
from .settling import NO_SETTLING, Settling, says_no_callout
from .spoiled import has_spoiled_callout

MAX_REMEMBERED = 30_000


class Verdict(NamedTuple):
    """What the summary counts of a row."""

    status: str
    evidence: str | None = None  # of old limits
    warned: bool = False
    callout: str = ""  # where it needs a person
    alert: str | None = None
    lacks_size: bool = False
    settled_by: str | None = None  # `prefer` or `decision`
    stated_cells: tuple[CellKey, ...] = ()

    @property
    def needs_person(self) -> bool:
        return self.status in ("ambiguous", "error")


Judged = tuple[Verdict, Cells]


def bare_cells(status: str, note: str | None = None) -> Cells:
    return Cells(status, note=note and inert(note))


NO_CALLOUT = Verdict("empty"), bare_cells("empty")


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
    each = [mark.mark_kind.cells(mark.answer, lang) for mark in marks]
    status = worst(cells.status for cells in each)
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


def with_note(cells: Cells, *notes: str) -> Cells:
    return Cells(*cells[:-1], inert(" ".join((cells.note, *notes) if cells.note else notes)) or None)


def _of_marks(marks: Sequence[Mark], lang: str, settling: Settling) -> Judged | None:
    """None if the marks cannot stand for a row."""
    if not marks or any(mark.mark_kind.is_vague(mark.answer) for mark in marks):
        return None
    if not any(mark.mark_kind.is_toleranced(mark.answer) for mark in marks):
        return Verdict("empty"), bare_cells("empty", " ".join(mark.note(lang) for mark in marks))
    used: dict[str, None] = {}
    stated: tuple[CellKey, ...] = ()
    for mark in marks:  # before any preference, which is no evidence
        for cell in mark.mark_kind.stated_cells(mark.answer):
            stated += (cell_key(cell),)
    if settling.prefer:
        chosen = [settling.preferred(mark.mark_kind, mark.answer) for mark in marks]
        marks = [replace(mark, answer=answer) for mark, (answer, _) in zip(marks, chosen, strict=True)]
        used = dict.fromkeys(word for _, words in chosen for word in words)
    cells = marks[0].mark_kind.cells(marks[0].answer, lang) if len(marks) == 1 else _cells_of_several(marks, lang)
    if used:
        words = ", ".join((FEATURES | SYSTEMS)[word].text(lang) for word in used)
        cells = with_note(cells, translator(lang)("Ambiguous; settled because you prefer: {words}.", words=words))
    if cells.status != "ok":
        return Verdict(cells.status, stated_cells=stated), cells
    warned, alert = False, None
    for mark in marks:
        warned, alert = warned or bool(mark.answer.warnings), alert or mark.mark_kind.alert(mark.answer)
    evidence = None if cells.system == "iso" else cells.evidence
    return Verdict("ok", evidence, warned, "", alert, False, "prefer" if used else None, stated), cells


@lru_cache(maxsize=MAX_REMEMBERED)
def _of_query(kind: AnyKind, query: Hashable, options: Options, lang: str, settling: Settling) -> Judged | None:
    """Names differ far more often than the callouts in them."""
    return _of_marks([Mark(0, 0, "", kind, kind.answer(query, "", options))], lang, settling)


def _of_any_marks(read: Marks, lang: str, settling: Settling) -> Judged | None:
    marks = row_marks(read)
    judged = _of_marks(marks, lang, settling)
    others = (f"{mark.text}: {mark.note(lang)}" for mark in read.marks if mark not in marks)
    return judged and (judged[0], with_note(judged[1], *others))


def _as_written(text: str, options: Options, lang: str, settling: Settling, is_name: bool = False) -> Judged:
    placed, others = marks_in(text, options) if len(text) <= MAX_CALLOUT_LENGTH else ([], ())
    if is_name and not placed and len(text) <= MAX_CALLOUT_LENGTH and not has_spoiled_callout(text):
        return NO_CALLOUT
    if len(placed) == 1 and (found := placed[0].found).kind.is_size:
        judged = _of_query(found.kind, found.query, options, lang, settling)
    else:
        judged = _of_any_marks(answered(text, placed, others, options), lang, settling) if placed else None
    if judged is None:
        error = answer(text, options).error
        assert error is not None
        return refused(text, error, lang)
    verdict, cells = judged
    if others or cells.note:
        cells = with_note(cells, ignored_text(others, lang)) if others else with_note(cells)
    return (verdict if cells.status == "ok" else verdict._replace(callout=_shortened(text))), cells


def as_decided(text: str, decision: str, options: Options, lang: str, settling: Settling) -> Judged:
    """A decision is the callout written again, a word for its feature or system, or that it is none."""
    if says_no_callout(decision):
        verdict, cells = Verdict("empty"), bare_cells("empty")
    elif feature := choice_named(decision, FEATURES):
        verdict, cells = _as_written(text, options._replace(feature=feature), lang, settling)
    elif system := choice_named(decision, SYSTEMS):
        verdict, cells = _as_written(text, options._replace(system=system), lang, settling)
    else:
        verdict, cells = _as_written(decision, options._replace(feature=None, system=None), lang, NO_SETTLING)
        if verdict.status == "ambiguous":
            verdict, cells = _as_written(decision, options, lang, settling)
    cells = with_note(cells, translator(lang)("Your decision: {decision}.", decision=decision))
    if verdict.needs_person:
        return verdict._replace(callout=_shortened(text)), cells
    return verdict._replace(settled_by="decision", stated_cells=()), cells


def judge(text: str, options: Options, lang: str, settling: Settling = NO_SETTLING, is_name: bool = False) -> Judged:
    decision = settling.decision(text)
    if decision is None:
        return _as_written(text, options, lang, settling, is_name)
    if options.feature or options.system:
        # The decision was made for rows that say no more than the callout. This row's own word outranks it.
        alone = _as_written(text, options._replace(feature=None, system=None), lang, NO_SETTLING)
        here = _as_written(text, options, lang, NO_SETTLING)
        if alone[0].needs_person and not here[0].needs_person:
            return here
    return as_decided(text, decision, options, lang, settling)
