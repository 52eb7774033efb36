"""Holding the readings of a callout against the limits that it states."""

from dataclasses import replace
from decimal import Decimal

from ...limits.zone import Zone
from ...messages import Message
from ...notation.stated import Stated
from ...units import deviations
from .result import Result, describe_zone


def _agrees(zone: Zone, stated: Stated, size_mm: Decimal) -> bool:
    return (zone.upper_um, zone.lower_um) in stated.deviations(size_mm)


def _resembles(zone: Zone, stated: Stated, size_mm: Decimal) -> bool:
    """Whether the two zones share at least half of what they cover together."""
    return any(
        2 * zone.shared_um(upper, lower) >= max(upper, zone.upper_um) - min(lower, zone.lower_um)
        for upper, lower in stated.deviations(size_mm)
    )


def narrow_by_stated(likely: list[Result], outranked: list[Result], stated: tuple[Stated | None, ...]) -> list[Result]:
    for test, results in ((_agrees, likely), (_agrees, outranked), (_resembles, likely)):
        kept = [
            one
            for one in results
            if one.size_mm
            and one.parts
            and all(test(part, limits, one.size_mm) for part, limits in zip(one.parts, stated, strict=True) if limits)
        ]
        if kept:
            return kept
    return likely


def with_stated(result: Result, stated: tuple[Stated | None, ...]) -> Result:
    size_mm = result.size_mm
    if size_mm is None or result.error:
        return result
    disagreements = tuple(
        Message(
            "stated_limits",
            "The callout states {stated} µm, but our table has {ours}. Trust the drawing, and check the class.",
            stated=deviations(*min(limits.deviations(size_mm), key=lambda pair: part.apart_um(*pair))),
            ours=describe_zone(part),
        )
        for part, limits in zip(result.parts, stated, strict=True)
        if limits and not _agrees(part, limits, size_mm)
    )
    return replace(result, warnings=disagreements + result.warnings) if disagreements else result
