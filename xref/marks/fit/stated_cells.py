"""What a callout that states its limits says about a cell of our old tables."""

from collections import Counter
from dataclasses import replace
from decimal import Decimal

from ...limits import iso
from ...limits.legacy import built_in, split_name
from ...limits.names import names_of
from ...limits.zone import STATED, Zone
from .result import Part, Result


def _neighbours_step(part: Zone, size_mm: Decimal) -> tuple[Decimal, Decimal]:
    """For a cell that we lack: the usual step of the likest classes, or for a press fit their narrowest."""

    def likeness(zone: Zone) -> tuple[bool, bool]:
        presses = {names_of(*each.key).kind == "interference" for each in (zone, part)}
        return len(presses) == 1, split_name(zone.name)[1] == split_name(part.name)[1]

    others = [zone for side in ("hole", "shaft") for zone in built_in().zones_at(part.system, side, size_mm)]
    best = max(map(likeness, others), default=None)
    likest = [zone for zone in others if likeness(zone) == best] or list(filter(None, [iso.zone("H7", size_mm)]))
    if likest and names_of(*part.key).kind != "interference":
        usual = Counter(zone.step for zone in likest).most_common(1)[0][0]
        likest = [zone for zone in likest if zone.step == usual]
    over_mm = max((zone.over_mm for zone in likest), default=max(size_mm - 1, Decimal(0)))
    upto_mm = min((zone.upto_mm for zone in likest), default=size_mm)
    for own in built_in().zones(*part.key):  # none of them covers this size, and none may be overlapped
        if own.upto_mm <= size_mm:
            over_mm = max(over_mm, own.upto_mm)
        else:
            upto_mm = min(upto_mm, own.over_mm)
    return over_mm, upto_mm


def stated_cells(result: Result) -> tuple[Zone, ...]:
    """Each old class whose limits are both stated, over the step of our own cell. An ambiguous callout has none."""
    cells = []
    for part in result.parts:
        if part.evidence == "stated" and part.system in ("ost", "gb159") and part.name and result.size_mm:
            ours = built_in().zone(*part.key, result.size_mm)
            step = (ours.over_mm, ours.upto_mm) if ours else _neighbours_step(part, result.size_mm)
            cells.append(Zone(*part.key, *step, part.upper_um, part.lower_um, "stated", STATED))
    return tuple(cells)


def as_tabled(result: Result) -> Result:
    """The result with the evidence and source of our own cells, in place of the callout's."""

    def tabled(part: Part | None) -> Part | None:
        ours = part and result.size_mm and built_in().zone(*part.key, result.size_mm)
        return replace(part, evidence=ours.evidence, source=ours.source) if part and ours else part

    readings = tuple(map(as_tabled, result.readings))
    return replace(result, hole=tabled(result.hole), shaft=tabled(result.shaft), readings=readings)
