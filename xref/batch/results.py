"""One set of results for a sheet's rows, each distinct callout worked out once."""

import re
from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from ..conversion import MAX_CALLOUT_LENGTH
from ..files.book import Row, Sheet, text_to_read
from ..marks.protocol import Cells
from ..marks.reader import marks_in
from ..messages import LANGUAGES, Message, term, translator
from ..reading.list_words import is_ditto
from .earlier import has_changed, is_manual, stored_cells, stored_places, stored_values
from .headings import is_numbering, is_totals
from .joining import Question, RowReader, is_blank
from .layout import GRADE_ROLES, JOINED_ROLES, ColumnSet, Layout, cell_at
from .plan import Job
from .settling import Settling, key_of
from .stored_notes import DECISION, field_in, preferences_in, typed_text
from .survey import DIAMETER_SIGN
from .verdict import Verdict, as_decided, bare_cells, judge, refused, with_note

_NUMBER = re.compile(r"[\d\s.,]+")
_SIZE_AND_LETTERS = re.compile(r"(?<![\w.-])\d+ ?[A-ZА-Я][^\W\d]{0,2}\d?(?![\w-])")
_NO_CALLOUT = Verdict("empty"), bare_cells("empty")
_HEADING_AGAIN = term("The heading again.")
_NUMBERING, _TOTALS = term("The numbers of the columns."), term("A row of totals.")
_REPEATS = term("Repeats the cell above.")
_NOTHING_ABOVE = term("This repeats the cell above, but that is blank. Type the callout.")
_TYPED_SIZE = re.compile(r"[Øø⌀φ]?\s?(\d+(?:[.,]\d+)?) ?[A-Za-z]")


def _moved(iso: str, lang: str = "en") -> str:
    _ = translator(lang)
    return _("This row repeated {iso}, but the cell above now gives another answer. Type the callout.", iso=iso)


def _earlier_repeat(stored: Cells) -> str | None:
    """The answer that a ditto row had, which holds only while the rows keep their order."""
    if any(_REPEATS.text(lang) in (stored.note or "") for lang in LANGUAGES):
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


class Case(NamedTuple):
    """A row whose own callout cells do not say everything."""

    key: Any
    remark: Message | None = None
    stored: tuple[Any, ...] | None = None  # an earlier run's cells


class SetResults(dict[Any, Any]):
    """A memo from a row's key to its rendered cells. A key is the set's cells, or else a Case."""

    def __init__(
        self, sheet: Sheet, layout: Layout, chosen: ColumnSet, job: Job, render: Callable[[Cells], Any]
    ) -> None:
        self.chosen, self._job, self._render = chosen, job, render
        self._reader, self._kept = RowReader(chosen, job.options), layout.kept
        self.verdicts: dict[Any, Verdict] = {}
        self.needing_person: set[Any] = set()
        self.changed: set[Any] = set()
        self.characters = 0  # of the texts remembered
        self._depends_on_row: set[Any] = set()  # ditto marks, and what may be totals or numbering
        self._headings = [
            self._reader.key(row + [""] * layout.width) for row in (layout.headings, layout.subheadings) if row
        ]
        places = stored_places(layout, chosen.number)
        self._stored_at = places if any(place is not None for place in places) else None
        self._above: tuple[Any, ...] = ("",) * len(chosen.inputs)
        columns = list(chosen.inputs.values())
        first_row = layout.first_row + bool(layout.subheadings)
        # The row number at which each merge ends, by its first row's number and its place in the key.
        self._merges = {
            (merge.rows.start + 1, columns.index(merge.columns.start)): merge.rows.stop
            for merge in sheet.merges()
            if merge.columns.start in columns and len(merge.rows) > 1 and merge.rows.start >= first_row
        }
        self._merged_until = [0] * len(columns)

    def forget(self) -> None:
        for memo in (self, self.verdicts, self.needing_person, self.changed, self._depends_on_row):
            memo.clear()
        self.characters = 0

    def keys_and_cells(self, rows: Sequence[Row], first_number: int) -> tuple[list[Any], list[Any]]:
        """In the usual block the loops run in C, and only a new callout reaches Python."""
        keys = list(map(self._reader.key, rows))
        if not (self._merges or self._stored_at):
            rendered = list(map(self.__getitem__, keys))
            if not self._depends_on_row or self._depends_on_row.isdisjoint(keys):
                self._above = self._reader.values(keys[-1]) if keys else self._above
                return keys, rendered
        keys = [
            self._case(key, row, number) for number, (key, row) in enumerate(zip(keys, rows, strict=True), first_number)
        ]
        return keys, list(map(self.__getitem__, keys))

    def _case(self, key: Any, row: Row, number: int) -> Case:
        values, remark = list(self._reader.values(key)), None
        for place, (role, above) in enumerate(zip(self._reader.roles, self._above, strict=True)):
            text = text_to_read(values[place]).strip()
            if number <= self._merged_until[place] and not text:
                values[place] = above
            elif is_ditto(text):
                values[place] = above
                if role in JOINED_ROLES and remark is not _NOTHING_ABOVE:
                    remark = _NOTHING_ABOVE if is_blank(text_to_read(above)) and role not in GRADE_ROLES else _REPEATS
            if self._merges:
                self._merged_until[place] = self._merges.get((number, place), self._merged_until[place])
        self._above = tuple(values)
        if self._may_be_no_data(values):
            texts = [cell_at(row, column) for column in self._kept]
            remark = _NUMBERING if is_numbering(texts) else _TOTALS if is_totals(texts) else remark
        if remark is not _NOTHING_ABOVE:
            key = self._above if len(values) > 1 else values[0]
        return Case(key, remark, stored_values(row, self._stored_at) if self._stored_at else None)

    @staticmethod
    def _may_be_no_data(values: Sequence[Any]) -> bool:
        texts = [text for value in values if (text := text_to_read(value).strip())]
        return bool(texts) and (all(map(_NUMBER.fullmatch, texts)) or is_totals(texts))

    def question(self, key: Any) -> Question | None:
        return self._reader.question(key.key if isinstance(key, Case) else key)

    def judged(self, key: Any, lang: str | None = None) -> tuple[Verdict, Cells]:
        """The result that the row's cells give, with what an earlier run's note says of them."""
        lang = lang or self._job.lang
        verdict, cells = self._work_out(key, lang, self._job.settling)
        if not isinstance(key, Case) or key.stored is None:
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
        if key.remark in (_REPEATS, _NOTHING_ABOVE) and (earlier := _earlier_repeat(stored)) and earlier != cells.iso:
            note = _moved(earlier, lang)
            return Verdict("error", callout=earlier[:60]), bare_cells("error", note)
        return verdict, cells

    def _work_out(self, key: Any, lang: str, settling: Settling) -> tuple[Verdict, Cells]:
        remark = None
        if isinstance(key, Case):
            key, remark = key.key, key.remark
        if (asked := self._reader.question(key)) is None:
            return _NO_CALLOUT
        if remark is _NOTHING_ABOVE:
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
        if verdict.status == "error":
            if key in self._headings:
                remark = _HEADING_AGAIN
            if remark and remark is not _REPEATS:
                return Verdict("empty"), bare_cells("empty", remark.text(lang))
            if self.chosen.in_names and not asked.error and _is_only_a_name(asked):
                return _NO_CALLOUT
        return verdict, with_note(cells, remark.text(lang)) if remark is _REPEATS else cells

    def __missing__(self, key: Any) -> Any:
        verdict, cells = self.judged(key)
        if isinstance(key, Case):
            if key.stored is not None:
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
        elif verdict.status != "ok" or isinstance(key, tuple):
            values = self._reader.values(key)
            if any(is_ditto(text_to_read(value).strip()) for value in values) or (
                verdict.status == "error" and self._may_be_no_data(values)
            ):
                self._depends_on_row.add(key)
        if verdict.needs_person:
            self.needing_person.add(key)
        self.characters += len(key if isinstance(key, str) else str(key))
        self.verdicts[key] = verdict
        rendered = self[key] = self._render(cells)
        return rendered
