"""Plain limit gauges by GB/T 1957: a plug for a hole, and a snap for a shaft."""

from dataclasses import dataclass
from decimal import Decimal
from functools import cache
from typing import Any, NamedTuple

from ..conversion import convert
from ..errors import CalloutError, XrefError
from ..limits import iso
from ..limits.data import DataTable
from ..limits.zone import FEATURES, Zone, weakest
from ..marks.fit.result import Part, Result
from ..marks.not_fits import BEARING_CLASS
from ..marks.protocol import Setting
from ..marks.reader import found_in
from ..messages import Message, term
from ..options import make_options
from ..own_tables import TablesArgument
from ..reading.tokens import line_of
from ..units import Microns, json_number, limit_size, microns, plain

GAUGE_TABLE = DataTable("modern", "gauge_gb1957", term("Plain limit gauges (GB/T 1957)"))
GAUGES = {"plug": term("plug gauge"), "snap": term("snap gauge")}


class Sizes(NamedTuple):
    min_mm: Decimal
    max_mm: Decimal

    def to_dict(self) -> dict[str, Any]:
        return {"min_mm": json_number(self.min_mm), "max_mm": json_number(self.max_mm)}


@dataclass(frozen=True)
class Gauge:
    """It gauges the drawing's own limits. `zone` is the ISO class that has the same, if one does, and else `part`."""

    part: Part
    zone: Zone
    go: Sizes
    no_go: Sizes
    worn_mm: Decimal
    tolerance_um: Microns  # T1
    position_um: Microns  # Z1: from the class's limit to the middle of the GO zone
    table_evidence: str
    sources: tuple[str, ...]
    grade: int  # the ISO grade whose T1 and Z1 it has
    # Released programs ask for these. A gauge on the drawing's own limits has none.
    wrongly_passed: tuple[Sizes, ...] = ()
    wrongly_rejected: tuple[Sizes, ...] = ()

    @property
    def kind(self) -> str:
        return "plug" if self.zone.feature == "hole" else "snap"

    @property
    def iso_class(self) -> str | None:
        """That of the drawing, or the one that replaces it."""
        return self.zone.name if self.zone.system == "iso" else getattr(self.part.nearest, "name", None)

    @property
    def upper_shift_um(self) -> Microns:
        return microns(self.zone.upper_um - self.part.upper_um)

    @property
    def lower_shift_um(self) -> Microns:
        return microns(self.zone.lower_um - self.part.lower_um)

    @property
    def evidence(self) -> str:
        """Its sizes rest on the drawing's limits, so their evidence counts too."""
        return weakest(self.table_evidence, self.part.evidence)

    def to_dict(self) -> dict[str, Any]:
        numbers = ("worn_mm", "tolerance_um", "position_um", "upper_shift_um", "lower_shift_um")
        return {
            "kind": self.kind,
            "feature": self.zone.feature,
            "iso_class": self.iso_class,
            "it_grade": self.grade,
            "go": self.go.to_dict(),
            "no_go": self.no_go.to_dict(),
            **{name: json_number(getattr(self, name)) for name in numbers},
            "wrongly_passed": [sizes.to_dict() for sizes in self.wrongly_passed],
            "wrongly_rejected": [sizes.to_dict() for sizes in self.wrongly_rejected],
            "evidence": self.evidence,
            "table_evidence": self.table_evidence,
        }


@dataclass(frozen=True)
class Gauging:
    """An ambiguous callout has `readings` and no gauges. Only such a reading can have an `error`."""

    result: Result
    gauges: tuple[Gauge, ...] = ()
    warnings: tuple[Message, ...] = ()
    readings: tuple["Gauging", ...] = ()
    error: XrefError | None = None

    @property
    def status(self) -> str:
        return "error" if self.error else "ambiguous" if self.readings else "ok"

    def to_dict(self, lang: str = "en") -> dict[str, Any]:
        return {
            "input": self.result.input,
            "status": self.status,
            "gauges": [each.to_dict() for each in self.gauges],
            "warnings": [warning.text(lang) for warning in self.warnings],
            "ignored": list(self.result.ignored),
            "conversion": self.result.to_dict(lang),
            "readings": [reading.to_dict(lang) for reading in self.readings] or None,
            "error": self.error.to_dict(lang) if self.error else None,
        }


@cache
def _rows() -> list[dict[str, str]]:
    return GAUGE_TABLE.rows()


def _gauged_zone(part: Part, size_mm: Decimal) -> tuple[Zone, int] | None:
    """The drawing's own limits, and the ISO grade whose tolerance is nearest to theirs, by ratio."""
    widths = {grade: iso.tolerance_um(str(grade), size_mm) for grade in range(1, 19)}
    grades = [
        (max(width, part.width_um) / Decimal(min(width, part.width_um)), grade)
        for grade, width in widths.items()
        if width
    ]
    if not grades:
        return None
    same = (
        part.nearest if part.system != "iso" and part.nearest and part.nearest.deviations == part.deviations else None
    )
    return same or part, min(grades)[1]


def _row(grade: int, size_mm: Decimal) -> dict[str, str] | None:
    rows = (row for row in _rows() if int(row["it_grade"]) == grade)
    return next((row for row in rows if Decimal(row["over_mm"]) < size_mm <= Decimal(row["upto_mm"])), None)


def _sizes(size_mm: Decimal, lower_um: Microns, upper_um: Microns) -> Sizes:
    return Sizes(limit_size(size_mm, lower_um), limit_size(size_mm, upper_um))


def _gauge(part: Part, zone: Zone, row: dict[str, str], size_mm: Decimal) -> Gauge:
    tolerance_um, position_um = Decimal(row["T1_um"]), Decimal(row["Z1_um"])
    if zone.feature == "hole":
        worn_um, go_um = zone.lower_um, zone.lower_um + position_um
        no_go = _sizes(size_mm, zone.upper_um - tolerance_um, zone.upper_um)
    else:
        worn_um, go_um = zone.upper_um, zone.upper_um - position_um
        no_go = _sizes(size_mm, zone.lower_um, zone.lower_um + tolerance_um)
    return Gauge(
        part,
        zone,
        go=_sizes(size_mm, go_um - tolerance_um / 2, go_um + tolerance_um / 2),
        no_go=no_go,
        worn_mm=limit_size(size_mm, worn_um),
        tolerance_um=microns(tolerance_um),
        position_um=microns(position_um),
        table_evidence=row["evidence"],
        sources=(*row["source"].split(), "gb1957-rules"),
        grade=int(row["it_grade"]),
    )


def _no_gauge(part: Part, size_mm: Decimal) -> Message:
    return Message(
        "no_gauge",
        "GB/T 1957 has no gauge for {feature} {name} at {size} mm: it covers IT6 to IT16, up to 500 mm. Measure the "
        "part instead.",
        feature=FEATURES[part.feature],
        name=part.name or part.deviations,
        size=plain(size_mm),
    )


def _gauging(result: Result, feature: str | None) -> Gauging:
    size_mm = result.size_mm
    if result.error or size_mm is None:
        return Gauging(result, error=result.error)
    if result.prefix in ("R", "SR"):
        return Gauging(result, error=CalloutError(Message("no_gauge", "A plug or snap gauge cannot check a radius.")))
    gauges, gaps, warnings = [], [], list(result.warnings)
    for part in [part for part in result.parts if part.feature == feature] or result.parts:
        zone, grade = _gauged_zone(part, size_mm) or (part, 0)
        row = _row(grade, size_mm)
        if row is None:
            gaps.append(_no_gauge(part, size_mm))
            continue
        gauges.append(_gauge(part, zone, row, size_mm))
        if row["copies"] == "1":
            warnings.append(
                Message(
                    "gauge_copies_differ",
                    "Our two copies of GB/T 1957 differ for {name} at this size. Look up T1 and Z1 before you make "
                    "the gauge.",
                    name=zone.name,
                )
            )
    if gaps:
        others = [f"{result.prefix}{plain(size_mm)} {each.part.name} {each.part.feature}" for each in gauges]
        return Gauging(result, error=CalloutError(gaps[0], others))
    return Gauging(result, tuple(gauges), tuple(warnings))


def _seat_classes(callout: str, feature: str | None) -> list[str]:
    """The ISO classes that replace a bearing seat, which do have gauges."""
    options = make_options(feature=feature)
    seats = [
        found for found in found_in(line_of(callout), Setting(options, callout)) if found.kind.name == "bearing_seat"
    ]
    answers = [seat.kind.answer(seat.query, callout, options) for seat in seats]
    return [f"Ø{reading.iso}" for answer in answers for reading in answer.readings or (answer,) if reading.iso]


def gauge(
    callout: str,
    *,
    system: str | None = None,
    feature: str | None = None,
    classes: str = "selected",
    tables: TablesArgument = None,
) -> Gauging:
    """The working gauges for a callout's own limits. A fit gives both, unless `feature` names one."""
    try:
        result = convert(callout, system=system, feature=feature, classes=classes, tables=tables)
    except CalloutError as error:
        if error.code == BEARING_CLASS.code and (seats := _seat_classes(callout, feature)):
            raise CalloutError(error.message, seats) from error
        raise
    if result.readings:
        why = Message("ambiguous", "This callout has several readings. Pick the one that the drawing means.")
        return Gauging(result, warnings=(why,), readings=tuple(_gauging(each, feature) for each in result.readings))
    found = _gauging(result, feature)
    if found.error:
        raise found.error
    return found
