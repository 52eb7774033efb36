"""Holding measurements against a callout, and sizing a new mate for a worn part."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from ..conversion import MAX_CALLOUT_LENGTH, answer, read_marks
from ..errors import CalloutError, UsageError
from ..limits import iso
from ..limits.zone import FEATURES, Zone
from ..marks.fit.result import Fit, Part, Result, as_result
from ..messages import Message
from ..options import Options, make_options
from ..own_tables import TablesArgument
from ..units import Microns, excess_um, json_number, limit_size, microns
from .numbers import Number, read_size

MAX_MEASUREMENTS = 1000
_FAR_UM, _FAR_UM_PER_MM = 1000, 25  # further out than any wear or repair size
Sizes = Number | Iterable[Number]


@dataclass(frozen=True)
class Measurement:
    """A margin is the distance to the nearer limit, and negative outside the zone."""

    feature: str
    size_mm: Decimal
    deviation_um: Microns
    margin_um: Microns
    iso_class: str | None
    iso_margin_um: Microns | None

    @property
    def passes(self) -> bool:
        return self.margin_um >= 0

    @property
    def passes_iso(self) -> bool | None:
        return None if self.iso_margin_um is None else self.iso_margin_um >= 0

    def to_dict(self) -> dict[str, Any]:
        return {
            "feature": self.feature,
            "size_mm": json_number(self.size_mm),
            "deviation_um": json_number(self.deviation_um),
            "passes": self.passes,
            "margin_um": json_number(self.margin_um),
            "iso_class": self.iso_class,
            "passes_iso": self.passes_iso,
            "iso_margin_um": None if self.iso_margin_um is None else json_number(self.iso_margin_um),
        }


@dataclass(frozen=True)
class Mate:
    """The sizes of a new part that give the drawing's clearance with the measured one."""

    feature: str
    max_mm: Decimal
    min_mm: Decimal
    evidence: str

    def to_dict(self) -> dict[str, Any]:
        sizes = {"max_mm": json_number(self.max_mm), "min_mm": json_number(self.min_mm)}
        return {"feature": self.feature, **sizes, "evidence": self.evidence}


@dataclass(frozen=True)
class Inspection:
    """With several `readings` of the callout, or of which part was measured, there is no verdict.

    Nor is there for a reading that our tables have no limits for.
    """

    result: Result
    measurements: tuple[Measurement, ...] = ()
    mates: tuple[Mate, ...] = ()
    clearances_um: tuple[Microns, Microns] | None = None  # least and greatest, where both parts were measured
    warnings: tuple[Message, ...] = ()
    readings: tuple["Inspection", ...] = ()

    @property
    def passes(self) -> bool | None:
        return all(measurement.passes for measurement in self.measurements) if self.measurements else None

    def to_dict(self, lang: str = "en") -> dict[str, Any]:
        return {
            "input": self.result.input,
            "status": "ambiguous" if self.readings else self.result.status,
            "passes": self.passes,
            "measurements": [measurement.to_dict() for measurement in self.measurements],
            "mates": [mate.to_dict() for mate in self.mates],
            "clearances_um": list(map(json_number, self.clearances_um)) if self.clearances_um else None,
            "warnings": [warning.text(lang) for warning in self.warnings],
            "ignored": list(self.result.ignored),
            "conversion": self.result.to_dict(lang),
            "readings": [reading.to_dict(lang) for reading in self.readings] or None,
        }


def _margin(zone: Zone, deviation_um: Microns) -> Microns:
    return microns(min(zone.upper_um - deviation_um, deviation_um - zone.lower_um))


def _measure(part: Part, nominal_mm: Decimal, size_mm: Decimal) -> Measurement:
    deviation = excess_um(size_mm, nominal_mm)
    new = iso.zone(part.name, nominal_mm) if part.system == "iso" else part.nearest
    by_iso = (new.name, _margin(new, deviation)) if new else (None, None)
    return Measurement(part.feature, size_mm, deviation, _margin(part, deviation), *by_iso)


def _mate(fit: Fit, measured_feature: str, sizes: list[Decimal]) -> Mate:
    """The clearance must be right at every measured place, so an oval part leaves its mate less tolerance."""
    least, most = fit.min_clearance_um, fit.max_clearance_um
    if measured_feature == "hole":
        return Mate("shaft", limit_size(min(sizes), -least), limit_size(max(sizes), -most), fit.evidence)
    return Mate("hole", limit_size(min(sizes), most), limit_size(max(sizes), least), fit.evidence)


def _inspect(result: Result, nominal_mm: Decimal, given: dict[str, list[Number]]) -> Inspection:
    sizes = {feature: [read_size(value, nominal_mm) for value in values] for feature, values in given.items() if values}
    measurements = [_measure(part, nominal_mm, size) for part in result.parts for size in sizes.get(part.feature, ())]
    warnings = list(result.warnings)
    if any(-measurement.margin_um > _FAR_UM + _FAR_UM_PER_MM * nominal_mm for measurement in measurements):
        warnings.append(
            Message("far_measurement", "A measurement is far from the nominal size. Give whole sizes, in mm.")
        )
        return Inspection(result, tuple(measurements), warnings=tuple(warnings))
    clearances, is_good_pair = None, False
    if len(sizes) == 2 and result.fit:
        holes, shafts = sizes["hole"], sizes["shaft"]
        clearances = (excess_um(min(holes), max(shafts)), excess_um(max(holes), min(shafts)))
        is_good_pair = result.fit.min_clearance_um <= clearances[0] and clearances[1] <= result.fit.max_clearance_um
    mates = [_mate(result.fit, *measured) for measured in sizes.items()] if result.fit and not is_good_pair else []
    warnings += [
        Message(
            "too_uneven",
            "The measurements differ by more than the fit allows, so no {feature} can suit them all. True the part "
            "first.",
            feature=FEATURES[mate.feature],
        )
        for mate in mates
        if mate.max_mm < mate.min_mm
    ]
    possible = tuple(mate for mate in mates if mate.max_mm >= mate.min_mm)
    return Inspection(result, tuple(measurements), possible, clearances, tuple(warnings))


def _of_another_kind(callout: str, options: Options, measured: list[Number]) -> Result | None:
    """A mark that is not a fit, as one. A thread is measured at its crests, or at a diameter nearer the reading."""
    marks = read_marks(callout, options).marks if len(callout) <= MAX_CALLOUT_LENGTH else ()
    if len(marks) != 1:
        return None
    kind, readings = marks[0].mark_kind, []
    for each in [rival.answer for rival in kind.rivals(marks[0].answer)] or [marks[0].answer]:
        for feature in FEATURES:
            sizes = [size for size in kind.limited_sizes(each) if size.zone.feature == feature]
            if sizes:
                nearest = min(sizes, key=lambda size: abs(size.middle_mm - read_size(measured[0], size.size_mm)))
                crest = (max if feature == "shaft" else min)(sizes, key=lambda size: size.size_mm)
                readings += [as_result(callout, size) for size in ([crest] if nearest is crest else [crest, nearest])]
    return Result(callout, "ambiguous", readings=tuple(readings)) if readings[1:] else next(iter(readings), None)


def _listed(sizes: Sizes) -> list[Number]:
    return [sizes] if isinstance(sizes, str | int | float | Decimal) else list(sizes)


def check(
    callout: str,
    measurements: Sizes = (),
    *,
    hole: Sizes = (),
    shaft: Sizes = (),
    system: str | None = None,
    feature: str | None = None,
    classes: str = "selected",
    tables: TablesArgument = None,
) -> Inspection:
    """Check measured sizes in mm. For a fit, give them as `hole` or `shaft`, or name the `feature`."""
    unnamed, named = _listed(measurements), {"hole": _listed(hole), "shaft": _listed(shaft)}
    features = [name for name, sizes in named.items() if sizes]
    if not 0 < len(unnamed) + sum(map(len, named.values())) <= MAX_MEASUREMENTS:
        raise UsageError(
            Message("no_measurement", "Give from 1 to {limit} measured sizes, as in 40.027.", limit=MAX_MEASUREMENTS)
        )
    feature = feature or (features[0] if len(features) == 1 else None)
    options = make_options(system, feature, classes, tables)
    result = answer(callout, options)
    result = (
        result.error and _of_another_kind(callout, options, [*unnamed, *named["hole"], *named["shaft"]])
    ) or result
    if result.error:
        raise result.error
    readings = []
    for reading in result.readings or (result,):
        if reading.error or reading.size_mm is None:
            readings.append(Inspection(reading))
            continue
        present = [part.feature for part in reading.parts]
        if not set(features) <= set(present):
            raise CalloutError(Message("wrong_feature", "A hole and a shaft need a fit, as in Ø40 А/Х."))
        for meant in [feature] if feature and not features else present if unnamed else present[:1]:
            readings.append(_inspect(reading, reading.size_mm, named | {meant: named[meant] + unnamed}))
    if len(readings) == 1:
        return readings[0]
    if result.readings:
        why = Message("ambiguous", "This callout has several readings. Pick the one that the drawing means.")
    else:
        why = Message("which_feature", "Say which part you measured, the hole or the shaft.")
    return Inspection(result, warnings=(why,), readings=tuple(readings))
