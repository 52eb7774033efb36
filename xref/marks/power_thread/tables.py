"""Look-ups in the tables of trapezoid threads. A missing row is None."""

from decimal import Decimal

from ..thread.values import Row, rows


def _with_pitch(name: str, pitch_mm: Decimal) -> list[Row]:
    return [row for row in rows("modern", name) if Decimal(row["pitch_mm"]) == pitch_mm]


def size(diameter_mm: Decimal, pitch_mm: Decimal) -> Row | None:
    found = _with_pitch("trapezoid_sizes", pitch_mm)
    return next((row for row in found if Decimal(row["diameter_mm"]) == diameter_mm), None)


def largest_size_mm() -> Decimal:
    return Decimal(rows("modern", "trapezoid_sizes")[-1]["diameter_mm"])


def by_pitch(pitch_mm: Decimal) -> Row | None:
    return next(iter(_with_pitch("trapezoid_by_pitch", pitch_mm)), None)


def flank_tolerances(diameter_mm: Decimal, pitch_mm: Decimal) -> Row | None:
    found = _with_pitch("trapezoid_pitch_dia", pitch_mm)
    return next((row for row in found if Decimal(row["over_mm"]) < diameter_mm <= Decimal(row["upto_mm"])), None)


def crest_gap(pitch_mm: Decimal) -> Row | None:
    """Only for a standard pitch."""
    gaps = rows("modern", "trapezoid_crest_gaps") if by_pitch(pitch_mm) else []
    return next((row for row in gaps if pitch_mm <= Decimal(row["upto_pitch_mm"])), None)


def replacement(feature: str, old_class: str) -> Row | None:
    key = "nut" if feature == "hole" else "screw", old_class.replace("X", "Х")
    return next(
        (row for row in rows("legacy", "trapezoid_replacements") if (row["part"], row["old_class"]) == key), None
    )
