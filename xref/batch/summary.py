"""What a batch run found."""

from collections import Counter
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from ..formats.encoding import display_name
from ..limits.zone import EVIDENCE, EVIDENCE_MEANING
from ..marks.protocol import CellKey, stated_cells_lines
from ..messages import Message, joined, term, translator

STATUS_WORDS = {
    "ok": term("ok"),
    "ambiguous": term("ambiguous"),
    "error": term("error"),
    "empty": term("empty"),
    "manual": term("manual"),
}
_ROLE_WORDS = {
    "hole_grade": term("grade of the hole"),
    "shaft_grade": term("grade of the shaft"),
    "upper": term("upper deviation"),
    "lower": term("lower deviation"),
    "shaft_upper": term("upper deviation of the shaft"),
    "shaft_lower": term("lower deviation of the shaft"),
    "limits": term("deviations"),
    "greatest": term("greatest size"),
    "least": term("least size"),
    "size": term("size"),
    "callout": term("callout"),
    "classes": term("class"),
    "hole": term("hole"),
    "shaft": term("shaft"),
    "grade": term("grade"),
}
MAX_LISTED_ROWS, MAX_COUNTED_CALLOUTS, SHOWN_CALLOUTS = 200, 10_000, 10


@dataclass(frozen=True)
class FlaggedRow:
    sheet: str
    row: int  # as a spreadsheet numbers it
    callout: str
    status: str
    note: str


def _shown(statuses: Counter[str]) -> dict[str, int]:
    return {status: statuses[status] for status in STATUS_WORDS if status != "manual" or statuses[status]}


def _counted(statuses: Counter[str], lang: str) -> str:
    return ", ".join(f"{STATUS_WORDS[status].text(lang)} {rows}" for status, rows in _shown(statuses).items())


@dataclass(frozen=True)
class SetSummary:
    """One set of twelve columns, and what it was read from."""

    sheet: str
    prefix: str
    joined: dict[str, str]  # headings, by the field names of Columns
    feature: str | None = None  # what the heading says
    feature_column: str | None = None
    statuses: Counter[str] = field(default_factory=Counter)

    @property
    def column(self) -> str:
        return " + ".join(self.joined.values())

    def to_dict(self) -> dict[str, Any]:
        return {**vars(self), "column": self.column, "statuses": _shown(self.statuses)}

    def lines(self, lang: str, alone: bool) -> list[str]:
        _ = translator(lang)
        lines = [_("Callout column in {sheet}: {column}", sheet=self.sheet, column=self.column)]
        if not alone or self.prefix != "xref_":
            lines[0] += f" → {self.prefix}* ({_counted(self.statuses, lang)})"
        if len(self.joined) > 1:
            roles = ", ".join(f"{_ROLE_WORDS[role].text(lang)} “{heading}”" for role, heading in self.joined.items())
            lines.append("  " + _("Joined: {columns}", columns=roles))
        if self.feature_column:
            lines.append("  " + _("Hole or shaft is taken from the column {column}.", column=self.feature_column))
        if self.feature:
            lines.append("  " + _("Where in doubt, the heading decides: {feature}.", feature=_ROLE_WORDS[self.feature]))
        return lines


@dataclass
class BatchSummary:
    output: Path | None = None
    table: str | None = None  # the table added to a database
    encoding: str | None = None
    columns: dict[str, str] = field(default_factory=dict)  # the first set's column in each converted sheet
    notices: list[Message] = field(default_factory=list)
    statuses: Counter[str] = field(default_factory=Counter)  # a row with several results counts as its worst
    evidence: Counter[str] = field(default_factory=Counter)
    warned: int = 0
    failed: Counter[str] = field(default_factory=Counter)
    changed_kind: Counter[str] = field(default_factory=Counter)
    flagged: list[FlaggedRow] = field(default_factory=list)  # the first rows that need a person
    counts_are_floors: bool = False
    sets: list[SetSummary] = field(default_factory=list)
    sheets_left_out: list[str] = field(default_factory=list)
    columns_left_out: dict[str, list[str]] = field(default_factory=dict)  # likely ones, by sheet
    manual: int = 0  # rows that keep a person's result
    changed: int = 0  # other rows whose earlier answer changed
    settled: Counter[str] = field(default_factory=Counter)  # rows, by `prefer` or `decision`
    stated_cells: set[CellKey] = field(default_factory=set)

    @property
    def rows(self) -> int:
        return self.statuses.total()

    @property
    def needs_attention(self) -> int:
        return self.statuses["ambiguous"] + self.statuses["error"]

    def to_dict(self, lang: str = "en") -> dict[str, Any]:
        return {
            "output": self.output and str(self.output),
            "table": self.table,
            "encoding": self.encoding,
            "columns": self.columns,
            "notices": [notice.text(lang) for notice in self.notices],
            "rows": self.rows,
            "statuses": _shown(self.statuses),
            "evidence": dict(self.evidence),
            "warned": self.warned,
            "failed": dict(self.failed.most_common(SHOWN_CALLOUTS)),
            "changed_kind": dict(self.changed_kind.most_common(SHOWN_CALLOUTS)),
            "sets": [each.to_dict() for each in self.sets],
            "left_out": {"sheets": self.sheets_left_out, "columns": self.columns_left_out},
            "manual": self.manual,
            "changed": self.changed,
            "settled": dict(self.settled),
            "stated_cells": len(self.stated_cells),
        }

    def add(self, other: "BatchSummary", name: str) -> None:
        """Take in the summary of one of several files. Its sheets and notices get the file's name."""

        def placed(sheet: str) -> str:
            return f"{name}: {sheet}"

        self.columns |= {placed(sheet): column for sheet, column in other.columns.items()}
        self.columns_left_out |= {placed(sheet): columns for sheet, columns in other.columns_left_out.items()}
        self.sheets_left_out += map(placed, other.sheets_left_out)
        self.sets += [replace(each, sheet=placed(each.sheet)) for each in other.sets]
        self.notices += [joined([name, notice], ": ") for notice in other.notices]
        self.flagged += [replace(row, sheet=placed(row.sheet)) for row in other.flagged]
        del self.flagged[MAX_LISTED_ROWS:]
        self.statuses += other.statuses
        self.evidence += other.evidence
        self.failed += other.failed
        self.changed_kind += other.changed_kind
        self.settled += other.settled
        self.stated_cells |= other.stated_cells
        self.warned += other.warned
        self.manual += other.manual
        self.changed += other.changed
        self.counts_are_floors |= other.counts_are_floors
        self.trim()

    def trim(self) -> None:
        """Keep memory flat when nearly every callout differs, by forgetting the rare ones."""
        for counter in (self.failed, self.changed_kind):
            if len(counter) > MAX_COUNTED_CALLOUTS:
                common = counter.most_common(MAX_COUNTED_CALLOUTS // 10)
                counter.clear()
                counter.update(dict(common))
                self.counts_are_floors = True

    def findings(self, lang: str = "en") -> list[str]:
        return self.how_read(lang) + self.totals(lang)

    def how_read(self, lang: str = "en") -> list[str]:
        _ = translator(lang)
        lines = [_("Encoding: {encoding}", encoding=display_name(self.encoding))] if self.encoding else []
        sets_in = Counter(each.sheet for each in self.sets)
        lines += [line for each in self.sets for line in each.lines(lang, sets_in[each.sheet] == 1)]
        for sheet, columns in self.columns_left_out.items():
            lines.append(
                _(
                    "Likely columns left out in {sheet}: {columns}. Name them to have them read.",
                    sheet=sheet,
                    columns=", ".join(columns),
                )
            )
        if self.sheets_left_out:
            lines.append(_("Sheets or tables not converted: {sheets}.", sheets=", ".join(self.sheets_left_out)))
        return lines + [notice.text(lang) for notice in self.notices]

    def totals(self, lang: str = "en") -> list[str]:
        _ = translator(lang)
        lines = [_("Rows: {count} ({counts})", count=self.rows, counts=_counted(self.statuses, lang))]
        if self.settled["prefer"]:
            lines.append(_("Rows settled by --prefer: {count}", count=self.settled["prefer"]))
        if self.settled["decision"]:
            lines.append(_("Rows settled by your decisions: {count}", count=self.settled["decision"]))
        if self.changed:
            lines.append(_("Rows whose earlier answer changed: {count}", count=self.changed))
        if self.warned:
            lines.append(_("Rows with a warning in xref_note: {count}", count=self.warned))
        if self.evidence:
            lines.append(_("Evidence for the old limits:"))
            for level, count in self.evidence.most_common():
                lines.append(f"{count:>9}  {EVIDENCE[level].text(lang)}: {EVIDENCE_MEANING[level].text(lang)}")
        for title, counter in (
            (_("Commonest callouts that need a person:"), self.failed),
            (_("Fits that change kind:"), self.changed_kind),
        ):
            if counter:
                lines.append(title)
                at_least = "+" if self.counts_are_floors else ""
                lines += [f"{f'{n}{at_least}':>9}  {text}" for text, n in counter.most_common(SHOWN_CALLOUTS)]
        return lines + stated_cells_lines(len(self.stated_cells), lang)

    def text(self, lang: str = "en") -> str:
        _ = translator(lang)
        lines = self.findings(lang)
        if self.table:
            lines.append(_("Wrote the table {table} in {name}", table=self.table, name=self.output))
        elif self.output:
            lines.append(_("Wrote {name}", name=self.output))
        return "\n".join(lines)
