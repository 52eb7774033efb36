"""A thread's sizes and limits."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Any, NamedTuple

from ...errors import XrefError
from ...limits.zone import weakest
from ...messages import Message
from ...units import json_number
from .tables import Replacement


def _number(value: Decimal | None) -> float | None:
    return None if value is None else json_number(value)


class Limits(NamedTuple):
    """The standard leaves one limit of the root open."""

    min_mm: Decimal | None
    max_mm: Decimal | None

    def to_dict(self) -> dict[str, Any]:
        return {"min_mm": _number(self.min_mm), "max_mm": _number(self.max_mm)}


class Basic(NamedTuple):
    pitch_mm: Decimal
    major_mm: Decimal
    pitch_diameter_mm: Decimal
    minor_mm: Decimal


@dataclass(frozen=True)
class Side:
    """The bolt's thread (a shaft) or the nut's (a hole)."""

    feature: str
    name: str
    major: Limits
    pitch_diameter: Limits
    minor: Limits
    evidence: str  # of the limits
    wire_mm: Decimal | None = None
    over_wires: Limits | None = None
    replaces: Replacement | None = None

    def to_dict(self) -> dict[str, Any]:
        old = self.replaces
        return {
            "class": self.name,
            "major_diameter": self.major.to_dict(),
            "pitch_diameter": self.pitch_diameter.to_dict(),
            "minor_diameter": self.minor.to_dict(),
            "wire_mm": _number(self.wire_mm),
            "over_wires": self.over_wires.to_dict() if self.over_wires else None,
            "evidence": self.evidence,
            "replaces": {"standard": old.standard, "class": old.old_class, "evidence": old.evidence} if old else None,
        }


@dataclass(frozen=True)
class Thread:
    status: str
    is_old: bool
    iso: str | None = None
    basic: Basic | None = None
    sides: tuple[Side, ...] = ()
    left: bool = False
    length_mm: Decimal | None = None
    system: str | None = None
    spelling: str | None = None  # of one reading of an ambiguous thread
    features: tuple[str, ...] = ()  # that such a reading stands for
    warnings: tuple[Message, ...] = ()
    readings: tuple["Thread", ...] = ()
    error: XrefError | None = None
    basic_evidence: str | None = None  # of a pitch that was looked up
    series: str | None = None  # of an old fine thread, as in 2М
    degree: str | None = None  # its letter class

    @property
    def evidence(self) -> str | None:
        levels = [side.evidence for side in self.sides]
        levels += [side.replaces.evidence for side in self.sides if side.replaces]
        levels += filter(None, [self.basic_evidence])
        return weakest(*levels) if levels else None

    def to_dict(self, lang: str = "en") -> dict[str, Any]:
        sides = {side.feature: side.to_dict() for side in self.sides}
        return {
            "status": self.status,
            "iso": self.iso,
            "system": self.system,
            "callout": self.spelling,
            "basic": {key: json_number(value) for key, value in self.basic._asdict().items()} if self.basic else None,
            "pitch_evidence": self.basic_evidence,
            "fine_series": self.series,
            "letter_class": self.degree,
            "left_hand": self.left,
            "length_mm": _number(self.length_mm),
            "internal": sides.get("hole"),
            "external": sides.get("shaft"),
            "evidence": self.evidence,
            "warnings": [warning.text(lang) for warning in self.warnings],
            "warning_codes": [warning.code for warning in self.warnings],
            "readings": [reading.to_dict(lang) for reading in self.readings] or None,
            "error": self.error.to_dict(lang) if self.error else None,
        }
