"""What the sheet and the drawing page say of one mark."""

from typing import NamedTuple

from ..annotation.hits import Hit
from ..limits.zone import EVIDENCE
from ..marks.protocol import Answer, AnyKind, Mark, SheetEntry


class Row(NamedTuple):
    status: str
    entries: list[SheetEntry]  # one, or one for each reading
    remarks: list[str]  # on how it was read

    @property
    def contradicts_class(self) -> bool:
        return any(warning.code == "stated_limits" for entry in self.entries for warning in entry.warnings)


def _entry(kind: AnyKind, answer: Answer, lang: str) -> SheetEntry:
    return kind.entry(answer, lang) if answer.status == "ok" else SheetEntry(changes=[kind.note(answer, lang)])


def row_of(mark: Mark, lang: str) -> Row:
    remarks = [remark.text(lang) for remark in mark.remarks] if isinstance(mark, Hit) else []
    if mark.status not in ("ok", "ambiguous"):
        note = mark.note(lang) if mark.status == "check" else mark.mark_kind.note(mark.answer, lang)
        return Row(mark.status, [SheetEntry(changes=[note])], remarks)
    kind = mark.mark_kind
    answer = kind.needing_no_choice(mark.answer)
    answers = [rival.answer for rival in kind.rivals(answer)] or [answer]
    return Row(answer.status, [_entry(kind, each, lang) for each in answers], remarks)


def evidence_lines(entry: SheetEntry, lang: str) -> list[str]:
    """A line for each level, which names its values only if there are several levels."""
    levels: dict[str, list[str]] = {}
    for what, level in entry.evidence:
        levels.setdefault(level, []).extend(filter(None, [what]))
    return [
        ": ".join(filter(None, (", ".join(named) * (len(levels) > 1), EVIDENCE[level].text(lang))))
        for level, named in levels.items()
    ]
