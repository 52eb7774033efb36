"""Converting a sheet's rows, and counting what they held."""

from collections import Counter
from collections.abc import Callable, Sequence
from functools import reduce
from operator import add
from typing import Any

from ..columns.layout import JOINED_ROLES, ColumnSet, Layout
from ..columns.status import worst
from ..formats.book import Row, Sheet
from ..limits.zone import weakest
from ..marks.protocol import Cells
from ..messages import Message
from .earlier import stored_cells, stored_places, stored_values
from .plan import Job
from .result_columns import set_prefix
from .results import SetResults
from .summary import MAX_LISTED_ROWS, BatchSummary, FlaggedRow, SetSummary
from .verdict import MAX_REMEMBERED, Verdict

_MAX_REMEMBERED_CHARACTERS = 10_000_000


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
        self, sheet: Sheet, layout: Layout, job: Job, render: Callable[[Cells], Any], summary: BatchSummary
    ) -> None:
        self._name, self._layout, self._job, self._render, self._summary = sheet.name, layout, job, render, summary
        self._results = [SetResults(sheet, layout, each, job, render) for each in layout.sets if each.inputs]
        self._described = [_described(sheet.name, layout, results.chosen) for results in self._results]
        self._counts: Counter[Any] = Counter()  # rows by their key; with several sets, by all their keys
        self._lacks_sizes = False
        self._outdated: Counter[str] = Counter()  # manual results whose size is not their callout's

    def for_rows(self, block: Sequence[Row], first_number: int) -> list[Any]:
        """Each row's rendered cells, for all the sets."""
        characters = sum(results.characters for results in self._results)
        if len(self._counts) > MAX_REMEMBERED or characters > _MAX_REMEMBERED_CHARACTERS:
            self._tally()
        keys, rendered = [], {}
        for results in self._results:
            own_keys, rendered[results.chosen.number] = results.keys_and_cells(block, first_number)
            keys.append(own_keys)
        self._counts.update(keys[0] if len(keys) == 1 else zip(*keys, strict=True))
        if self._job.review or len(self._summary.flagged) < MAX_LISTED_ROWS:
            self._flag(block, keys, first_number)
        sets = [rendered[each.number] if each.inputs else self._carried(each, block) for each in self._layout.sets]
        return reduce(lambda left, right: list(map(add, left, right)), sets)

    def _carried(self, chosen: ColumnSet, block: Sequence[Row]) -> list[Any]:
        places = stored_places(self._layout, chosen.number)
        return [self._render(stored_cells(stored_values(row, places))) for row in block]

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
                    verdict, cells = results.judged(key)
                    flagged.append(
                        FlaggedRow(self._name, first_number + index, verdict.callout, verdict.status, cells.note or "")
                    )
                if review and (asked := results.question(key)):
                    review.add(asked.text, asked.options, self._name, first_number + index, row)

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

    def finish(self) -> None:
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
