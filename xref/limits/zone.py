"""A tolerance zone, and the words that describe one."""

from dataclasses import dataclass
from decimal import Decimal

from ..messages import Message, term
from ..units import Microns, deviations, magnitude, plain

SYSTEMS = {"ost": term("OST"), "gb159": term("GB 159-59"), "iso": term("ISO 286")}
FEATURES = {"hole": term("hole"), "shaft": term("shaft")}
# Weakest first.
EVIDENCE = {
    "uncertain": term("uncertain"),
    "recalled": term("recalled"),
    "secondary": term("secondary"),
    "user": term("user"),
    "stated": term("stated"),
    "printed": term("printed"),
}
_WEAKEST_FIRST = tuple(EVIDENCE)
EVIDENCE_MEANING = {
    "printed": term("read from the text of the standard"),
    "stated": term("written out in the callout itself"),
    "user": term("taken from your own table"),
    "secondary": term("taken from a copy, not from the standard itself"),
    "recalled": term("model-recalled, not compared with a printed page"),
    "uncertain": term("model-recalled with low confidence; look it up before you cut metal"),
}
# What --min-evidence compares: a user's own cell, and the drawing's own limits, count as printed.
STRENGTH = {"uncertain": 0, "recalled": 1, "secondary": 2, "user": 3, "stated": 3, "printed": 3}
STATED = "drawing"  # the source of a zone that has a limit from the callout
# The old tables put these two sizes in the step that starts there, not the one that ends there.
OPENING_SIZES = (Decimal("0.1"), Decimal(1))


@dataclass(frozen=True, slots=True)
class Zone:
    """The limits of one class over one size step."""

    system: str
    feature: str
    name: str
    over_mm: Decimal
    upto_mm: Decimal
    upper_um: Microns
    lower_um: Microns
    evidence: str
    source: str

    @property
    def key(self) -> tuple[str, str, str]:
        """What identifies the class."""
        return self.system, self.feature, self.name

    @property
    def width_um(self) -> Microns:
        return self.upper_um - self.lower_um

    @property
    def deviations(self) -> str:
        return deviations(self.upper_um, self.lower_um)

    @property
    def step(self) -> str:
        return f"{plain(self.over_mm)}–{plain(self.upto_mm)}"

    @property
    def label(self) -> Message:
        return class_label(self.system, self.feature, self.name)

    def covers(self, size_mm: Decimal) -> bool:
        if self.system != "iso" and size_mm in OPENING_SIZES:
            return self.over_mm <= size_mm < self.upto_mm
        return self.over_mm < size_mm <= self.upto_mm

    def contains(self, other: "Zone") -> bool:
        return self.lower_um <= other.lower_um and other.upper_um <= self.upper_um

    def apart_um(self, upper_um: Microns, lower_um: Microns) -> Microns:
        return magnitude(self.upper_um - upper_um) + magnitude(self.lower_um - lower_um)

    def shared_um(self, upper_um: Microns, lower_um: Microns) -> Microns:
        return max(min(self.upper_um, upper_um) - max(self.lower_um, lower_um), 0)


def describe_cell(zone: Zone) -> Message:
    """Where to find a value in a handbook."""
    evidence = EVIDENCE[zone.evidence]
    return Message("cell", "{label}, {step} mm ({evidence})", label=zone.label, step=zone.step, evidence=evidence)


def class_label(system: str, feature: str, name: str) -> Message:
    if not name:  # limits that are stated with no class
        return FEATURES[feature]
    return Message("label", "{system} {feature} {name}", system=SYSTEMS[system], feature=FEATURES[feature], name=name)


def weakest(*evidence: str) -> str:
    return min(evidence, key=_WEAKEST_FIRST.index)
