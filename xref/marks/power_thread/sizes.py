"""Basic sizes of both profiles, and the limits of ГОСТ 9562-81."""

from collections.abc import Iterator
from decimal import Decimal
from math import ceil

from ...limits.zone import weakest
from ...messages import term
from ..facts import Value
from ..thread.values import DIAMETERS, Diameter, side_label, size_value
from . import tables

# The evidence and the sources of each formula.
_TRAPEZOID = "secondary", "eng-calculations sunduk-threads"
_BUTTRESS = "secondary", "buttress-notes"
_RECALLED = "recalled", "model-recall"
_ANGLE = term("profile angle")


def _middle(size_mm: Decimal, basis: tuple[str, str]) -> Value:
    return size_value("pitch_diameter", DIAMETERS["pitch_diameter"], size_mm, *basis, main=True)


def trapezoid_profile() -> Value:
    return Value("profile", _ANGLE, "30°", _TRAPEZOID[0], {"angle_deg": 30}, _TRAPEZOID[1])


def trapezoid_sizes(diameter_mm: Decimal, pitch_mm: Decimal) -> Iterator[Value]:
    yield _middle(diameter_mm - pitch_mm / 2, _TRAPEZOID)
    yield size_value(*side_label("hole", "minor_diameter"), diameter_mm - pitch_mm, *_TRAPEZOID, main=True)
    if gap := tables.crest_gap(pitch_mm):
        gaps_mm, basis = 2 * Decimal(gap["gap_mm"]), (gap["evidence"], gap["source"])
        yield size_value(*side_label("shaft", "minor_diameter"), diameter_mm - pitch_mm - gaps_mm, *basis, main=True)
        yield size_value(*side_label("hole", "major_diameter"), diameter_mm + gaps_mm, *basis)


def buttress_sizes(diameter_mm: Decimal, pitch_mm: Decimal) -> Iterator[Value]:
    angles = {"load_flank_deg": 3, "clear_flank_deg": 30}
    yield Value("profile", term("flank angles"), "3°, 30°", _BUTTRESS[0], angles, _BUTTRESS[1])
    yield _middle(diameter_mm - pitch_mm * 3 / 4, _BUTTRESS)
    root_mm = diameter_mm - Decimal("1.735534") * pitch_mm
    yield size_value(*side_label("shaft", "minor_diameter"), root_mm, *_BUTTRESS, main=True)
    yield size_value(*side_label("hole", "minor_diameter"), diameter_mm - pitch_mm * 3 / 2, *_RECALLED, main=True)


def trapezoid_limits(diameter_mm: Decimal, pitch_mm: Decimal, name: str) -> Iterator[Diameter]:
    """Those that the tables have. A limit is no better attested than the basic size that it starts from."""
    crest, gap = tables.by_pitch(pitch_mm), tables.crest_gap(pitch_mm)
    if not (crest and gap):
        return
    flanks, (grade, position) = tables.flank_tolerances(diameter_mm, pitch_mm), tuple(name)
    basis = weakest(crest["evidence"], _TRAPEZOID[0]), f"{crest['source']} {_TRAPEZOID[1]}"
    gaps_mm, middle_mm, minor_mm = 2 * Decimal(gap["gap_mm"]), diameter_mm - pitch_mm / 2, diameter_mm - pitch_mm
    if position == "H":
        yield Diameter("hole", "major_diameter", diameter_mm + gaps_mm, None, 0, *basis)
        if flanks:
            yield Diameter("hole", "pitch_diameter", middle_mm, int(flanks[f"nut_{grade}"]), 0, *basis)
        yield Diameter("hole", "minor_diameter", minor_mm, int(crest["nut_minor_tol_um"]), 0, *basis)
        return
    major_um = int(crest["screw_major_tol_um"])
    yield Diameter("shaft", "major_diameter", diameter_mm, 0, -major_um, crest["evidence"], crest["source"])
    if flanks:
        upper_um, flank_um = int(crest[f"es_{position}_um"]), int(flanks[f"screw_{grade}"])
        yield Diameter("shaft", "pitch_diameter", middle_mm, upper_um, upper_um - flank_um, *basis)
        yield Diameter("shaft", "minor_diameter", minor_mm - gaps_mm, 0, -ceil(1.25 * flank_um - upper_um), *basis)
