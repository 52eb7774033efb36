"""What a conversion returns, and its JSON form."""

from dataclasses import dataclass, fields
from decimal import Decimal
from typing import Any

from ...errors import XrefError
from ...limits.zone import EVIDENCE, FEATURES, SYSTEMS, Zone, weakest
from ...messages import Message, joined, term
from ...units import Microns, deviations, json_number, limit_size, plain
from ..protocol import LimitedSize

KINDS = {
    "clearance": term("clearance fit"),
    "transition": term("transition fit"),
    "interference": term("interference fit"),
}
BASES = {"hole": term("hole basis"), "shaft": term("shaft basis"), "none": term("no basis")}


@dataclass(frozen=True, slots=True)
class Match(Zone):
    """A class of the other system. Shifts are its limits minus those of the class asked about."""

    upper_shift_um: Microns
    lower_shift_um: Microns

    @property
    def greatest_shift_um(self) -> Microns:
        return max(self.upper_shift_um, -self.upper_shift_um, self.lower_shift_um, -self.lower_shift_um)

    def to_dict(self) -> dict[str, Any]:
        return {
            "class": self.name,
            "upper_um": json_number(self.upper_um),
            "lower_um": json_number(self.lower_um),
            "upper_shift_um": json_number(self.upper_shift_um),
            "lower_shift_um": json_number(self.lower_shift_um),
            "evidence": self.evidence,
        }


@dataclass(frozen=True, slots=True)
class Part(Zone):
    """The hole or the shaft of a callout: its exact limits, and the three other answers."""

    nearest: Match | None
    inside: Match | None
    alternatives: tuple[Match, ...]
    customary: tuple[str, ...]
    customary_source: str | None

    def to_dict(self, size_mm: Decimal) -> dict[str, Any]:
        return {
            "class": self.name or None,
            "upper_um": json_number(self.upper_um),
            "lower_um": json_number(self.lower_um),
            "max_mm": json_number(limit_size(size_mm, self.upper_um)),
            "min_mm": json_number(limit_size(size_mm, self.lower_um)),
            "over_mm": json_number(self.over_mm),
            "upto_mm": json_number(self.upto_mm),
            "evidence": self.evidence,
            "source": self.source,
            "nearest": self.nearest.to_dict() if self.nearest else None,
            "inside": self.inside.to_dict() if self.inside else None,
            "alternatives": [match.to_dict() for match in self.alternatives],
            "customary": list(self.customary),
            "customary_source": self.customary_source,
        }


@dataclass(frozen=True, slots=True)
class Fit:
    """A hole with a shaft. Clearance is positive and interference negative."""

    name: str
    kind: str
    basis: str
    min_clearance_um: Microns
    max_clearance_um: Microns
    evidence: str
    nearest: "Fit | None" = None

    @property
    def changes_kind(self) -> bool:
        return self.nearest is not None and self.nearest.kind != self.kind

    def to_dict(self) -> dict[str, Any]:
        return {
            "fit": self.name,
            "kind": self.kind,
            "basis": self.basis,
            "min_clearance_um": json_number(self.min_clearance_um),
            "max_clearance_um": json_number(self.max_clearance_um),
            "evidence": self.evidence,
        }


@dataclass(frozen=True)
class Result:
    """`status` is ok; ambiguous, with `readings`; or error, with `error`."""

    input: str
    status: str
    system: str | None = None
    size_mm: Decimal | None = None
    designation: str | None = None  # the classes, with any words needed to leave only this reading
    hole: Part | None = None
    shaft: Part | None = None
    fit: Fit | None = None
    warnings: tuple[Message, ...] = ()
    readings: tuple["Result", ...] = ()
    error: XrefError | None = None
    ignored: tuple[str, ...] = ()  # the text around the callout
    spelling: str | None = None  # in place of the designation, where that lacks the limits that the callout states
    customary: str | None = None  # for a fit with no size, what the published lists give
    prefix: str = "Ø"  # of the size; or R, □, L= and so on; or empty, where the text has no sign

    def _at(self, text: str, size_mm: Decimal) -> "Result":
        """The same result for another size in its step. `replace` would take a fifth of a whole conversion."""
        copy = object.__new__(Result)
        vars(copy).update(vars(self), input=text, size_mm=size_mm)
        return copy

    @property
    def parts(self) -> tuple[Part, ...]:
        if self.hole and self.shaft:
            return self.hole, self.shaft
        part = self.hole or self.shaft
        return (part,) if part else ()

    @property
    def callout(self) -> str | None:
        """A clean spelling that reads back to this result."""
        return self.shown and (self.shown if self.prefix or not self.size_mm else f"Ø{self.shown}")

    @property
    def shown(self) -> str | None:
        """The same for people, who would take a Ø that the drawing lacks for a diameter."""
        classes = self.spelling or self.designation
        return f"{self.prefix}{plain(self.size_mm)} {classes}" if self.size_mm and classes else classes

    @property
    def classes(self) -> str:
        return "/".join(part.name for part in self.parts)

    @property
    def nearest_classes(self) -> str | None:
        return _classes([part.nearest for part in self.parts])

    @property
    def inside_classes(self) -> str | None:
        return _classes([part.inside for part in self.parts])

    @property
    def iso(self) -> str | None:
        """The ISO callout to use, as in `40 H7/k6`."""
        return self.customary or self._sized(self.classes if self.system == "iso" else self.nearest_classes)

    @property
    def iso_inside(self) -> str | None:
        """The ISO callout whose parts all pass the old drawing."""
        return self._sized(self.inside_classes)

    @property
    def evidence(self) -> str | None:
        """The weakest evidence among the callout's own limits."""
        return weakest(*[part.evidence for part in self.parts]) if self.parts else None

    @property
    def synopsis(self) -> Message:
        """The system, limits and evidence of one reading, on one line."""
        if self.error or self.readings:
            return self.error.message if self.error else joined(reading.synopsis for reading in self.readings)
        if self.customary:
            return joined([SYSTEMS[str(self.system)], str(self.designation)], " ")
        zones = joined(map(describe_zone, self.parts), ", ")
        return joined([SYSTEMS[self.system], zones], " ") if self.system else zones

    def outcome(self, lang: str) -> str:
        """The synopsis, and the ISO callout that it leads to."""
        iso = self.system != "iso" and self.iso
        return self.synopsis.text(lang) + (f" → ISO {iso}" if iso else "")

    def _sized(self, classes: str | None) -> str | None:
        return f"{plain(self.size_mm)} {classes}" if self.size_mm and classes else None

    def to_dict(self, lang: str = "en") -> dict[str, Any]:
        size_mm, fit = self.size_mm, self.fit
        return {
            "input": self.input,
            "status": self.status,
            "system": self.system,
            "size_mm": json_number(size_mm) if size_mm else None,
            "callout": self.callout,
            "iso": self.iso,
            "hole": self.hole.to_dict(size_mm) if self.hole and size_mm else None,
            "shaft": self.shaft.to_dict(size_mm) if self.shaft and size_mm else None,
            "fit": fit.to_dict() | {"nearest": fit.nearest.to_dict() if fit.nearest else None} if fit else None,
            "warnings": [warning.text(lang) for warning in self.warnings],
            "warning_codes": [warning.code for warning in self.warnings],
            "readings": [reading.to_dict(lang) for reading in self.readings] or None,
            "error": self.error.to_dict(lang) if self.error else None,
            "ignored": list(self.ignored),
        }


def _classes(matches: list[Match | None]) -> str | None:
    names = [match.name for match in matches if match]
    return "/".join(names) if names and len(names) == len(matches) else None


def describe_zone(zone: Zone) -> Message:
    return Message(
        "zone",
        "{feature} {limits} µm ({evidence})",
        feature=FEATURES[zone.feature],
        limits=f"{zone.name} {deviations(zone.upper_um, zone.lower_um)}".lstrip(),
        evidence=EVIDENCE[zone.evidence],
    )


def zone_dict(zone: Zone) -> dict[str, Any]:
    """A table cell, under the column names of a user's own table."""
    numbers = {key: json_number(getattr(zone, key)) for key in ("over_mm", "upto_mm", "upper_um", "lower_um")}
    identity = {"system": zone.system, "feature": zone.feature, "class": zone.name}
    return identity | numbers | {"evidence": zone.evidence, "source": zone.source}


def as_result(text: str, limited: LimitedSize) -> Result:
    """Another kind's size, for the tools that work on fits."""
    zone, new = limited.zone, limited.new
    nearest = None
    if new:
        upper_um, lower_um = new.upper_um - zone.upper_um, new.lower_um - zone.lower_um
        nearest = Match(**_values(new), upper_shift_um=upper_um, lower_shift_um=lower_um)
    part = Part(**_values(zone), nearest=nearest, inside=None, alternatives=(), customary=(), customary_source=None)
    hole, shaft = (part, None) if zone.feature == "hole" else (None, part)
    return Result(text, "ok", None, limited.size_mm, zone.name, hole, shaft, warnings=limited.remarks, prefix="")


def _values(zone: Zone) -> dict[str, Any]:
    return {each.name: getattr(zone, each.name) for each in fields(Zone)}
