"""A bearing seat in words: in full, as a note, as a part list's cells and as a row of the sheet."""

from dataclasses import replace

from ...limits.data import source_title
from ...limits.zone import EVIDENCE, Zone
from ...messages import Message, term, translator
from ...present.blocks import Bar, Block, Line, Picture, Table, error_lines, evidence_key, warning_lines
from ...units import magnitude, plain
from ..fit.result import Fit
from ..fit.wording import limit_sizes, source_lines
from ..protocol import Cells, SheetEntry
from .result import Seat
from .tables import MARKS_SOURCE

_SEATS = {"shaft": term("shaft"), "hole": term("housing")}
_RINGS = {"hole": term("inner ring"), "shaft": term("outer ring")}


def _callout(seat: Seat, lang: str) -> str:
    words = {str(word): word.text(lang) for word in _SEATS.values()}
    return " ".join(words.get(word, word) for word in (seat.callout or "").replace("Ø", seat.prefix).split())


def _headline(seat: Seat, lang: str) -> str:
    return f"ISO {seat.iso}" if seat.iso else translator(lang)("no class here; use the exact limits")


def _tightness(fit: Fit, lang: str) -> str:
    _ = translator(lang)
    loosest, tightest = plain(magnitude(fit.max_clearance_um)), plain(magnitude(fit.min_clearance_um))
    if fit.kind == "interference":
        return _("{least} to {most} µm of interference", least=loosest, most=tightest)
    if fit.kind == "clearance":
        return _("{least} to {most} µm of clearance", least=tightest, most=loosest)
    return _(
        "from {clearance} µm of clearance to {interference} µm of interference",
        clearance=loosest,
        interference=tightest,
    )


def _is_converted(seat: Seat) -> bool:
    return seat.is_old or bool(seat.stated)


def _fit_text(seat: Seat, lang: str) -> str:
    _ = translator(lang)
    assert seat.fit
    before, after = (
        fit and f"{_tightness(fit, lang)} ({EVIDENCE[fit.evidence].text(lang)})" for fit in (seat.fit, seat.fit.nearest)
    )
    if after and _is_converted(seat):
        return _("Against the ring: {before}, then {after}.", before=before, after=after)
    return _("Against the ring: {fit}.", fit=before)


def _class_text(seat: Seat, lang: str) -> str:
    _ = translator(lang)
    name = str(seat.bearing_class).replace("normal", "0")
    if seat.bearing_class_from == "assumed":
        return _("Bearing class {name} is assumed; tapered roller bearings differ.", name=name)
    return _("Bearing class {name}; tapered roller bearings differ.", name=name)


def _printed_texts(seat: Seat, lang: str) -> list[str]:
    names = ", ".join(seat.printed)
    return [translator(lang)("ГОСТ 3325-85 prints {classes}.", classes=names)] if names else []


def _zones(seat: Seat) -> list[tuple[Message, Zone]]:
    """The seat as drawn and the ring, each with what it is."""
    assert seat.part and seat.ring
    drawn = replace(seat.part, name=str(seat.mark)) if seat.is_old else seat.part
    return [(_SEATS[drawn.feature], drawn), (_RINGS[seat.ring.feature], seat.ring)]


def _limits_text(seat: Seat, lang: str) -> str:
    _ = translator(lang)
    return ", ".join(
        _(
            "{feature} {limits} µm ({evidence})",
            feature=what,
            limits=f"{zone.name} {zone.deviations}",
            evidence=EVIDENCE[zone.evidence],
        )
        for what, zone in _zones(seat)
    )


def _remarks(seat: Seat, lang: str) -> list[str]:
    assert seat.part
    own = [translator(lang)("Source: {source}", source=seat.part.source)] if seat.part.evidence == "user" else []
    warnings = [warning.text(lang) for warning in seat.warnings]
    return [_fit_text(seat, lang), _class_text(seat, lang), *_printed_texts(seat, lang), *warnings, *own]


def note_of(seat: Seat, lang: str) -> str:
    if seat.error:
        return seat.error.message.text(lang)
    if seat.readings:
        readings = " ".join(f"({number}) {note_of(each, lang)}" for number, each in enumerate(seat.readings, 1))
        return translator(lang)("ambiguous: {readings}", readings=readings)
    return f"{_headline(seat, lang)}; {_limits_text(seat, lang)}. " + " ".join(_remarks(seat, lang))


def picture_of(seat: Seat, lang: str) -> Picture:
    drawn, ring = (Bar.of(zone) for _what, zone in _zones(seat))
    new = [Bar.of(seat.new, drawn)] if seat.new and _is_converted(seat) else []
    return Picture((replace(ring, name=translator(lang)("ring {name}", name=ring.name)), drawn, *new))


def _limits_table(seat: Seat, lang: str) -> Table:
    _ = translator(lang)
    assert seat.size_mm
    zones = _zones(seat)
    if seat.new and _is_converted(seat):
        zones.insert(1, (term("new class"), seat.new))
    rows = [
        [
            what.text(lang),
            zone.name,
            *limit_sizes(zone, seat.size_mm),
            zone.deviations,
            EVIDENCE[zone.evidence].text(lang),
        ]
        for what, zone in zones
    ]
    return Table(["", _("class"), _("max, mm"), _("min, mm"), _("limits, µm"), _("evidence")], rows)


def _readings_blocks(seat: Seat, lang: str) -> list[Block]:
    lead = translator(lang)("{callout} has several readings. Repeat it as one of these:", callout=seat.input.strip())
    blocks: list[Block] = [Line(lead, "lead")]
    for reading in seat.readings:
        blocks += [Line(_callout(reading, lang), "heading"), Line(f"  {note_of(reading, lang)}")]
    return [*blocks, Line(""), *evidence_key(filter(None, (reading.evidence for reading in seat.readings)), lang)]


def blocks_of(seat: Seat, lang: str) -> list[Block]:
    _ = translator(lang)
    if seat.error:
        return [*error_lines(seat.error, lang)]
    if seat.readings:
        return _readings_blocks(seat, lang)
    assert seat.part and seat.ring
    return [
        Line(f"{_callout(seat, lang)} → {_headline(seat, lang)}", "lead"),
        *map(Line, [*_printed_texts(seat, lang), _fit_text(seat, lang), _class_text(seat, lang)]),
        *warning_lines(seat.warnings, lang),
        _limits_table(seat, lang),
        picture_of(seat, lang),
        *source_lines([seat.part, seat.ring], lang),
        *([Line(_("Source: {source}", source=source_title(MARKS_SOURCE)), "note")] if seat.is_old else []),
    ]


def cells_of(seat: Seat, lang: str) -> Cells:
    part, new = seat.part, seat.new
    if part is None:
        return Cells(seat.status, note=note_of(seat, lang))
    shift = max(magnitude(new.upper_um - part.upper_um), magnitude(new.lower_um - part.lower_um)) if new else None
    cells = Cells(
        "ok",
        seat.iso,
        part.system,
        seat.size_mm,
        iso_inside=f"{plain(seat.size_mm)} {part.inside.name}" if part.inside and seat.size_mm else None,
        max_shift_um=shift,
        evidence=seat.evidence,
        note=" ".join(_remarks(seat, lang)),
    )
    if part.feature == "hole":
        return cells._replace(hole_upper_um=part.upper_um, hole_lower_um=part.lower_um)
    return cells._replace(shaft_upper_um=part.upper_um, shaft_lower_um=part.lower_um)


def entry_of(seat: Seat, lang: str) -> SheetEntry:
    _ = translator(lang)
    part, new = seat.part, seat.new
    assert part and seat.size_mm
    most, least = limit_sizes(part, seat.size_mm)
    sizes = [_("{seat} {least} … {most} mm", seat=_SEATS[part.feature], least=least, most=most)]
    warned = [warning.text(lang) for warning in seat.warnings]
    changes = [remark for remark in _remarks(seat, lang) if remark not in warned][:2]  # the ring's fit and class
    evidence = [(f"{what.text(lang)} {zone.name}", zone.evidence) for what, zone in _zones(seat)]
    if new and _is_converted(seat):
        evidence.append((new.name, new.evidence))
    return SheetEntry(sizes, seat.iso and seat.prefix + seat.iso, changes, evidence, seat.warnings)
