"""One set of results for a sheet's rows, each distinct callout worked out once."""

import re
from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from ..columns.joining import Question
from ..columns.layout import ColumnSet, Layout
from ..columns.rows import NOTHING_ABOVE, REPEATS, SetRows
from ..columns.survey import DIAMETER_SIGN
from ..conversion import MAX_CALLOUT_LENGTH
from ..formats.book import Row, Sheet
from ..marks.protocol import Cells
from ..marks.reader import marks_in
from ..messages import LANGUAGES, translator
from .earlier import has_changed, is_manual, stored_cells, stored_places, stored_values
from .plan import Job
from .settling import Settling, key_of
from .stored_notes import DECISION, field_in, preferences_in, typed_text
from .verdict import Verdict, as_decided, bare_cells, judge, refused, with_note

_SIZE_AND_LETTERS = re.compile(r"(?<![\w.-])\d+ ?[A-ZА-Я][^\W\d]{0,2}\d?(?![\w-])")
_NO_CALLOUT = Verdict("empty"), bare_cells("empty")
_TYPED_SIZE = re.compile(r"[Øø⌀φ]?\s?(\d+(?:[.,]\d+)?) ?[A-Za-z]")


def _moved(iso: str, lang: str = "en") -> str:
    _ = translator(lang)
    return _("This row repeated {iso}, but the cell above now gives another answer. Type the callout.", iso=iso)


def _earlier_repeat(stored: Cells) -> str | None:
    """The answer that a ditto row had, which holds only while the rows keep their order."""
    if any(REPEATS.text(lang) in (stored.note or "") for lang in LANGUAGES):
        return stored.iso
    return field_in(stored.note, _moved("{iso}"))


def _manual(stored: Cells, fresh: Cells) -> Verdict:
    typed = _TYPED_SIZE.match((stored.iso or "").strip())
    if typed and fresh.size_mm is not None and Decimal(typed[1].replace(",", ".")) != fresh.size_mm:
        return Verdict("manual", callout=(stored.iso or "")[:60])
    return Verdict("manual")


def _is_only_a_name(asked: Question) -> bool:
    """Болт М10 has no callout to mend, but Втулка Ø4O АЗ and Втулка 25АЗ have."""
    if len(asked.text) > MAX_CALLOUT_LENGTH or DIAMETER_SIGN.search(asked.text) or _SIZE_AND_LETTERS.search(asked.text):
        return False
    return not marks_in(asked.text, asked.options)[0]


class Rerun(NamedTuple):
    """The key of a row that has an earlier run's cells."""

    key: Any
    stored: tuple[Any, ...]


class SetResults(dict[Any, Any]):
    """A memo from a row's key to its rendered cells. A key is the set's cells, or else a Case."""

    def __init__(
        self, sheet: Sheet, layout: Layout, chosen: ColumnSet, job: Job, render: Callable[[Cells], Any]
    ) -> None:
        self.chosen, self._job, self._render = chosen, job, render
        self._rows = SetRows(sheet, layout, chosen, job.options)
        self.verdicts: dict[Any, Verdict] = {}
        self.needing_person: set[Any] = set()
        self.changed: set[Any] = set()
        self.characters = 0  # of the texts remembered
        places = stored_places(layout, chosen.number)
        self._stored_at = places if any(place is not None for place in places) else None

    def forget(self) -> None:
        for memo in (self, self.verdicts, self.needing_person, self.changed):
            memo.clear()
        self.characters = 0

    def keys_and_cells(self, rows: Sequence[Row], first_number: int) -> tuple[list[Any], list[Any]]:
        keys = self._rows.keys(rows, first_number)
        if self._stored_at:
            keys = [Rerun(key, stored_values(row, self._stored_at)) for key, row in zip(keys, rows, strict=True)]
        return keys, list(map(self.__getitem__, keys))

    def question(self, key: Any) -> Question | None:
        return self._rows.question(key.key if isinstance(key, Rerun) else key)

    def judged(self, key: Any, lang: str | None = None) -> tuple[Verdict, Cells]:
        """The result that the row's cells give, with what an earlier run's note says of them."""
        lang = lang or self._job.lang
        verdict, cells = self._work_out(key, lang, self._job.settling)
        if not isinstance(key, Rerun):
            return verdict, cells
        stored = stored_cells(key.stored)
        if verdict.needs_person and (asked := self.question(key)):
            decision = field_in(stored.note, DECISION)
            if decision and not self._job.settling.decision(asked.text):
                settling = Settling(self._job.settling.prefer, {key_of(asked.text): decision})
            else:
                settling = Settling(preferences_in(stored.note), self._job.settling.decisions)
            if decision or settling.prefer:
                again = self._work_out(key, lang, settling)
                # An ambiguous row shows its size, and a decision for another size was made for another callout.
                size = again[1].size_mm
                is_stale = verdict.status == "ambiguous" and decision and size and f"{size:f}" not in (cells.note or "")
                if not again[0].needs_person and not is_stale:
                    verdict, cells = again
        if (
            self._rows.remark(key.key) in (REPEATS, NOTHING_ABOVE)
            and (earlier := _earlier_repeat(stored))
            and earlier != cells.iso
        ):
            note = _moved(earlier, lang)
            return Verdict("error", callout=earlier[:60]), bare_cells("error", note)
        return verdict, cells

    def _work_out(self, key: Any, lang: str, settling: Settling) -> tuple[Verdict, Cells]:
        remark = self._rows.remark(key.key if isinstance(key, Rerun) else key)
        if (asked := self.question(key)) is None:
            return _NO_CALLOUT
        if remark is NOTHING_ABOVE:
            return Verdict("error", callout=asked.text[:60]), bare_cells("error", remark.text(lang))
        if asked.error and (decision := settling.decision(asked.text)):
            verdict, cells = as_decided(asked.text, decision, asked.options, lang, settling)
        elif asked.error:
            verdict, cells = refused(asked.text, asked.error, lang)
        else:
            verdict, cells = judge(asked.text, asked.options, lang, settling)
        if asked.warnings and verdict.status == "ok":
            verdict = verdict._replace(warned=True)
            cells = with_note(cells, *(warning.text(lang) for warning in asked.warnings))
        if verdict.status == "error" and remark and remark is not REPEATS:
            return Verdict("empty"), bare_cells("empty", remark.text(lang))
        if verdict.status == "error" and self.chosen.in_names and not asked.error and _is_only_a_name(asked):
            return _NO_CALLOUT
        return verdict, with_note(cells, remark.text(lang)) if remark is REPEATS else cells

    def __missing__(self, key: Any) -> Any:
        verdict, cells = self.judged(key)
        if isinstance(key, Rerun) and key.stored is not None:
            stored = stored_cells(key.stored)
            if is_manual(stored, cells):
                verdict, cells = _manual(stored, cells), stored._replace(status="manual")
            else:
                if has_changed(stored, cells):
                    self.changed.add(key)
                if (
                    stored.note
                    and stored.note != cells.note
                    and (stored.status == "ok" or not has_changed(stored, cells))
                ):
                    typed = typed_text(stored.note, (self.judged(key, lang)[1].note for lang in LANGUAGES))
                    cells = with_note(cells, typed) if typed else cells
        if verdict.needs_person:
            self.needing_person.add(key)
        self.characters += len(key if isinstance(key, str) else str(key))
        self.verdicts[key] = verdict
        rendered = self[key] = self._render(cells)
        return rendered
