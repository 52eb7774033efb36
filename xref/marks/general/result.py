"""What a note on untoleranced sizes comes to."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Any, NamedTuple

from ...errors import CalloutError
from ...limits.zone import Zone, weakest
from ...messages import Message
from ...units import json_number


class Step(NamedTuple):
    """Sizes over which neither the old limits nor the new ones change."""

    over_mm: Decimal
    upto_mm: Decimal
    old: Zone
    new: Zone


class Span(NamedTuple):
    over_mm: Decimal
    upto_mm: Decimal


@dataclass(frozen=True)
class Part:
    """The class of holes, of shafts, or of other sizes."""

    role: str
    name: str
    iso_class: str
    replacement_evidence: str
    replacement_source: str
    steps: tuple[Step, ...]

    @property
    def iso(self) -> str:
        return f"±IT{self.iso_class.removeprefix('js')}/2" if self.role == "other" else self.iso_class

    @property
    def limits_evidence(self) -> str:
        return weakest(*(step.old.evidence for step in self.steps))

    def to_dict(self) -> dict[str, Any]:
        steps = [
            {
                "over_mm": json_number(step.over_mm),
                "upto_mm": json_number(step.upto_mm),
                "old_upper_um": json_number(step.old.upper_um),
                "old_lower_um": json_number(step.old.lower_um),
                "new_upper_um": json_number(step.new.upper_um),
                "new_lower_um": json_number(step.new.lower_um),
                "inside": step.old.contains(step.new),
                "evidence": step.old.evidence,
                "source": step.old.source,
            }
            for step in self.steps
        ]
        return {
            "applies_to": self.role,
            "class": self.name,
            "iso": self.iso,
            "replacement_evidence": self.replacement_evidence,
            "replacement_source": self.replacement_source,
            "steps": steps,
        }


class Comparison(NamedTuple):
    """Where a class of ISO 2768-1 lies inside the old symmetric zone, and where it does not."""

    name: str
    inside: tuple[Span, ...]
    outside: tuple[Span, ...]
    evidence: str

    def to_dict(self) -> dict[str, Any]:
        return {
            "class": self.name,
            "inside_mm": [list(map(json_number, span)) for span in self.inside],
            "outside_mm": [list(map(json_number, span)) for span in self.outside],
            "evidence": self.evidence,
        }


@dataclass(frozen=True)
class General:
    status: str
    system: str | None = None
    spelling: str | None = None
    parts: tuple[Part, ...] = ()
    iso2768: tuple[Comparison, ...] = ()
    warnings: tuple[Message, ...] = ()
    readings: tuple["General", ...] = ()
    error: CalloutError | None = None

    @property
    def iso(self) -> str | None:
        return ", ".join(part.iso for part in self.parts) or None

    @property
    def evidence(self) -> str | None:
        levels = [level for part in self.parts for level in (part.limits_evidence, part.replacement_evidence)]
        return weakest(*levels) if levels else None

    def to_dict(self, lang: str = "en") -> dict[str, Any]:
        return {
            "status": self.status,
            "system": self.system,
            "spelling": self.spelling,
            "iso": self.iso,
            "evidence": self.evidence,
            "parts": [part.to_dict() for part in self.parts],
            "iso2768": [comparison.to_dict() for comparison in self.iso2768],
            "warnings": [{"code": warning.code, "message": warning.text(lang)} for warning in self.warnings],
            "readings": [reading.to_dict(lang) for reading in self.readings],
            "error": self.error.to_dict(lang) if self.error else None,
        }
