"""Converting a sheet's rows, each distinct callout once."""

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import replace
from operator import attrgetter, itemgetter
from typing import Any

from ..conversion import Options, answer
from ..errors import CalloutError
from ..files.book import Row, cell_text
from ..messages import Message, term
from ..notation.words import meaning_of
from ..result import Result
from .layout import Layout
from .summary import MAX_LISTED_ROWS, BatchSummary, FlaggedRow
from .verdict import Cells, bare_cells, cells_of

MAX_REMEMBERED = 30_000
_ROLES = ("size", "callout", "classes", "feature", "system")


class RowReader:
    """Turns the cells that a layout names into a result."""

    def __init__(self, layout: Layout, options: Options) -> None:
        self._roles = [role for role in _ROLES if role in layout.inputs]
        self._options = options
        self.key: Callable[[Row], Any] = itemgetter(*(layout.inputs[role] for role in self._roles))

    def result(self, key: Any) -> Result | None:
        """None where the row has no callout."""
        if len(self._roles) == 1:
            text = cell_text(key)
            return answer(text, self._options) if text and not text.isspace() else None
        cells = {role: cell_text(value).strip() for role, value in zip(self._roles, key, strict=True)}
        size, written = cells.get("size", ""), cells.get("classes") or cells.get("callout", "")
        if "classes" in cells and "size" not in cells:
            size = cells.get("callout", "") if cells["classes"] else ""
        if not written:
            return None
        text = f"{size} {written}".strip()
        hints = set(self._options.hints)
        for role, choices in (("feature", ("hole", "shaft")), ("system", ("ost", "gb159", "iso"))):
            if word := cells.get(role):
                meaning = meaning_of(word)
                if meaning is None or meaning not in choices:
                    why = Message(
                        "unknown_word", "“{word}” is none of: {choices}.", word=word[:40], choices=", ".join(choices)
                    )
                    return Result(text, "error", error=CalloutError(why))
                hints = hints.difference(choices) | {meaning}  # the row's own word outranks the option
        return answer(text, replace(self._options, hints=frozenset(hints)))


class Verdict:
    """One distinct callout's outcome, with its cells in the form that the output needs."""

    __slots__ = ("callout", "changed_fit", "evidence", "needs_person", "note", "rendered", "status", "warned")

    def __init__(self, cells: Cells, rendered: Any, result: Result | None = None) -> None:
        self.status: str = cells[0]
        self.rendered = rendered
        self.needs_person = self.status in ("ambiguous", "error")
        self.evidence = cells[10] if result and result.system != "iso" else None
        self.warned = bool(result and result.warnings)
        self.callout = " ".join(result.input[:60].split()) if result and self.needs_person else ""
        self.note: str = cells[11] if self.needs_person else ""
        changed = result is not None and result.fit is not None and result.fit.changes_kind
        self.changed_fit = f"{result.callout} → {result.iso}" if result and changed else None


class Verdicts(dict[Any, Verdict]):
    """A bounded memo from a row's key to its verdict, which also tallies the summary."""

    def __init__(self, layout: Layout, options: Options, render: Callable[[Cells], Any], lang: str) -> None:
        self._reader, self._render, self._lang = RowReader(layout, options), render, lang
        self._counts: Counter[Verdict] = Counter()
        self._heading_key = self._reader.key(layout.headings)
        self._flagged: list[tuple[int, Verdict]] = []
        self._column = " + ".join(layout.describe(layout.inputs[r]) for r in _ROLES[:3] if r in layout.inputs)
        self._empty = self._plain(bare_cells("empty"))

    def _plain(self, cells: Cells) -> Verdict:
        return Verdict(cells, self._render(cells))

    def __missing__(self, key: Any) -> Verdict:
        result = self._reader.result(key)
        if result is None:
            verdict = self._empty
        elif key == self._heading_key and result.error:
            verdict = self._plain(bare_cells("empty", term("The heading again.").text(self._lang)))
        else:
            cells = cells_of(result, self._lang)
            verdict = Verdict(cells, self._render(cells), result)
        if not isinstance(key, str) or len(key) < 300:
            self[key] = verdict
        return verdict

    def for_rows(self, rows: Iterable[Row], first_number: int, summary: BatchSummary) -> list[Any]:
        """Each row's rendered cells. The loops run in C; only a new callout reaches Python."""
        if max(len(self), len(self._counts)) > MAX_REMEMBERED:
            self.tally(summary)
        verdicts = list(map(self.__getitem__, map(self._reader.key, rows)))
        self._counts.update(verdicts)
        if len(self._flagged) < MAX_LISTED_ROWS and any(map(attrgetter("needs_person"), verdicts)):
            self._flagged += [pair for pair in enumerate(verdicts, first_number) if pair[1].needs_person]
        return list(map(attrgetter("rendered"), verdicts))

    def tally(self, summary: BatchSummary) -> None:
        for verdict, count in self._counts.items():
            summary.statuses[verdict.status] += count
            if verdict.evidence:
                summary.evidence[verdict.evidence] += count
            if verdict.warned:
                summary.warned += count
            if verdict.needs_person:
                summary.failed[verdict.callout] += count
            elif verdict.changed_fit:
                summary.changed_kind[verdict.changed_fit] += count
        summary.trim()
        self._counts.clear()
        self.clear()

    def finish(self, sheet: str, summary: BatchSummary) -> None:
        self.tally(summary)
        summary.columns[sheet] = self._column
        rows = (FlaggedRow(sheet, number, one.callout, one.status, one.note) for number, one in self._flagged)
        summary.flagged = [*summary.flagged, *rows][:MAX_LISTED_ROWS]
