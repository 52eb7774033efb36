"""xref tables check: every cell's findings, sorted into problems, known exceptions and notes."""

from collections import Counter
from dataclasses import dataclass, replace
from typing import Any

from ..marks.fit.cell_checks import Finding, findings, is_known, is_only_a_note
from ..marks.thread.checks import ThreadFinding, thread_findings
from ..messages import term, translator
from ..own_tables import TablesArgument, load_tables
from ..present.typography import typeset

CHECKS = {
    "tolerance_unit": term("tolerance units (1957 handbook, table 1)"),
    "fit_formula": term("fit formulas (1957 handbook, table 2)"),
    "invariant": term("continuous steps, signs and growth with size"),
    "thread_formula": term("thread formulas (ISO 965-1)"),
    "thread_invariant": term("the order of cells in the thread tables"),
}


@dataclass(frozen=True)
class Audit:
    checked: Counter[str]  # cells, by check
    problems: tuple[Finding | ThreadFinding, ...]
    known_exceptions: tuple[Finding, ...]
    notes: tuple[Finding, ...]  # about the user's cells; none is a fault

    @property
    def passed(self) -> bool:
        return not self.problems

    def to_dict(self, lang: str = "en") -> dict[str, Any]:
        lists = {
            key: [finding.to_dict(lang) for finding in getattr(self, key)]
            for key in ("problems", "known_exceptions", "notes")
        }
        return {"passed": self.passed, "checked": dict(self.checked), **lists}

    def text(self, lang: str = "en") -> str:
        _ = translator(lang)
        lines = [_("Cells checked against:")]
        lines += [f"{self.checked[check]:>7}  {title.text(lang)}" for check, title in CHECKS.items()]
        for title, listed in (
            (_("Known exceptions in our tables:"), self.known_exceptions),
            (_("Notes on your cells:"), self.notes),
            (_("Likely typos; look at these again:"), self.problems),
        ):
            if listed:
                lines += ["", title, *(f"  {finding.text(lang)}" for finding in listed)]
        if self.passed:
            lines += [
                "",
                _("No new problem. These checks catch a wrong row or leading digit, not an error of a few µm."),
            ]
        return typeset("\n".join(lines), lang)


def audit_tables(tables: TablesArgument = None) -> Audit:
    """Check the old tables, with the user's cells laid over them, and the thread tables."""
    loaded = load_tables(tables)
    checked: Counter[str] = Counter()
    problems, known, notes = [], [], []
    for finding in findings(loaded, loaded.old_classes(), checked):
        zone = finding.zone
        if is_known(finding):
            known.append(finding)
        elif is_only_a_note(finding):
            notes.append(finding)
        elif zone.evidence == "user" or not loaded.own_cells:
            problems.append(replace(finding, check="invariant") if finding.check == "gap" else finding)
        # Otherwise one of our cells echoes a user's cell that it is paired with, which is reported itself.
    return Audit(checked, (*problems, *thread_findings(checked)), tuple(known), tuple(notes))
