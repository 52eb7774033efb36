"""What a bearing seat comes to, and its JSON form."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from ...errors import XrefError
from ...limits.zone import Zone
from ...messages import Message
from ...units import json_number, limit_size, plain
from ..fit.result import Fit, Part


@dataclass(frozen=True)
class Seat:
    """`status` is ok; ambiguous, with `readings`; or error, with `error`."""

    input: str
    status: str
    is_old: bool
    mark: str | None = None
    size_mm: Decimal | None = None
    feature: str | None = None
    part: Part | None = None  # the seat as drawn
    new: Zone | None = None
    printed: tuple[str, ...] = ()  # the replacements of ГОСТ 3325-85
    ring: Zone | None = None
    bearing_class: str | None = None
    bearing_class_from: str | None = None  # mark, option or assumed
    fit: Fit | None = None  # against the ring; its `nearest` is the fit of the new class
    stated: str = ""  # the limits that a clean spelling must keep
    warnings: tuple[Message, ...] = ()
    readings: tuple["Seat", ...] = ()
    error: XrefError | None = None
    prefix: str = "Ø"  # empty where the drawing has no sign

    @property
    def iso(self) -> str | None:
        return f"{plain(self.size_mm)} {self.new.name}" if self.size_mm and self.new else None

    @property
    def evidence(self) -> str | None:
        return self.fit.evidence if self.fit else None

    @property
    def callout(self) -> str | None:
        """A clean spelling that reads back to this result."""
        if not self.size_mm:
            return None
        word = {"hole": " housing", "shaft": " shaft"}.get(self.feature or "", "") if self.is_old else ""
        return f"Ø{plain(self.size_mm)} {self.mark}{self.stated}{word}"

    def _zone_dict(self, zone: Zone | None) -> dict[str, Any] | None:
        if zone is None or self.size_mm is None:
            return None
        return {
            "class": zone.name,
            "upper_um": json_number(zone.upper_um),
            "lower_um": json_number(zone.lower_um),
            "max_mm": json_number(limit_size(self.size_mm, zone.upper_um)),
            "min_mm": json_number(limit_size(self.size_mm, zone.lower_um)),
            "evidence": zone.evidence,
            "source": zone.source,
        }

    def to_dict(self, lang: str = "en") -> dict[str, Any]:
        nearest = self.part.nearest if self.part and self.is_old else None
        return {
            "input": self.input,
            "status": self.status,
            "callout": self.callout,
            "mark": self.mark,
            "size_mm": json_number(self.size_mm) if self.size_mm else None,
            "feature": self.feature,
            "iso": self.iso,
            "evidence": self.evidence,
            "seat": self._zone_dict(self.part),
            "new_seat": self._zone_dict(self.new),
            "printed": list(self.printed),
            "nearest": nearest.name if nearest else None,
            "ring": self._zone_dict(self.ring),
            "bearing_class": self.bearing_class,
            "bearing_class_from": self.bearing_class_from,
            "fit_before": _fit_dict(self.fit),
            "fit_after": _fit_dict(self.fit.nearest) if self.fit else None,
            "warnings": [warning.text(lang) for warning in self.warnings],
            "warning_codes": [warning.code for warning in self.warnings],
            "readings": [reading.to_dict(lang) for reading in self.readings] or None,
            "error": self.error.to_dict(lang) if self.error else None,
        }


def _fit_dict(fit: Fit | None) -> dict[str, Any] | None:
    if fit is None:
        return None
    return {
        "fit": fit.name,
        "kind": fit.kind,
        "min_interference_um": json_number(-fit.max_clearance_um),
        "max_interference_um": json_number(-fit.min_clearance_um),
        "evidence": fit.evidence,
    }
