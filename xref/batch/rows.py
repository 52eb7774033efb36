"""Converting a sheet's rows, and counting what they held."""

from collections import Counter, deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing
from functools import reduce
from itertools import count
from operator import add, itemgetter
from typing import Any, NamedTuple

from ..columns.layout import JOINED_ROLES, ColumnSet, Layout
from ..columns.status import worst
from ..formats.book import Row, Sheet, cell_text
from ..limits.zone import weakest
from ..messages import Message
from .earlier import stored_places, stored_values
from .helpers import Helpers
from .plan import Job
from .result_columns import set_prefix
from .results import SetResults
from .state import stored_cells
from .summary import MAX_LISTED_ROWS, BatchSummary, FlaggedRow, SetSummary
from .verdict import MAX_REMEMBERED, Verdict

_MAX_REMEMBERED_CHARACTERS = 10_000_000
_BLOCKS_AHEAD = 4


class _Block(NamedTuple):
    rows: list[Row]
    first_number: int
    keys: list[list[Any]]  # for each set
    receivers: list[Callable[[], None]]


def _of_whole_row(verdicts: Sequence[Verdict]) -> Verdict:
    """A row with several results counts once, as the worst of them."""
    evidence = [verdict.evidence for verdict in verdicts if verdict.evidence]
    return Verdict(
        worst(verdict.status for verdict in verdicts),
        weakest(*evidence) if evidence else None,
        any(verdict.warned for verdict in verdicts),
        settled_by=next((verdict.settled_by for verdict in verdicts if verdict.settled_by), None),
    )


def _described(sheet: str, layout: Layout, chosen: ColumnSet) -> SetSummary:
    inputs = chosen.inputs
    return SetSummary(
        sheet,
        set_prefix(chosen.number),
        {role: layout.describe(inputs[role]) for role in JOINED_ROLES if role in inputs},
        chosen.feature,
        next((layout.describe(inputs[role]) for role in ("feature", "words") if role in inputs), None),
    )


class SheetConverter:
    def __init__(
        self, sheet: Sheet, layout: Layout, job: Job, render: Callable[[Sequence[Any]], Any], summary: BatchSummary
    ) -> None:
        self._name, self._layout, self._job, self._render, self._summary = sheet.name, layout, job, render, summary
        self._results = [SetResults(sheet, layout, each, job, render) for each in layout.sets if each.inputs]
        self._described = [_described(sheet.name, layout, results.chosen) for results in self._results]
        self._counts: Counter[Any] = Counter()  # rows by their key; with several sets, by all their keys
        self._lacks_sizes = False
        self._outdated: Counter[str] = Counter()  # manual results whose size is not their callout's

    def converted(self, blocks: Iterable[list[Row]], first_number: int) -> Iterator[tuple[list[Row], list[Any]]]:
        """Each block with its rows' rendered cells. Helpers work a few blocks ahead."""
        waiting: deque[_Block] = deque()
        with closing(Helpers(self._layout, self._job, self._render)) as helpers:
            for rows in blocks:
                keys = [results.keys_of(rows, first_number) for results in self._results]
                receivers = list(map(helpers.send, count(), self._results, keys))
                waiting.append(_Block(rows, first_number, keys, receivers))
                first_number += len(rows)
                if len(waiting) > _BLOCKS_AHEAD:
                    yield waiting[0].rows, self._for_rows(*waiting.popleft())
            for block in waiting:
                yield block.rows, self._for_rows(*block)
        self._finish()

    def _for_rows(
        self, block: Sequence[Row], first_number: int, keys: list[list[Any]], receivers: list[Callable[[], None]]
    ) -> list[Any]:
        characters = sum(results.characters for results in self._results)
        if len(self._counts) > MAX_REMEMBERED or characters > _MAX_REMEMBERED_CHARACTERS:
            self._tally()
        rendered = {}
        for results, own_keys, receive in zip(self._results, keys, receivers, strict=True):
            receive()
            rendered[results.chosen.number] = list(map(results.__getitem__, own_keys))
        self._counts.update(keys[0] if len(keys) == 1 else zip(*keys, strict=True))
        if self._job.review or len(self._summary.flagged) < MAX_LISTED_ROWS:
            self._flag(block, keys, first_number)
        sets = [rendered[each.number] if each.inputs else self._carried(each, block) for each in self._layout.sets]
        parts = [map(itemgetter(part), pairs) for part in (0, 1) for pairs in sets]  # the cells, then the states
        return list(reduce(lambda left, right: map(add, left, right), parts))

    def _carried(self, chosen: ColumnSet, block: Sequence[Row]) -> list[Any]:
        places = stored_places(self._layout, chosen.number)
        stored = (stored_values(row, places) for row in block)
        return [
            (self._render(stored_cells(values)), self._render([cell_text(values[-1]) or None])) for values in stored
        ]

    def _flag(self, block: Sequence[Row], keys: list[list[Any]], first_number: int) -> None:
        sets = [
            (results, own)
            for results, own in zip(self._results, keys, strict=True)
            if not results.needing_person.isdisjoint(own)
        ]
        flagged, review = self._summary.flagged, self._job.review
        for index, row in enumerate(block if sets else ()):
            for results, own in sets:
                if (key := own[index]) not in results.needing_person:
                    continue
                if len(flagged) < MAX_LISTED_ROWS:
                    verdict, cells, *_ = results.outcome(key)
                    flagged.append(
                        FlaggedRow(self._name, first_number + index, verdict.callout, verdict.status, cells.note or "")
                    )
                if review and (asked := results.question(key)):
                    review.add(asked, self._name, first_number + index, row)

    def _tally(self) -> None:
        summary, several = self._summary, len(self._results) > 1
        alike: Counter[tuple[Verdict, ...]] = Counter()
        for counted, rows in self._counts.items():
            if several:
                pairs = list(zip(self._results, counted, strict=True))
                alike[tuple(results.verdicts[key] for results, key in pairs)] += rows
                summary.changed += rows * any(key in results.changed for results, key in pairs)
            else:
                alike[self._results[0].verdicts[counted],] += rows
                summary.changed += rows * (counted in self._results[0].changed)
        for verdicts, rows in alike.items():
            self._count(verdicts, rows)
        summary.trim()
        self._counts.clear()
        for results in self._results:
            results.forget()

    def _count(self, verdicts: tuple[Verdict, ...], rows: int) -> None:
        summary = self._summary
        whole = _of_whole_row(verdicts) if len(verdicts) > 1 else verdicts[0]
        summary.statuses[whole.status] += rows
        summary.warned += rows * whole.warned
        if whole.evidence:
            summary.evidence[whole.evidence] += rows
        if whole.settled_by:
            summary.settled[whole.settled_by] += rows
        summary.manual += rows * any(verdict.status == "manual" for verdict in verdicts)
        for described, verdict in zip(self._described, verdicts, strict=True):
            described.statuses[verdict.status] += rows
            self._lacks_sizes |= verdict.lacks_size
            summary.stated_cells.update(verdict.stated_cells)
            if verdict.needs_person:
                summary.failed[verdict.callout] += rows
            elif verdict.status == "manual" and verdict.callout:
                self._outdated[verdict.callout] += rows
            elif verdict.alert:
                summary.changed_kind[verdict.alert] += rows

    def _name_loose_columns(self) -> None:
        for column in dict.fromkeys(filter(None, (each.loose_grade for each in self._layout.sets))):
            self._summary.notices.append(
                Message(
                    "loose_grade",
                    "The column {column} may hold grades, and was not read. Name it with --grade-column, or else with "
                    "--ignore-column.",
                    column=column,
                )
            )
        for column in dict.fromkeys(filter(None, (each.loose_limits for each in self._layout.sets))):
            self._summary.notices.append(
                Message(
                    "loose_limits",
                    "The column {column} may hold limits, and was not read. Name it with --limits-column, or else with "
                    "--ignore-column.",
                    column=column,
                )
            )

    def _finish(self) -> None:
        self._tally()
        summary, layout = self._summary, self._layout
        if self._lacks_sizes and not all(described.statuses["ok"] for described in self._described):
            summary.notices.append(
                Message("no_sizes", "If the sizes stand apart, name both columns: --size-column and --class-column.")
            )
        if self._outdated:
            summary.notices.append(
                Message(
                    "manual_size",
                    "Manual rows in {sheet} whose size is not their callout's: {count} ({results})",
                    sheet=self._name,
                    count=self._outdated.total(),
                    results=", ".join(text for text, _ in self._outdated.most_common(10)),
                )
            )
        for results, described in zip(self._results, self._described, strict=True):
            if results.chosen.doubtful:
                summary.notices.append(
                    Message(
                        "doubtful_column",
                        "The column {column} may not hold callouts: no cell has a diameter sign or a grade.",
                        column=described.column,
                    )
                )
        self._name_loose_columns()
        summary.columns[self._name] = self._described[0].column
        summary.sets += self._described
        if carried := [set_prefix(each.number) for each in layout.sets if not each.inputs]:
            summary.notices.append(
                Message(
                    "carried",
                    "Earlier results in {sheet} were kept as they stood: {sets}",
                    sheet=self._name,
                    sets=", ".join(carried),
                )
            )
        if layout.left_out:
            summary.columns_left_out[self._name] = list(map(layout.describe, layout.left_out))
