"""The marks of ГОСТ 3325-85, appendix 2, and the tolerances of bearing rings."""

from decimal import Decimal
from functools import cache
from typing import NamedTuple

from ...errors import CalloutError
from ...limits.data import read_rows
from ...limits.zone import Zone
from ...messages import Message
from ...units import microns

MARKS_SOURCE = "gost-3325-85"


class OldMark(NamedTuple):
    ost_class: str
    bearing_classes: tuple[str, ...]  # coarsest first
    printed: dict[str, tuple[str, ...]]  # the ISO classes, for each feature that has any


def bearing_class_named(name: str) -> str:
    """Our name for a class written as 0, P0 or P6."""
    name = name.removeprefix("P")
    return "normal" if name == "0" else name


@cache
def old_marks() -> dict[str, OldMark]:
    columns = {"shaft": "shaft", "hole": "housing"}
    return {
        row["mark"]: OldMark(
            row["ost_class"],
            tuple(row["bearing_classes"].split()),
            {feature: tuple(row[column].split()) for feature, column in columns.items() if row[column]},
        )
        for row in read_rows("legacy", "bearing_seats")
    }


@cache
def _rings() -> list[Zone]:
    """In its fit the inner ring is the hole, and the outer ring the shaft."""
    return [
        Zone(
            "iso",
            "hole" if row["ring"] == "inner" else "shaft",
            _ring_name(row["ring"] == "inner", row["iso492_class"]),
            Decimal(row["over_mm"]),
            Decimal(row["upto_mm"]),
            microns(row["upper_um"]),
            microns(row["lower_um"]),
            row["evidence"],
            row["source"].split()[0],
        )
        for row in read_rows("modern", "bearing_ring_tolerances")
    ]


def _ring_name(is_inner: bool, bearing_class: str) -> str:
    return ("L" if is_inner else "l") + bearing_class.replace("normal", "0")


def ring_zone(seat_feature: str, bearing_class: str, size_mm: Decimal) -> Zone:
    name = _ring_name(seat_feature == "shaft", bearing_class)
    zone = next((zone for zone in _rings() if zone.name == name and zone.covers(size_mm)), None)
    if zone is None:
        text = Message(
            "no_table",
            "Our table of bearing rings has no {name} at this size. Check the size and the bearing's class.",
            name=name,
        )
        raise CalloutError(text)
    return zone
