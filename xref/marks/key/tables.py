"""The sections and classes of parallel keys, and the limits of the old slots."""

from dataclasses import replace
from decimal import Decimal
from functools import cache

from ...limits import iso
from ...limits.data import read_rows
from ...limits.zone import Zone, weakest

Row = dict[str, str]


@cache
def _rows(folder: str, name: str) -> list[Row]:
    return read_rows(folder, name)


def section(width_mm: Decimal) -> Row | None:
    return next((row for row in _rows("modern", "key_sections") if Decimal(row["width_mm"]) == width_mm), None)


def old_section(width_mm: Decimal) -> Row | None:
    return next((row for row in _rows("legacy", "key_sections_1958") if Decimal(row["width_mm"]) == width_mm), None)


def has_height(row: Row | None, height_mm: Decimal) -> bool:
    return row is not None and Decimal(row["height_mm"]) == height_mm


def is_standard_length(row: Row, length_mm: Decimal) -> bool:
    in_series = any(Decimal(each["length_mm"]) == length_mm for each in _rows("modern", "key_lengths"))
    return in_series and Decimal(row["length_min_mm"]) <= length_mm <= Decimal(row["length_max_mm"])


def classes(feature: str) -> list[Row]:
    """Today's classes of a `shaft slot width`, a `key height` and so on."""
    return [row for row in _rows("modern", "key_classes") if row["feature"] == feature]


def class_zone(row: Row, size_mm: Decimal) -> Zone | None:
    """The limits are ISO 286's, but they are no surer than the choice of the class."""
    zone = iso.zone(row["iso_class"], size_mm)
    return zone and replace(zone, evidence=weakest(zone.evidence, row["evidence"]), source=row["source"])


def old_slot(name: str, width_mm: Decimal) -> Zone | None:
    for row in _rows("legacy", "key_slot_limits"):
        step = Decimal(row["width_over_mm"]), Decimal(row["width_upto_mm"])
        limits = int(row["upper_um"]), int(row["lower_um"])
        zone = Zone("ost", "hole", row["field"], *step, *limits, row["evidence"], row["source"])
        if zone.name == name and zone.covers(width_mm):
            return zone
    return None


@cache
def old_parts() -> dict[str, str]:
    """Whose each old class is: the `key`'s, the `shaft_slot`'s or the `hub_slot`'s."""
    return {row[part]: part for row in _rows("legacy", "key_joints") for part in ("key", "shaft_slot", "hub_slot")}
