"""Filling a callout's shape with its values: its size, its classes and its stated limits."""

from collections import Counter
from dataclasses import replace
from decimal import Decimal

from ...errors import CalloutError
from ...limits.zone import SYSTEMS
from ...messages import Message
from ...reading.look_alikes import LookAlike, Needs, not_a_callout
from ...reading.sizes import sizes_mm
from ...reading.stated import Stated, stated_in
from ...reading.tokens import Gap, TokenLine
from ...units import plain
from ..protocol import Setting, language_of
from .answer import Query
from .class_rules import Half, Repair, Way
from .grammar import Callout
from .readings import Readings, Written, read_classes
from .stated_limits import plausible
from .suggest import mend_digits, suggestions

UNREAD_LIMITS = Message(
    "unread_limits", "Numbers beside the callout may be its limits, but were not read as such. Our table is used."
)


_SHARED_CLASS = Message(
    "shared_class", "The class stands after the last size of the row, and is taken for this one too."
)


def _name(half: Half, line: TokenLine) -> str:
    name = ""
    for part in half.spelling:
        name += part if isinstance(part, str) else line.text(part)
    return name


def written_ways(ways: tuple[Way, ...], line: TokenLine) -> tuple[Written, ...]:
    written: tuple[Written, ...] = ()
    for way in ways:
        first = _name(way.halves[0], line)
        names = (first,) if len(way.halves) == 1 else (first, _name(way.halves[1], line))
        written += (Written(names, way.repair, way.old_only, way.needs_rival),)
    return written


def look_alike_of(callout: Callout, line: TokenLine) -> LookAlike | None:
    if not callout.look_alikes or callout.size is None:
        return None
    number = callout.size.numbers[-1]
    written = line.text(number.start, number.stop) + "/".join(_name(half, line) for half in callout.ways[0].halves)
    return next((thing for thing in callout.look_alikes if thing.matches(written)), None)


def _systems_in_use(setting: Setting) -> Counter[str]:
    """The systems of those marks in the document that can belong to only one."""
    queries = (found.query for found in (setting.others() if setting.others else ()))
    systems = ({choice.reading.system for choice in q.readings.likely} for q in queries if isinstance(q, Query))
    return Counter(each.pop() for each in systems if len(each) == 1)


def _in_context(readings: Readings, setting: Setting) -> Readings:
    """A document's other marks, and its language, choose between systems."""
    rivals = {choice.reading.system for choice in readings.likely}
    if len(rivals) < 2:
        return readings
    in_use = setting.fact(_systems_in_use)
    kept = {system for system in rivals if in_use[system]}
    if not kept and setting.place.in_document and setting.fact(language_of) == "cyrillic":
        kept = rivals - {"gb159"}
    if len(kept) != 1:
        return readings
    system = kept.pop()
    why = Message("by_context", "Read as {system}, going by the rest of the text.", system=SYSTEMS[system])
    likely = tuple(choice for choice in readings.likely if choice.reading.system == system)
    others = tuple(choice for choice in readings.likely if choice not in likely)
    return replace(readings, likely=likely, unlikely=others + readings.unlikely, warnings=(why, *readings.warnings))


def _stated(half: Half, line: TokenLine, sizes: tuple[Decimal, ...]) -> Stated | None:
    stated = stated_in(half.limits, line) if half.limits else None
    return stated if stated and any(plausible(stated, size_mm) for size_mm in sizes) else None


def _rests_on_repair(ways: tuple[Way, ...], readings: Readings) -> bool:
    """Whether one repaired reading is all that is left. Within a fraction, a loose grade needs no remark."""
    if len({choice.way for choice in readings.likely}) != 1:
        return False
    way = ways[readings.likely[0].way]
    return not (way.repair is Repair.LOOSE_GRADE and len(way.halves) == 2)


def _repair_warning(way: Way, classes: str, typed: str) -> Message:
    if way.repair is Repair.BASIC:
        return Message("basic_assumed", "No fit is named, so the basic part {name} is taken.", name=classes)
    return Message("repaired", "“{text}” is read as {name}. Check it against the drawing.", text=typed, name=classes)


def _same_size_twice(callout: Callout, line: TokenLine, sizes: tuple[Decimal, ...]) -> tuple[Way, ...]:
    """Ø50А3/Ø50Х3 is one fit, and Ø25А3/Ø32Х3 two callouts."""
    second = callout.ways[-1].second_size
    assert second is not None
    return callout.ways[1:] if sizes_mm(second, line) == sizes else callout.ways[:1]


def query_of(callout: Callout, line: TokenLine, setting: Setting, rival: LookAlike | None) -> tuple[Query, int] | None:
    """What a callout asks, and where it ends. None for numbers that turn out to be no limits."""
    options, ways, found = setting.options, callout.ways, callout.size
    try:
        sizes = sizes_mm(found, line) if found else ()
        if ways[-1].second_size:
            ways = _same_size_twice(callout, line, sizes)
    except CalloutError as error:
        return Query((), Readings(problem=error.message), ""), callout.end
    written = written_ways(ways, line)
    readings = read_classes(
        options.tables, written, callout.named, options.system, options.feature, setting.place.in_document
    )
    if len(readings.likely) > 1 and setting.others:
        readings = _in_context(readings, setting)
    way = ways[readings.likely[-1].way] if readings.likely and len(ways) > 1 else ways[0]
    end = callout.end if callout.borrows_class else max(way.end, callout.end)
    warnings = [UNREAD_LIMITS] if callout.unread_limits else []
    if callout.borrows_class and not any(line.tokens[at].is_word for at in callout.links[-1:]):
        warnings.append(_SHARED_CLASS)
    if any(line.tokens[at].number and line.tokens[at].gap is Gap.RAISED for at in callout.links[:1]):
        warnings.append(Message("footnote", "The raised number after the size is taken for a footnote. Look it up."))

    stated: tuple[tuple[Stated | None, ...], ...] = ()
    if way.halves[0].limits or way.halves[-1].limits:
        stated = tuple(tuple(_stated(half, line, sizes) for half in each.halves) for each in ways)
        if any(half.limits and not _stated(half, line, sizes) for half in way.halves) and sizes:
            if not callout.has_class:
                return None
            warnings.append(UNREAD_LIMITS)
    if way.repair and _rests_on_repair(ways, readings):
        typed = line.typed(callout.first_letters, way.end)
        warnings.append(_repair_warning(way, readings.likely[0].reading.classes, typed))
    if found and found.unit not in (None, "mm"):
        typed = line.typed(found.start, found.end)
        if stated:  # whose unit would they have?
            return Query((), Readings(problem=mixed_units(typed)), ""), end
        warnings.append(Message("unit_converted", "“{text}” is read as {size} mm.", text=typed, size=plain(sizes[0])))
    other = not_a_callout(line.typed(callout.start, callout.end), rival.name) if rival else None
    prefix = "Ø" if callout.shares_sign or not found else found.prefix
    return Query(sizes, readings, "/".join(written[0].names), stated, tuple(warnings), other, prefix), end


def mistyped_query(callout: Callout, line: TokenLine, setting: Setting) -> Query | None:
    """An error whose suggestion is the mended callout. None if that would be no callout either."""
    assert callout.size is not None
    mended = mend_digits(line.text(callout.size.numbers[0].start, callout.end))
    if mended is None or not suggestions(mended[1], mended[0], setting.options):
        return None
    typed = line.typed(callout.start, callout.end)
    problem = Message("unknown_class", "“{text}” has a letter in place of a digit.", text=typed)
    return Query(mended[:1], Readings(problem=problem), mended[1], prefix=callout.size.prefix)


def mixed_units(text: str) -> Message:
    return Message("bad_unit", "“{text}” is not in mm, so its limits may not be either. Write both in mm.", text=text)


def is_only_a_rival(thing: LookAlike, callout: Callout) -> bool:
    return thing.needs is Needs.NOTHING and callout.may_be_both
