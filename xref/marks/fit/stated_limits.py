"""Holding our table against the limits that a callout states. The callout wins."""

from dataclasses import replace
from decimal import Decimal
from enum import IntEnum
from typing import NamedTuple

from ...errors import CalloutError
from ...limits.zone import STATED, Zone
from ...messages import Message
from ...reading.stated import Deviations, Stated
from ...units import Microns, deviations, magnitude, microns, signed
from .match import family
from .result import describe_zone


class Likeness(IntEnum):
    NONE = 0
    SAME_SIDE = 1  # of the zero line
    RESEMBLES = 2  # the two share at least half of what they cover together
    AGREES = 3


class Overruled(NamedTuple):
    zone: Zone
    warnings: tuple[Message, ...]
    written: str  # the limits that a clean spelling must keep, in mm


def _in_mm(*levels_um: Microns) -> str:
    texts = (signed(Decimal(level).scaleb(-3)) for level in levels_um)
    # A whole number could be read back as µm.
    return f"({'/'.join(text if '.' in text or text == '0' else f'{text}.0' for text in texts)})"


def exact_limits(zone: Zone) -> str:
    """As a drawing has them: (-0.025/-0.05)."""
    return _in_mm(zone.upper_um, zone.lower_um)


def plausible(stated: Stated, size_mm: Decimal) -> list[Deviations]:
    """Those meanings of the numbers that a part of this size could have."""
    reach_um = 1000 * min(size_mm, 1 + size_mm / 10)
    return [pair for pair in stated.meanings(size_mm) if pair.upper_um <= reach_um and -pair.lower_um <= reach_um]


def _keeps_a_limit(zone: Zone, stated: Stated) -> bool:
    """One limit stated, of a class that has two."""
    return len(stated.values) == 1 and bool(zone.upper_um and zone.lower_um)


def _completed(zone: Zone, stated: Stated, size_mm: Decimal) -> list[Deviations]:
    meanings = plausible(stated, size_mm)
    if not _keeps_a_limit(zone, stated):
        return meanings
    return [
        Deviations(value, zone.lower_um)
        if magnitude(value - zone.upper_um) <= magnitude(value - zone.lower_um)
        else Deviations(zone.upper_um, value)
        for value in (pair.upper_um or pair.lower_um for pair in meanings)
    ]


def _likeness(zone: Zone, pair: Deviations) -> Likeness:
    if pair == (zone.upper_um, zone.lower_um):
        return Likeness.AGREES
    covered = max(pair.upper_um, zone.upper_um) - min(pair.lower_um, zone.lower_um)
    crosses_zero = (pair.upper_um > 0 > pair.lower_um) and (zone.lower_um > 0 or zone.upper_um < 0)
    if 2 * zone.shared_um(*pair) >= covered and not crosses_zero:
        return Likeness.RESEMBLES
    same_side = (pair.lower_um >= 0 and zone.lower_um >= 0) or (pair.upper_um <= 0 and zone.upper_um <= 0)
    return Likeness.SAME_SIDE if same_side else Likeness.NONE


def likeness(zone: Zone | None, stated: Stated, size_mm: Decimal) -> Likeness:
    if zone is None:
        return Likeness.NONE
    return max((_likeness(zone, pair) for pair in _completed(zone, stated, size_mm)), default=Likeness.NONE)


def _unclear() -> CalloutError:
    return CalloutError(
        Message("bad_limits", "The stated limits can be read in several ways. Write both in mm, each with its sign.")
    )


def overruled(zone: Zone, stated: Stated, size_mm: Decimal) -> Overruled:
    """Our zone with the callout's limits in place of its own."""
    meanings = _completed(zone, stated, size_mm)
    best = max(meanings, key=lambda pair: _likeness(zone, pair), default=None)
    if best is None or (len(meanings) > 1 and _likeness(zone, best) < Likeness.RESEMBLES):
        raise _unclear()
    partial, differs = _keeps_a_limit(zone, stated), _likeness(zone, best) is not Likeness.AGREES
    moved = best.upper_um if best.upper_um != zone.upper_um else best.lower_um
    warnings = []
    if differs:
        warnings.append(
            Message(
                "stated_limits",
                "The callout states {stated} µm, but our table has {ours}. "
                "The stated limits are used: check the class.",
                stated=signed(moved) if partial else deviations(*best),
                ours=describe_zone(zone),
            )
        )
    if partial:
        warnings.append(
            Message(
                "one_limit", "The callout states only one limit of {name}. The other is our table's.", name=zone.name
            )
        )
    new = replace(zone, upper_um=best.upper_um, lower_um=best.lower_um)
    if differs or not partial:
        new = replace(new, evidence=zone.evidence if partial else "stated", source=STATED)
    written = (_in_mm(moved) if partial else _in_mm(*best)) if differs else ""
    return Overruled(new, tuple(warnings), written)


def from_stated_alone(system: str, feature: str, name: str, stated: Stated, size_mm: Decimal) -> Overruled | None:
    """A zone where our tables have none. None if the callout does not give all of it."""
    if len(stated.values) == 1 and name and family(system, feature, name) != "basic":
        return None
    meanings = plausible(stated, size_mm)
    if len(meanings) != 1:
        raise _unclear()
    zone = Zone(system, feature, name, size_mm, size_mm, *meanings[0], "stated", STATED)
    return Overruled(zone, (), exact_limits(zone))


def _is_range_of_fit(hole: Zone, shaft: Zone, stated: Stated) -> Likeness:
    """How like the fit's clearance or interference the numbers are. Drawings give an interference either sign."""
    clearance = replace(hole, upper_um=hole.upper_um - shaft.lower_um, lower_um=hole.lower_um - shaft.upper_um)
    levels = (sorted(sign * scale * value for value in stated.values) for scale in stated.scales for sign in (1, -1))
    return max(_likeness(clearance, Deviations(microns(each[-1]), microns(each[0]))) for each in levels)


def shared_out(hole: Zone, shaft: Zone, stated: Stated, size_mm: Decimal) -> tuple[Stated | None, Stated | None]:
    """Whose one set of limits after a fit is: the shaft's, the hole's, one of each, or the fit's own clearance."""
    ways = {(None, stated): likeness(shaft, stated, size_mm), (stated, None): likeness(hole, stated, size_mm)}
    if len(stated.values) == 2 and not stated.unsigned:
        first, second = (stated._replace(values=(value,), sign_lost=False) for value in stated.values)
        if not (hole.lower_um or shaft.upper_um):  # each has one limit, and together they are the clearance too
            ways[first, second] = min(likeness(hole, first, size_mm), likeness(shaft, second, size_mm))
        if _is_range_of_fit(hole, shaft, stated) is Likeness.AGREES:
            ways.setdefault((first, second), Likeness.NONE)
            if ways[first, second] is not Likeness.AGREES:
                return None, None
    best, second_best, *_ = sorted(ways.values(), reverse=True)
    is_like_range = len(stated.values) == 2 and _is_range_of_fit(hole, shaft, stated) >= max(best, Likeness.RESEMBLES)
    if best == second_best or (is_like_range and best is not Likeness.AGREES):
        raise CalloutError(
            Message("bad_limits", "The stated limits may not be the shaft's. Write each part's after its class.")
        )
    return max(ways, key=ways.__getitem__)
