"""The replacements that published lists give. They are shown beside our answer and never used to choose it."""

from decimal import Decimal
from functools import cache

from .data import read_rows
from .zone import Zone


@cache
def _lists() -> dict[tuple[str, str, str], dict[str, str]]:
    return {(row["system"], row["feature"], row["class"]): row for row in read_rows("legacy", "customary")}


def customary(zone: Zone, size_mm: Decimal) -> tuple[tuple[str, ...], str | None]:
    """The listed ISO classes and the list's source. No class with a source: the list says that none is close."""
    row = _lists().get((zone.system, zone.feature, zone.name)) or _lists().get((zone.system, "either", zone.name))
    if row is None:
        return (), None
    names = (1 <= size_mm <= 3 and row["iso_class_1_to_3_mm"]) or row["iso_classes"]
    return tuple((names.upper() if zone.feature == "hole" else names).split()), row["source"]
