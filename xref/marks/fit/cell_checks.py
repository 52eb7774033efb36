"""Holding every old cell against the 1957 handbook's laws, and against what must be true of any such table."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from typing import Any

from ...limits.data import read_rows
from ...limits.handbook import QUANTITIES, laws
from ...limits.legacy import ClassKey, Tables, built_in
from ...limits.names import names_of
from ...limits.zone import OPENING_SIZES, Zone, describe_cell
from ...messages import Message
from ...units import magnitude
from .match import family
from .result import describe_zone, zone_dict

ALLOWED_MISS = 0.15


@dataclass(frozen=True)
class Finding:
    check: str
    zone: Zone
    message: Message

    def text(self, lang: str = "en") -> str:
        return f"{describe_cell(self.zone).text(lang)} {self.zone.deviations}: {self.message.text(lang)}"

    def to_dict(self, lang: str = "en") -> dict[str, Any]:
        return {"check": self.check, **zone_dict(self.zone), "message": self.message.text(lang)}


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


def findings(tables: Tables, classes: Iterable[ClassKey], checked: Counter[str]) -> Iterator[Finding]:
    for key in classes:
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


def is_known(finding: Finding) -> bool:
    zone = finding.zone
    return (finding.check, zone.feature, zone.name, zone.step, zone.deviations) in _known()


def is_only_a_note(finding: Finding) -> bool:
    return finding.check in ("gap", "difference") and finding.zone.evidence == "user"


def likely_typos(tables: Tables, classes: Iterable[ClassKey]) -> list[Finding]:
    """Among the user's cells of these classes, the first finding for each."""
    typos: dict[Zone, Finding] = {}
    for finding in findings(tables, dict.fromkeys(classes), Counter()):
        if finding.zone.evidence == "user" and not (is_known(finding) or is_only_a_note(finding)):
            typos.setdefault(finding.zone, finding)
    return list(typos.values())


def typo_warning(finding: Finding) -> Message:
    return Message(
        "likely_typo",
        "Your table may have a typo in {cell}, {limits} µm. {why}",
        cell=describe_cell(finding.zone),
        limits=finding.zone.deviations,
        why=finding.message,
    )
