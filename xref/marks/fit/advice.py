"""What stands beside the headline: the published lists' verdict, the safe choice, and the exact limits."""

from decimal import Decimal
from typing import NamedTuple

from ...limits import iso
from ...limits.customary import customary
from ...limits.zone import EVIDENCE, FEATURES, Zone
from ...messages import Message, joined, term, translator
from ...units import Microns, millimetres, plain
from .match import distance_um
from .result import Match, Part, Result


class SafeChoice(NamedTuple):
    callout: str | None  # None where no class lies inside, or where it is the headline's own
    remark: str


def _overlaps_by_half(part: Part, zone: Zone) -> bool:
    return 2 * part.shared_um(zone.upper_um, zone.lower_um) >= min(part.width_um, zone.width_um)


def _why_ours(part: Part, ours: Match, theirs: Zone) -> Message:
    """Why the nearest class is not the listed one."""
    if theirs.deviations == ours.deviations:
        return term("the same limits at this size")
    if distance_um(part, theirs) < distance_um(part, ours):
        if any(other.name == theirs.name for other in part.alternatives):
            return term("theirs is nearer alone, but ours makes the better pair")
        return term("theirs is nearer, but is not among the candidate classes")
    is_tighter = theirs.width_um < ours.width_um
    if is_tighter and part.contains(theirs):
        return term("theirs is tighter and lies inside")
    ours_apart, theirs_apart = (part.apart_um(zone.upper_um, zone.lower_um) for zone in (ours, theirs))
    if ours_apart < theirs_apart:
        return term("ours is nearer at this size")
    if is_tighter:
        return term("theirs is tighter, and so harder to make")
    if distance_um(part, theirs) == distance_um(part, ours):
        return term("the two are about equally near")
    return term("ours is the more common class")


def _reason(result: Result, part: Part, size_mm: Decimal) -> Message:
    # The clean spelling keeps a class's limits only where they are not our table's.
    if f"/{part.name}(" in f"/{result.spelling}":
        return term("the drawing states other limits")
    listed = [zone for name in part.customary if (zone := iso.zone(name, size_mm))]
    if not listed:
        return term("ISO 286 has no such class at this size")
    if part.nearest is None:
        return term("theirs is nearer, but is not among the candidate classes")
    near = [zone for zone in listed if _overlaps_by_half(part, zone)]
    if not near:
        return term("theirs is far from the old limits at this size: check those")
    return _why_ours(part, part.nearest, min(near, key=lambda zone: distance_um(part, zone)))


def _dissent(result: Result, part: Part, size_mm: Decimal) -> Message | None:
    """None if the lists agree. They go from old to ISO, so for an ISO callout they are read backwards."""
    if part.system == "iso" and part.nearest:
        old_name, iso_name = part.nearest.name, part.name
        listed, source = customary(part.nearest, size_mm)
    else:
        old_name, iso_name = part.name, part.nearest.name if part.nearest else ""
        listed, source = part.customary, part.customary_source
    if iso_name in listed:
        return None
    if not source:
        return Message("lists", "{name} is not listed", name=old_name)
    if not listed:
        return Message("lists", "they say that no class is close to {name}", name=old_name)
    given = Message("lists", "for {name} they give {classes}", name=old_name, classes=", ".join(listed))
    if part.system == "iso":
        return given
    return Message("lists", "{given} ({reason})", given=given, reason=_reason(result, part, size_mm))


def lists_verdict(result: Result, lang: str) -> str | None:
    """Whether the published lists give the headline's class. None where there is no old class to look up."""
    _, size_mm, parts = translator(lang), result.size_mm, result.parts
    if not size_mm or not result.classes or (result.system == "iso" and not result.nearest_classes):
        return None
    dissents = [_dissent(result, part, size_mm) for part in parts]
    if not any(dissents):
        return (
            _("The published lists give the same pair.")
            if result.fit
            else _("The published lists give the same class.")
        )
    clauses = [
        dissent or Message("lists", "they agree on {name}", name=(part.nearest or part).name)
        for part, dissent in zip(parts, dissents, strict=True)
    ]
    return _("Published lists: {verdicts}.", verdicts=joined(clauses))


def safe_choice(result: Result, lang: str) -> SafeChoice | None:
    """The class or pair whose parts all pass the old drawing. None for a callout that is ISO already."""
    _, inside = translator(lang), result.inside_classes
    if result.system == "iso" or not result.size_mm or not result.evidence:
        return None
    if not inside:
        return SafeChoice(None, _("the exact limits. No class that is as easy to make lies inside them."))
    remark = _(
        "Its parts all pass the old drawing, if the old limits are right ({evidence}).",
        evidence=EVIDENCE[result.evidence],
    )
    if inside == result.nearest_classes:
        return SafeChoice(None, _("{classes} itself. {remark}", classes=inside, remark=remark))
    return SafeChoice(f"{result.prefix}{plain(result.size_mm)} {inside}", remark)


def _in_mm(level_um: Microns) -> str:
    """Always with decimals, since a bare -1 may be read as µm."""
    return f"{'+' if level_um > 0 else ''}{millimetres(Decimal(level_um).scaleb(-3))}" if level_um else "0"


def bracketed_limits(zone: Zone) -> str:
    return f"({_in_mm(zone.upper_um)}/{_in_mm(zone.lower_um)})"


def exact_callout(result: Result, part: Part, lang: str) -> str | None:
    """A part's limits as a callout with no class. None if they are too wide for the size to be read back."""
    size_mm = result.size_mm
    if not size_mm or max(part.upper_um, -part.lower_um) > 1000 * min(size_mm, 1 + size_mm / 10):
        return None
    return f"{result.prefix}{plain(size_mm)} {bracketed_limits(part)} {FEATURES[part.feature].text(lang)}"


def advice_lines(result: Result, lang: str) -> list[str]:
    _, lines = translator(lang), [lists_verdict(result, lang)]
    if safe := safe_choice(result, lang):
        lines.append(_("Safe choice: {choice}", choice=". ".join(filter(None, (safe.callout, safe.remark)))))
    if exact := "; ".join(filter(None, (exact_callout(result, part, lang) for part in result.parts))):
        lines.append(_("Exact limits: {callouts}", callouts=exact))
    return list(filter(None, lines))
