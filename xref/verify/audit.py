"""Holding every old cell against the 1957 handbook's laws, and against what must be true of any such table."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache
from itertools import pairwise
from typing import Any

from ..limits.data import read_rows
from ..limits.handbook import QUANTITIES, laws
from ..limits.legacy import Tables, built_in
from ..limits.names import names_of
from ..limits.zone import OPENING_SIZES, Zone, describe_cell
from ..marks.fit.match import family
from ..marks.fit.result import describe_zone, zone_dict
from ..messages import Message, term, translator
from ..own_tables import TablesArgument, load_tables
from ..units import magnitude

ALLOWED_MISS = 0.15
CHECKS = {
    "tolerance_unit": term("tolerance units (1957 handbook, table 1)"),
    "fit_formula": term("fit formulas (1957 handbook, table 2)"),
    "invariant": term("continuous steps, signs and growth with size"),
}


@dataclass(frozen=True)
class Finding:
    check: str
    zone: Zone
    message: Message

    def text(self, lang: str = "en") -> str:
        return f"{describe_cell(self.zone).text(lang)} {self.zone.deviations}: {self.message.text(lang)}"

    def to_dict(self, lang: str = "en") -> dict[str, Any]:
        return {"check": self.check, **zone_dict(self.zone), "message": self.message.text(lang)}


@dataclass(frozen=True)
class Audit:
    checked: Counter[str]  # cells, by check
    problems: tuple[Finding, ...]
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
        for title, findings in (
            (_("Known exceptions in our tables:"), self.known_exceptions),
            (_("Notes on your cells:"), self.notes),
            (_("Likely typos; look at these again:"), self.problems),
        ):
            if findings:
                lines += ["", title, *(f"  {finding.text(lang)}" for finding in findings)]
        if self.passed:
            lines += [
                "",
                _("No new problem. These checks catch a wrong row or leading digit, not an error of a few µm."),
            ]
        return "\n".join(lines)


def _against_laws(zone: Zone, tables: Tables, checked: Counter[str]) -> Iterator[Finding]:
    for law in laws(zone, tables):
        check = "tolerance_unit" if law.quantity == "tolerance" else "fit_formula"
        checked[check] += 1
        if law.miss > ALLOWED_MISS:
            message = Message(
                "off_formula",
                "The {quantity} is {tabled} µm, but {formula} gives {expected}.",
                quantity=QUANTITIES[law.quantity],
                tabled=f"{law.tabled_um:g}",
                formula=law.formula,
                expected=f"{law.expected_um:.1f}",
            )
            yield Finding(check, zone, message)


def _misplaced(zone: Zone) -> Message | None:
    # In these terms a hole is a mirrored shaft.
    near, far = (zone.upper_um, zone.lower_um) if zone.feature == "shaft" else (-zone.lower_um, -zone.upper_um)
    kind = names_of(*zone.key).kind
    if family(*zone.key) == "basic":
        return Message("wrong_side", "A basic or sliding class starts at the zero line.") if near else None
    if family(*zone.key) == "symmetric":
        return Message("wrong_side", "A symmetric class has equal and opposite limits.") if near != -far else None
    if (
        (kind == "clearance" and near > 0)
        or (kind == "interference" and far < 0)
        or (kind == "transition" and near < 0)
    ):
        return Message("wrong_side", "This kind of fit lies on the other side of the zero line.")
    return None


def _against_neighbours(steps: tuple[Zone, ...]) -> Iterator[Finding]:
    for below, above in pairwise(steps):
        suspect, other = (below, above) if below.evidence == "user" != above.evidence else (above, below)
        if below.upto_mm != above.over_mm:
            yield Finding(
                "gap", suspect, Message("gap", "There is no value between this step and {step} mm.", step=other.step)
            )
        elif above.over_mm not in OPENING_SIZES:  # another standard covers the sizes under 1 mm
            closer = names_of(*above.key).kind != "transition" and magnitude(
                above.upper_um + above.lower_um
            ) < magnitude(below.upper_um + below.lower_um)
            if above.width_um < below.width_um or closer:
                message = Message(
                    "shrinks",
                    "Limits should grow with size, but {step} mm has {limits}.",
                    step=other.step,
                    limits=other.deviations,
                )
                yield Finding("invariant", suspect, message)


def _against_ours(zone: Zone) -> Iterator[Finding]:
    ours = built_in().zone(*zone.key, (zone.over_mm + zone.upto_mm) / 2)
    if ours is None or ours.deviations == zone.deviations:
        return
    far = zone.apart_um(ours.upper_um, ours.lower_um) > ours.width_um
    message = Message("differs", "Our table has {ours}.", ours=describe_zone(ours))
    yield Finding("invariant" if far or ours.evidence == "printed" else "difference", zone, message)


def _findings(tables: Tables, checked: Counter[str]) -> Iterator[Finding]:
    for key in tables.old_classes():
        steps = tables.zones(*key)
        # Our GB 159-59 cells are copies of ОСТ ones.
        own = {zone for zone in steps if zone.system == "ost" or zone.evidence == "user"}
        for zone in filter(own.__contains__, steps):
            checked["invariant"] += 1
            yield from _against_laws(zone, tables, checked)
            if message := _misplaced(zone):
                yield Finding("invariant", zone, message)
            if zone.evidence == "user":
                yield from _against_ours(zone)
        yield from (finding for finding in _against_neighbours(steps) if finding.zone in own)


@cache
def _known() -> frozenset[tuple[str, ...]]:
    return frozenset(tuple(row.values()) for row in read_rows("legacy", "audit_exceptions"))


def audit_tables(tables: TablesArgument = None) -> Audit:
    """Check the old tables, with the user's cells laid over them."""
    loaded = load_tables(tables)
    checked: Counter[str] = Counter()
    problems, known, notes = [], [], []
    for finding in _findings(loaded, checked):
        zone = finding.zone
        if (finding.check, zone.feature, zone.name, zone.step, zone.deviations) in _known():
            known.append(finding)
        elif finding.check in ("gap", "difference") and zone.evidence == "user":
            notes.append(finding)
        elif zone.evidence == "user" or not loaded.own_cells:
            problems.append(replace(finding, check="invariant") if finding.check == "gap" else finding)
        # Otherwise one of our cells echoes a user's cell that it is paired with, which is reported itself.
    return Audit(checked, tuple(problems), tuple(known), tuple(notes))
