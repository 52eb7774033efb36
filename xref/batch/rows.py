"""Converting a sheet's rows, each distinct callout once."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from operator import attrgetter, itemgetter
from typing import Any, NamedTuple

from ..conversion import MAX_CALLOUT_LENGTH
from ..errors import CalloutError
from ..files.book import Row, Sheet, cell_text
from ..limits.zone import FEATURES, SYSTEMS
from ..marks.protocol import Cells
from ..messages import Message, term
from ..options import Options
from ..reading.sizes import size, sizes_mm
from ..reading.tokens import choice_named, line_of, unknown_word
from .layout import Layout
from .plan import Job
from .summary import MAX_LISTED_ROWS, BatchSummary, FlaggedRow
from .verdict import MAX_REMEMBERED, Verdict, bare_cells, judge, refused

_ROLES = ("size", "callout", "classes", "feature", "system")


def _leading_sizes(text: str) -> object:
    line = line_of(text[:MAX_CALLOUT_LENGTH])
    found = size(line.tokens, 0)
    try:
        return found and sizes_mm(found, line)
    except CalloutError:
        return None


def _has_size(classes: str, size: str) -> bool:
    """Whether a class cell repeats the size that stands beside it."""
    own = _leading_sizes(classes)
    return bool(own) and own == _leading_sizes(size)


def _two_sizes(text: str) -> Message:
    return Message(
        "bad_size", "The class cell “{text}” has a size of its own, which is not this row's.", text=text[:40]
    )


class Question(NamedTuple):
    text: str
    options: Options
    error: CalloutError | None = None  # where a feature or system cell cannot be read


class RowReader:
    """Turns the cells that a layout names into a text to read."""

    def __init__(self, layout: Layout, options: Options) -> None:
        self._roles = [role for role in _ROLES if role in layout.inputs]
        self._options = options
        self.key: Callable[[Row], Any] = itemgetter(*(layout.inputs[role] for role in self._roles))

    def question(self, key: Any) -> Question | None:
        """None where the row has no callout."""
        if len(self._roles) == 1:
            text = cell_text(key)
            return Question(text, self._options) if text and not text.isspace() else None
        cells = {role: cell_text(value).strip() for role, value in zip(self._roles, key, strict=True)}
        size, written = cells.get("size", ""), cells.get("classes") or cells.get("callout", "")
        if "classes" in cells and "size" not in cells:
            size = cells.get("callout", "") if cells["classes"] else ""
        if not written:
            return None
        text = written if _has_size(written, size) else f"{size} {written}".strip()
        if size and text != written and _leading_sizes(written):
            return Question(text, self._options, CalloutError(_two_sizes(written)))
        named: dict[str, Any] = {}
        for role, choices in (("feature", FEATURES), ("system", SYSTEMS)):
            if word := cells.get(role):
                named[role] = choice_named(word, choices)  # the row's own word outranks the option
                if named[role] is None:
                    return Question(text, self._options, CalloutError(unknown_word(word, choices)))
        return Question(text, self._options._replace(**named))


class Verdicts(dict[Any, tuple[Verdict, Any]]):
    """A bounded memo from a row's key to its verdict and rendered cells, which also tallies the summary."""

    def __init__(self, layout: Layout, options: Options, render: Callable[[Cells], Any], lang: str) -> None:
        self._reader, self._render, self._lang = RowReader(layout, options), render, lang
        self._counts: Counter[Verdict] = Counter()
        self._heading_key = self._reader.key(layout.headings)
        self._flagged: list[FlaggedRow] = []
        self._column = " + ".join(layout.describe(layout.inputs[r]) for r in _ROLES[:3] if r in layout.inputs)
        self._lacks_sizes = False

    def _judge(self, key: Any) -> tuple[Verdict, Cells]:
        asked = self._reader.question(key)
        if asked is None:
            return Verdict("empty"), bare_cells("empty")
        if asked.error:
            verdict, cells = refused(asked.text, asked.error, self._lang)
        else:
            verdict, cells = judge(asked.text, asked.options, self._lang)
        if key == self._heading_key and verdict.status == "error":
            return Verdict("empty"), bare_cells("empty", term("The heading again.").text(self._lang))
        return verdict, cells

    def __missing__(self, key: Any) -> tuple[Verdict, Any]:
        verdict, cells = self._judge(key)
        entry = verdict, self._render(cells)
        if not isinstance(key, str) or len(key) < 300:
            self[key] = entry
        return entry

    def for_rows(self, rows: Sequence[Row], first_number: int, summary: BatchSummary) -> Sequence[Any]:
        """Each row's rendered cells. The loops run in C; only a new callout reaches Python."""
        if max(len(self), len(self._counts)) > MAX_REMEMBERED:
            self.tally(summary)
        entries = list(map(self.__getitem__, map(self._reader.key, rows)))
        verdicts = list(map(itemgetter(0), entries))
        self._counts.update(verdicts)
        if len(self._flagged) < MAX_LISTED_ROWS and any(map(attrgetter("needs_person"), verdicts)):
            for number, (row, verdict) in enumerate(zip(rows, verdicts, strict=True), first_number):
                if verdict.needs_person and len(self._flagged) < MAX_LISTED_ROWS:
                    note = self._judge(self._reader.key(row))[1].note or ""
                    self._flagged.append(FlaggedRow("", number, verdict.callout, verdict.status, note))
        return list(map(itemgetter(1), entries))

    def tally(self, summary: BatchSummary) -> None:
        for verdict, count in self._counts.items():
            summary.statuses[verdict.status] += count
            self._lacks_sizes |= verdict.lacks_size
            if verdict.evidence:
                summary.evidence[verdict.evidence] += count
            if verdict.warned:
                summary.warned += count
            if verdict.needs_person:
                summary.failed[verdict.callout] += count
            elif verdict.alert:
                summary.changed_kind[verdict.alert] += count
        summary.trim()
        self._counts.clear()
        self.clear()

    def finish(self, sheet: str, summary: BatchSummary) -> None:
        self.tally(summary)
        if self._lacks_sizes and not summary.statuses["ok"]:
            summary.notices.append(
                Message("no_sizes", "If the sizes stand apart, name both columns: --size-column and --class-column.")
            )
        summary.columns[sheet] = self._column
        rows = (replace(row, sheet=sheet) for row in self._flagged)
        summary.flagged = [*summary.flagged, *rows][:MAX_LISTED_ROWS]


class SheetConverter:
    def __init__(
        self, sheet: Sheet, layout: Layout, job: Job, render: Callable[[Cells], Any], summary: BatchSummary
    ) -> None:
        self._name, self._summary = sheet.name, summary
        self._verdicts = Verdicts(layout, job.options, render, job.lang)

    def for_rows(self, block: Sequence[Row], first_number: int) -> list[Any]:
        return list(self._verdicts.for_rows(block, first_number, self._summary))

    def finish(self) -> None:
        self._verdicts.finish(self._name, self._summary)
