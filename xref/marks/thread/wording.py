"""A thread in words."""

from ...limits.zone import EVIDENCE
from ...messages import Message, term, translator
from ...present.blocks import Block, Line, Table, error_lines, evidence_key, warning_lines
from ...units import millimetres, plain
from ..protocol import SheetEntry
from .result import Limits, Side, Thread

SIDES = {"shaft": term("external thread"), "hole": term("internal thread")}
_MAJOR, _PITCH, _MINOR = term("major diameter"), term("pitch diameter"), term("minor diameter")


def _diameters(side: Side) -> dict[Message, Limits]:
    return {_MAJOR: side.major, _PITCH: side.pitch_diameter, _MINOR: side.minor}


def _span(limits: Limits) -> str:
    ends = [millimetres(end) for end in limits if end is not None]
    return "…".join(ends) if len(ends) > 1 else f"{'≤' if limits.min_mm is None else '≥'} {ends[0]}"


def _size_line(name: Message, value: str, lang: str) -> str:
    return translator(lang)("{name} {value} mm", name=name, value=value)


def _title(side: Side, lang: str) -> str:
    return f"{SIDES[side.feature].text(lang)} {side.name}"


def _limit_lines(side: Side, lang: str) -> list[str]:
    return [_size_line(name, _span(limits), lang) for name, limits in _diameters(side).items()]


def _wire_line(side: Side, lang: str) -> list[str]:
    if not (side.wire_mm and side.over_wires):
        return []
    wire, span = millimetres(side.wire_mm), _span(side.over_wires)
    return [translator(lang)("over three wires of {wire} mm: {span} mm", wire=wire, span=span)]


def _basic_lines(thread: Thread, lang: str) -> list[str]:
    assert thread.basic
    basic = thread.basic
    sizes = {term("thread pitch"): basic.pitch_mm}
    if not thread.sides:
        sizes |= {_MAJOR: basic.major_mm, _PITCH: basic.pitch_diameter_mm, _MINOR: basic.minor_mm}
    if thread.length_mm:  # in 40.58, the 58 is a strength class
        sizes[term("length")] = thread.length_mm if thread.length_mm < 8 else thread.length_mm // 1
    lines = [_size_line(name, plain(size_mm), lang) for name, size_mm in sizes.items()]
    if thread.basic_evidence:
        lines[0] += f" ({EVIDENCE[thread.basic_evidence].text(lang)})"
    return lines + [translator(lang)("left-hand thread")] * thread.left


def _replacement_lines(thread: Thread, lang: str) -> list[str]:
    return [
        translator(lang)(
            "{standard} class {old} → {new} ({evidence})",
            standard=side.replaces.standard,
            old=side.replaces.old_class,
            new=side.name,
            evidence=EVIDENCE[side.replaces.evidence],
        )
        for side in thread.sides
        if side.replaces
    ]


def note_of(thread: Thread, lang: str) -> str:
    if thread.error:
        return thread.error.message.text(lang)
    if thread.readings:
        readings = " ".join(f"({number}) {note_of(each, lang)}" for number, each in enumerate(thread.readings, 1))
        return translator(lang)("ambiguous: {readings}", readings=readings)
    limits = [
        f"{_title(side, lang)}: {', '.join(_limit_lines(side, lang))} ({EVIDENCE[side.evidence].text(lang)})"
        for side in thread.sides
    ]
    warnings = [warning.text(lang) for warning in thread.warnings]
    return "; ".join([str(thread.iso), *(limits or [", ".join(_basic_lines(thread, lang))]), *warnings])


def _side_blocks(side: Side, lang: str) -> list[Block]:
    _ = translator(lang)
    sizes = _diameters(side)
    if side.wire_mm and side.over_wires:
        sizes[Message("term", "over three wires of {wire} mm", wire=millimetres(side.wire_mm))] = side.over_wires
    evidence = EVIDENCE[side.evidence].text(lang)
    rows = [
        [name.text(lang), *("—" if end is None else millimetres(end) for end in limits), evidence]
        for name, limits in sizes.items()
    ]
    blocks: list[Block] = [Table([_title(side, lang), _("Least, mm"), _("Greatest, mm"), _("Evidence")], rows)]
    if side.wire_mm:
        formula = _(
            "Best wire w = 0.57735·P; over wires M = d2 + 3·w − 0.86603·P, with no correction for lead or force."
        )
        blocks.append(Line(formula, "note"))
    return blocks


def _reading_blocks(thread: Thread, lang: str) -> list[Block]:
    if thread.error:
        return [*error_lines(thread.error, lang)]
    return [
        Line(f"{thread.spelling} → {thread.iso}" if thread.spelling else str(thread.iso), "lead"),
        *map(Line, _replacement_lines(thread, lang)),
        Line(", ".join(_basic_lines(thread, lang))),
        *(block for side in thread.sides for block in _side_blocks(side, lang)),
        *warning_lines(thread.warnings, lang),
    ]


def blocks_of(thread: Thread, lang: str) -> list[Block]:
    blocks: list[Block] = []
    if thread.readings:
        asked = translator(lang)("This thread has several readings. Write it as one of these, or use --feature.")
        blocks.append(Line(asked, "warning"))
    readings = thread.readings or (thread,)
    for reading in readings:
        blocks += _reading_blocks(reading, lang)
    levels = [side.evidence for reading in readings for side in reading.sides]
    return [*blocks, *evidence_key([*levels, *filter(None, (reading.evidence for reading in readings))], lang)]


def entry_of(thread: Thread, lang: str) -> SheetEntry:
    _ = translator(lang)
    sizes = [] if thread.sides else _basic_lines(thread, lang)
    evidence = [(_("thread pitch"), thread.basic_evidence)] if thread.basic_evidence and not thread.sides else []
    for side in thread.sides:
        is_bolt = side.feature == "shaft"
        diameters = (
            {"d": side.major, "d2": side.pitch_diameter} if is_bolt else {"D1": side.minor, "D2": side.pitch_diameter}
        )
        for symbol, (least, most) in diameters.items():
            span = " … ".join(millimetres(limit) for limit in (least, most) if limit is not None)
            sizes.append(f"{symbol} " + _("{range} mm", range=span))
        evidence.append((_("limits of {name}", name=side.name), side.evidence))
        if side.replaces:
            evidence.append((_("replacement by {name}", name=side.name), side.replaces.evidence))
    warnings = [warning for warning in thread.warnings if warning.code != "thread_replacement"]
    return SheetEntry(sizes, thread.iso, _replacement_lines(thread, lang)[:1], evidence, warnings)
