"""What a batch run found."""

from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ..files.encoding import display_name
from ..limits.zone import EVIDENCE, EVIDENCE_MEANING
from ..messages import Message, term, translator

STATUS_WORDS = {"ok": term("ok"), "ambiguous": term("ambiguous"), "error": term("error"), "empty": term("empty")}
MAX_LISTED_ROWS, MAX_COUNTED_CALLOUTS, SHOWN_CALLOUTS = 200, 10_000, 10


@dataclass(frozen=True)
class FlaggedRow:
    sheet: str
    row: int  # as a spreadsheet numbers it
    callout: str
    status: str
    note: str


@dataclass
class BatchSummary:
    output: Path | None = None
    table: str | None = None  # the table added to a database
    encoding: str | None = None
    columns: dict[str, str] = field(default_factory=dict)  # the callout column of each converted sheet
    notices: list[Message] = field(default_factory=list)
    statuses: Counter[str] = field(default_factory=Counter)
    evidence: Counter[str] = field(default_factory=Counter)
    warned: int = 0
    failed: Counter[str] = field(default_factory=Counter)
    changed_kind: Counter[str] = field(default_factory=Counter)
    flagged: list[FlaggedRow] = field(default_factory=list)  # the first rows that need a person
    counts_are_floors: bool = False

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
            "statuses": {status: self.statuses[status] for status in STATUS_WORDS},
            "evidence": dict(self.evidence),
            "warned": self.warned,
            "failed": dict(self.failed.most_common(SHOWN_CALLOUTS)),
            "changed_kind": dict(self.changed_kind.most_common(SHOWN_CALLOUTS)),
        }

    def trim(self) -> None:
        """Keep memory flat when nearly every callout differs, by forgetting the rare ones."""
        for counter in (self.failed, self.changed_kind):
            if len(counter) > MAX_COUNTED_CALLOUTS:
                common = counter.most_common(MAX_COUNTED_CALLOUTS // 10)
                counter.clear()
                counter.update(dict(common))
                self.counts_are_floors = True

    def findings(self, lang: str = "en") -> list[str]:
        """How the file was read, and what it held."""
        _ = translator(lang)
        lines = [_("Encoding: {encoding}", encoding=display_name(self.encoding))] if self.encoding else []
        lines += [_("Callout column in {sheet}: {column}", sheet=s, column=c) for s, c in self.columns.items()]
        lines += [notice.text(lang) for notice in self.notices]
        counts = ", ".join(f"{word.text(lang)} {self.statuses[status]}" for status, word in STATUS_WORDS.items())
        lines.append(_("Rows: {count} ({counts})", count=self.rows, counts=counts))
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
        return lines

    def text(self, lang: str = "en") -> str:
        _ = translator(lang)
        lines = self.findings(lang)
        if self.table:
            lines.append(_("Wrote the table {table} in {name}", table=self.table, name=self.output))
        elif self.output:
            lines.append(_("Wrote {name}", name=self.output))
        return "\n".join(lines)
