"""The cells that one row gains, from what it asks."""

from ..columns.joining import Question
from ..columns.rows import NOTHING_ABOVE, REPEATS
from ..messages import Message
from .settling import Settling
from .verdict import NO_CALLOUT, Judged, Verdict, as_decided, bare_cells, judge, refused, with_note


def answer_row(asked: Question | None, remark: Message | None, in_names: bool, lang: str, settling: Settling) -> Judged:
    if asked is None:
        return NO_CALLOUT
    if remark is NOTHING_ABOVE:
        return Verdict("error", callout=asked.text[:60]), bare_cells("error", remark.text(lang))
    if asked.error and (decision := settling.decision(asked.text)):
        verdict, cells = as_decided(asked.text, decision, asked.options, lang, settling)
    elif asked.error:
        verdict, cells = refused(asked.text, asked.error, lang)
    else:
        verdict, cells = judge(asked.text, asked.options, lang, settling, in_names and not remark)
    if asked.warnings and verdict.status == "ok":
        verdict = verdict._replace(warned=True)
        cells = with_note(cells, *(warning.text(lang) for warning in asked.warnings))
    if verdict.status == "error" and remark and remark is not REPEATS and not asked.error:
        return Verdict("empty"), bare_cells("empty", remark.text(lang))
    return verdict, with_note(cells, remark.text(lang)) if remark is REPEATS else cells
