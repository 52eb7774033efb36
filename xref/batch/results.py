"""One set of results for a sheet's rows: each distinct callout is worked out once, and hand work is carried over."""

import re
from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from ..columns.joining import Question
from ..columns.layout import JOINED_ROLES, ColumnSet, Layout
from ..columns.rows import NOTHING_ABOVE, REPEATS, SetRows
from ..formats.book import Row, Sheet, text_to_read
from ..marks.protocol import Cells
from ..messages import translator
from . import format_1
from .answering import answer_row
from .earlier import has_changed, source_name, stored_places, stored_values
from .plan import Job
from .settling import Settling, key_of
from .state import State, is_manual, read_state, state_cell, status_in, stored_cells, text_fingerprint, typed_text
from .summary import STATUS_WORDS
from .verdict import Verdict, bare_cells, with_note

_TYPED_SIZE = re.compile(r"[Øø⌀φ]?\s?(\d+(?:[.,]\d+)?) ?[A-Za-z]")


class Rerun(NamedTuple):
    """The key of a row that has an earlier run's cells."""

    key: Any
    stored: tuple[Any, ...]


class Outcome(NamedTuple):
    verdict: Verdict
    cells: Cells
    state: str
    has_changed: bool = False


Rendered = tuple[Verdict, bool, Any, Any]  # an Outcome, with its cells and state as the sink takes them


def _manual(stored: Cells, fresh: Cells) -> Verdict:
    typed = _TYPED_SIZE.match((stored.iso or "").strip())
    if typed and fresh.size_mm is not None and Decimal(typed[1].replace(",", ".")) != fresh.size_mm:
        return Verdict("manual", callout=(stored.iso or "")[:60])
    return Verdict("manual")


def hand_result(stored: Cells) -> str:
    """A manual result in one line."""
    limits = " ".join(f"{each}" for each in stored[4:8] if each is not None)
    return " ".join(filter(None, [(stored.iso or "").strip(), limits and f"({limits})"])) or "manual"


class SetResults(dict[Any, Any]):
    """A memo from a row's key to its rendered cells and state."""

    def __init__(
        self, sheet: Sheet, layout: Layout, chosen: ColumnSet, job: Job, render: Callable[[Sequence[Any]], Any]
    ) -> None:
        self.chosen, self._job, self._render = chosen, job, render
        self._rows = SetRows(sheet, layout, chosen, job.options)
        self._roles = [role for role in JOINED_ROLES if role in chosen.inputs]
        self._sources = tuple((role, source_name(layout, chosen.inputs[role])) for role in self._roles)
        written = sorted(chosen.written) or chosen.joined
        self._label = f"[{' + '.join(map(layout.describe, written))}]" if len(layout.sets) > 1 else ""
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

    def keys_of(self, rows: Sequence[Row], first_number: int) -> list[Any]:
        keys = self._rows.keys(rows, first_number)
        if self._stored_at:
            keys = [Rerun(key, stored_values(row, self._stored_at)) for key, row in zip(keys, rows, strict=True)]
        return keys

    def question(self, key: Any) -> Question | None:
        return self._rows.question(key.key if isinstance(key, Rerun) else key)

    def _answered(self, key: Any, settling: Settling) -> tuple[Verdict, Cells, State]:
        asked, remark = self._rows.question(key), self._rows.remark(key)
        verdict, cells = answer_row(asked, remark, self.chosen.in_names, self._job.lang, settling)
        state = State(self._sources, text_fingerprint(self._rows.cells(key), self._roles))
        if asked and verdict.settled_by:
            decision = settling.decision(asked.text) if verdict.settled_by == "decision" else None
            state = state._replace(prefer=",".join(settling.prefer), decision=decision or "")
        return verdict, cells, state._replace(repeated=cells.iso or "") if remark is REPEATS else state

    def _written(self, verdict: Verdict, cells: Cells, state: State) -> Outcome:
        if self._label and cells.status != "empty":
            cells = with_note(cells._replace(note=self._label), *filter(None, [cells.note]))
        return Outcome(verdict, cells, state_cell(state, cells))

    def _settled_as_before(self, key: Any, before: State) -> Settling | None:
        """This run's own decisions and preferences come first."""
        asked, now = self._rows.question(key), self._job.settling
        if not asked or not (before.decision or before.prefer):
            return None
        decision = now.decision(asked.text) or before.decision
        prefer = tuple(dict.fromkeys([*now.prefer, *filter(None, before.prefer.split(","))]))
        return Settling(prefer, {key_of(asked.text): decision} if decision else {})

    def _rerun(self, key: Any, values: tuple[Any, ...]) -> Outcome:
        _ = translator(self._job.lang)
        verdict, cells, state = self._answered(key, self._job.settling)
        stored, before, read = stored_cells(values), read_state(values[-1]), self._rows.cells(key)
        if before is None:
            stored, before = format_1.migrated(stored, cells, " ".join(map(text_to_read, read.values())), state.text)
        is_same_text = before.text == text_fingerprint(read, [role for role, _name in before.sources] or self._roles)
        typed, was = typed_text(stored, before), before.was
        if is_manual(stored, before) and is_same_text:
            kept = stored._replace(status="manual")
            kept = kept if status_in(stored) in ("", *STATUS_WORDS) else with_note(kept, stored.status)
            return Outcome(
                _manual(stored, cells), kept, state_cell(state._replace(note=before.note or "0:", was=was), kept)
            )
        if not is_same_text:
            made = hand_result(stored) if is_manual(stored, before) else before.decision
            was = "; ".join(filter(None, [was, made]))
        elif settling := self._settled_as_before(key, before):
            again = self._answered(key, settling)
            verdict, cells, state = (verdict, cells, state) if again[0].needs_person else again
        if before.repeated and before.repeated != cells.iso and self._rows.remark(key) in (REPEATS, NOTHING_ABOVE):
            moved = _(
                "This row repeated {iso}, but the cell above now gives another answer. Type the callout.",
                iso=before.repeated,
            )
            verdict, cells = Verdict("error", callout=before.repeated[:60]), bare_cells("error", moved)
            state = state._replace(repeated=before.repeated)
        if was:
            verdict = verdict._replace(warned=verdict.status == "ok")
            cells = with_note(
                cells, _("Read afresh, as the text has changed. For the earlier text you had: {was}.", was=was)
            )
        outcome = self._written(verdict, cells, state._replace(was=was))
        cells = with_note(outcome.cells, typed) if typed else outcome.cells
        return outcome._replace(cells=cells, has_changed=has_changed(stored, cells))

    def outcome(self, key: Any) -> Outcome:
        return self._rerun(*key) if isinstance(key, Rerun) else self._written(*self._answered(key, self._job.settling))

    def worked_out(self, key: Any) -> Rendered:
        verdict, cells, state, changed = self.outcome(key)
        return verdict, changed, self._render(cells), self._render([state])

    def remember(self, key: Any, worked_out: Rendered) -> Any:
        verdict, changed, *rendered = worked_out
        if changed:
            self.changed.add(key)
        if verdict.needs_person:
            self.needing_person.add(key)
        self.characters += len(key if isinstance(key, str) else str(key))
        self.verdicts[key], self[key] = verdict, rendered
        return rendered

    def __missing__(self, key: Any) -> Any:
        return self.remember(key, self.worked_out(key))
