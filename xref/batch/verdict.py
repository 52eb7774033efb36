"""The twelve cells that a row gains."""

from decimal import Decimal
from typing import Any

from ..files.writers import inert
from ..marks.fit.result import Result, describe_zone
from ..messages import translator
from ..units import plain

COLUMNS = {
    "xref_status": "TEXT",
    "xref_iso": "TEXT",
    "xref_system": "TEXT",
    "xref_size_mm": "NUMERIC",
    "xref_hole_upper_um": "NUMERIC",
    "xref_hole_lower_um": "NUMERIC",
    "xref_shaft_upper_um": "NUMERIC",
    "xref_shaft_lower_um": "NUMERIC",
    "xref_iso_inside": "TEXT",
    "xref_max_shift_um": "NUMERIC",
    "xref_evidence": "TEXT",
    "xref_note": "TEXT",
}
Cells = tuple[Any, ...]


def bare_cells(status: str, note: str | None = None) -> Cells:
    return (status, *[None] * 10, note and inert(note))


def _note(result: Result, lang: str) -> str | None:
    _ = translator(lang)
    if error := result.error:
        tried = " " + _("Did you mean: {callouts}?", callouts=", ".join(error.suggestions)) if error.suggestions else ""
        return error.message.text(lang) + tried
    if result.readings:
        readings = "; ".join(f"{one.callout}: {one.outcome(lang)}" for one in result.readings)
        return _("Several readings: {readings}", readings=readings)
    notes = [warning.text(lang) for warning in result.warnings]
    if len({part.evidence for part in result.parts}) > 1:  # one column cannot hold both
        notes.append(", ".join(describe_zone(part).text(lang) for part in result.parts))
    if sources := dict.fromkeys(part.source for part in result.parts if part.evidence == "user"):
        notes.append(_("Source: {source}", source=", ".join(sources)))
    return " ".join(notes) or None


def cells_of(result: Result, lang: str) -> Cells:
    note = _note(result, lang)
    if result.status != "ok":
        return bare_cells(result.status, note)
    hole, shaft = result.hole, result.shaft
    if result.system == "iso":
        shifts: list[Any] = [0]
    else:
        nearest = [part.nearest for part in (hole, shaft) if part and part.nearest]
        shifts = [abs(shift) for match in nearest for shift in (match.upper_shift_um, match.lower_shift_um)]
    return (
        "ok",
        result.iso,
        result.system,
        result.size_mm,
        hole and hole.upper_um,
        hole and hole.lower_um,
        shaft and shaft.upper_um,
        shaft and shaft.lower_um,
        result.iso_inside,
        max(shifts, default=None),
        result.evidence,
        note and inert(note),
    )


def resized(cells: Cells, size_mm: Decimal) -> Cells:
    """The cells of an `ok` row, for another size in the same step."""
    size, iso, inside = plain(size_mm), cells[1], cells[8]
    iso, inside = iso and size + iso[iso.index(" ") :], inside and size + inside[inside.index(" ") :]
    return cells[0], iso, cells[2], size_mm, *cells[4:8], inside, *cells[9:]
