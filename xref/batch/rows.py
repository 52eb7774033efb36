"""Converting a sheet's rows, each distinct callout once."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import replace
from operator import attrgetter, itemgetter
from typing import Any

from ..conversion import MAX_CALLOUT_LENGTH, Options, answer, step_key
from ..errors import CalloutError
from ..files.book import Row, cell_text
from ..marks.fit.result import Result
from ..messages import Message, term
from ..notation.clean import clean
from ..notation.size import split_size
from ..notation.words import meaning_of, unknown_word
from .layout import Layout
from .summary import MAX_LISTED_ROWS, BatchSummary, FlaggedRow
from .verdict import Cells, bare_cells, cells_of, resized

MAX_REMEMBERED = 30_000
_ROLES = ("size", "callout", "classes", "feature", "system")


def _has_size(classes: str, size: str) -> bool:
    """Whether a class cell repeats the size that stands beside it."""
    try:
        own = split_size(clean(classes))[0]
        return bool(own) and own == split_size(clean(size))[0]
    except CalloutError:
        return False


class RowReader:
    """Turns the cells that a layout names into a result."""

    def __init__(self, layout: Layout, options: Options) -> None:
        self._roles = [role for role in _ROLES if role in layout.inputs]
        self._options = options
        self.key: Callable[[Row], Any] = itemgetter(*(layout.inputs[role] for role in self._roles))

    def result(self, key: Any) -> Result | None:
        """None where the row has no callout."""
        asked = self.question(key)
        return answer(*asked) if isinstance(asked, tuple) else asked

    def question(self, key: Any) -> tuple[str, Options] | Result | None:
        """The callout and its options; or the error, where a feature or system cell cannot be read."""
        if len(self._roles) == 1:
            text = cell_text(key)
            return (text, self._options) if text and not text.isspace() else None
        cells = {role: cell_text(value).strip() for role, value in zip(self._roles, key, strict=True)}
        size, written = cells.get("size", ""), cells.get("classes") or cells.get("callout", "")
        if "classes" in cells and "size" not in cells:
            size = cells.get("callout", "") if cells["classes"] else ""
        if not written:
            return None
        text = (
            written
            if _has_size(written[:MAX_CALLOUT_LENGTH], size[:MAX_CALLOUT_LENGTH])
            else f"{size} {written}".strip()
        )
        hints = set(self._options.hints)
        for role, choices in (("feature", ("hole", "shaft")), ("system", ("ost", "gb159", "iso"))):
            if word := cells.get(role):
                meaning = meaning_of(word)
                if meaning is None or meaning not in choices:
                    return Result(text, "error", error=CalloutError(unknown_word(word, choices)))
                hints = hints.difference(choices) | {meaning}  # the row's own word outranks the option
        return text, replace(self._options, hints=frozenset(hints))


class Verdict:
    """What the summary needs of an outcome. Callouts that differ only in size within a step share one."""

    __slots__ = ("callout", "cells", "changed_fit", "evidence", "needs_person", "status", "warned")

    def __init__(self, cells: Cells, result: Result | None = None) -> None:
        self.cells = cells
        self.status: str = cells[0]
        self.needs_person = self.status in ("ambiguous", "error")
        self.evidence = cells[10] if result and result.system != "iso" else None
        self.warned = bool(result and result.warnings)
        self.callout = " ".join(result.input[:60].split()) if result and self.needs_person else ""
        changed = result is not None and result.fit is not None and result.fit.changes_kind
        self.changed_fit = f"{result.callout} → {result.iso}" if result and changed else None


def _holds_for_whole_step(result: Result) -> bool:
    """Not where the summary names the size, nor where the step's smallest size would leave no material."""
    solid = all(1000 * part.over_mm > -part.lower_um for part in result.parts)
    return result.status == "ok" and solid and not (result.fit and result.fit.changes_kind)


class Verdicts(dict[Any, tuple[Verdict, Any]]):
    """A bounded memo from a row's key to its verdict and rendered cells, which also tallies the summary."""

    def __init__(self, layout: Layout, options: Options, render: Callable[[Cells], Any], lang: str) -> None:
        self._reader, self._render, self._lang = RowReader(layout, options), render, lang
        self._counts: Counter[Verdict] = Counter()
        self._heading_key = self._reader.key(layout.headings)
        self._flagged: list[tuple[int, Verdict]] = []
        self._column = " + ".join(layout.describe(layout.inputs[r]) for r in _ROLES[:3] if r in layout.inputs)
        self._by_step: dict[Hashable, Verdict] = {}
        self._lacks_sizes = False
        self._empty = Verdict(bare_cells("empty"))

    def _judge(self, key: Any) -> tuple[Verdict, Cells]:
        asked = self._reader.question(key)
        if asked is None:
            return self._empty, self._empty.cells
        step = step_key(*asked) if isinstance(asked, tuple) else None
        if step and (shared := self._by_step.get(step[1])):
            return shared, resized(shared.cells, step[0])
        result = answer(*asked) if isinstance(asked, tuple) else asked
        if key == self._heading_key and result.error:
            return self._empty, bare_cells("empty", term("The heading again.").text(self._lang))
        self._lacks_sizes |= result.error is not None and result.error.code == "missing_size"
        verdict = Verdict(cells_of(result, self._lang), result)
        if step and len(self._by_step) < MAX_REMEMBERED and _holds_for_whole_step(result):
            self._by_step[step[1]] = verdict
        return verdict, verdict.cells

    def __missing__(self, key: Any) -> tuple[Verdict, Any]:
        verdict, cells = self._judge(key)
        entry = verdict, self._render(cells)
        if not isinstance(key, str) or len(key) < 300:
            self[key] = entry
        return entry

    def for_rows(self, rows: Iterable[Row], first_number: int, summary: BatchSummary) -> Sequence[Any]:
        """Each row's rendered cells. The loops run in C; only a new callout reaches Python."""
        if max(len(self), len(self._counts)) > MAX_REMEMBERED:
            self.tally(summary)
        verdicts, rendered = zip(*map(self.__getitem__, map(self._reader.key, rows)), strict=True)
        self._counts.update(verdicts)
        if len(self._flagged) < MAX_LISTED_ROWS and any(map(attrgetter("needs_person"), verdicts)):
            self._flagged += [pair for pair in enumerate(verdicts, first_number) if pair[1].needs_person]
        return list(rendered)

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
        if self._lacks_sizes and not summary.statuses["ok"]:
            summary.notices.append(
                Message("no_sizes", "If the sizes stand apart, name both columns: --size-column and --class-column.")
            )
        summary.columns[sheet] = self._column
        rows = (FlaggedRow(sheet, number, one.callout, one.status, one.cells[-1]) for number, one in self._flagged)
        summary.flagged = [*summary.flagged, *rows][:MAX_LISTED_ROWS]
