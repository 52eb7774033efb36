"""Look-ups in the thread tables. A missing cell is None."""

from decimal import Decimal
from functools import cache
from typing import NamedTuple

from ...limits.data import read_rows

STANDARDS = {"ost": "ГОСТ 9253-59", "gb159": "GB 197-63"}


class Cell(NamedTuple):
    value_um: int
    evidence: str


class Pitch(NamedTuple):
    pitch_mm: Decimal
    evidence: str | None  # None if it is written


class Replacement(NamedTuple):
    standard: str
    old_class: str
    classes: tuple[str, ...]  # the first is given
    evidence: str


@cache
def _rows(folder: str, name: str) -> list[dict[str, str]]:
    return read_rows(folder, f"thread_{name}")


def coarse_pitch(diameter_mm: Decimal) -> Decimal | None:
    rows = _rows("modern", "coarse_pitches")
    return next((Decimal(row["pitch_mm"]) for row in rows if Decimal(row["diameter_mm"]) == diameter_mm), None)


def fine_pitch(series: str, diameter_mm: Decimal) -> Pitch | None:
    """Both ends of a range belong to it."""
    for row in _rows("legacy", "fine_pitches"):
        if row["series"] == f"{series}М" and Decimal(row["from_mm"]) <= diameter_mm <= Decimal(row["to_mm"]):
            return Pitch(Decimal(row["pitch_mm"]), row["evidence"])
    return None


def is_pitch(pitch_mm: Decimal) -> bool:
    return deviation(pitch_mm, "h") is not None


def deviation(pitch_mm: Decimal, position: str) -> Cell | None:
    for row in _rows("modern", "deviations"):
        if row["position"] == position and Decimal(row["pitch_mm"]) == pitch_mm:
            return Cell(int(row["deviation_um"]), row["evidence"])
    return None


def tolerance(name: str, grade: str, diameter_mm: Decimal, pitch_mm: Decimal) -> Cell | None:
    """Td and TD1 depend on the pitch alone; Td2 and TD2 on the diameter too."""
    by_size = name.endswith("2")
    for row in _rows("modern", "pitch_dia_tolerances" if by_size else "crest_tolerances"):
        is_row = row["grade"] == grade and row["tolerance"] == name and Decimal(row["pitch_mm"]) == pitch_mm
        if is_row and (not by_size or Decimal(row["over_mm"]) < diameter_mm <= Decimal(row["upto_mm"])):
            return Cell(int(row["value_um"]), row["evidence"])
    return None


def replacement(system: str, old_class: str, feature: str) -> Replacement | None:
    for row in _rows("legacy", "replacements"):
        if row["standard"] == STANDARDS[system] and row["old_class"].replace("а", "a") == old_class:
            classes = row["nut" if feature == "hole" else "bolt"].split()
            return Replacement(row["standard"], row["old_class"], tuple(classes), row["evidence"])
    return None
