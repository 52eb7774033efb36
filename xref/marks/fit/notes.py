"""A result in brief: as a note in a document, and as the cells of a row."""

from ...messages import translator
from ..protocol import Cells
from .result import Result, describe_zone


def _own_sources(result: Result) -> dict[str, None]:
    return dict.fromkeys(part.source for part in result.parts if part.evidence == "user")


def _refusal(result: Result, lang: str) -> str:
    assert result.error is not None
    near = result.error.suggestions
    tried = " " + translator(lang)("Did you mean: {callouts}?", callouts=", ".join(near)) if near else ""
    return result.error.message.text(lang) + tried


def note_of(result: Result, lang: str) -> str:
    _ = translator(lang)
    if result.readings:
        readings = " ".join(f"({number}) {each.outcome(lang)}" for number, each in enumerate(result.readings, 1))
        return _("ambiguous: {readings}", readings=readings)
    if result.error:
        return _refusal(result, lang)
    answer = f"ISO {result.iso}" if result.iso else _("no ISO class")
    limits = ", ".join(describe_zone(part).text(lang) for part in result.parts)
    cited = (_("Source: {source}", source=source) for source in _own_sources(result))
    return "; ".join(filter(None, [answer, limits, *cited, *(warning.text(lang) for warning in result.warnings)]))


def _row_note(result: Result, lang: str) -> str | None:
    """What the other columns cannot hold."""
    hole, shaft = result.hole, result.shaft
    notes = [warning.text(lang) for warning in result.warnings]
    if hole and shaft and hole.evidence != shaft.evidence:
        notes.append(", ".join(describe_zone(part).text(lang) for part in result.parts))
    if (hole and hole.evidence == "user") or (shaft and shaft.evidence == "user"):
        notes.append(translator(lang)("Source: {source}", source=", ".join(_own_sources(result))))
    return " ".join(notes) or None


def cells_of(result: Result, lang: str) -> Cells:
    if result.error:
        return Cells("error", note=_refusal(result, lang))
    if result.readings:
        readings = "; ".join(
            f"{each.shown}: {each.outcome(lang)}" if each.shown else each.outcome(lang) for each in result.readings
        )
        return Cells("ambiguous", note=translator(lang)("Several readings: {readings}", readings=readings))
    hole, shaft = result.hole, result.shaft
    shifts = [part.nearest.greatest_shift_um for part in (hole, shaft) if part and part.nearest]
    return Cells(
        "ok",
        result.iso,
        result.system,
        result.size_mm,
        hole.upper_um if hole else None,
        hole.lower_um if hole else None,
        shaft.upper_um if shaft else None,
        shaft.lower_um if shaft else None,
        result.iso_inside,
        0 if result.system == "iso" else max(shifts, default=None),
        result.evidence,
        _row_note(result, lang),
    )
