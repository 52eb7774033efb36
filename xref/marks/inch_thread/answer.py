"""From what the designation says to the thread, or to its readings."""

import re
from collections.abc import Callable
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

from ...errors import CalloutError
from ...messages import Message, term
from ...options import Options
from ..facts import Facts
from ..thread.answer import CONFLICT, NO_CLASS
from ..thread.values import Row, checked, features_of, no_replacement, one_of, unknown_class, warned, with_limits
from . import sizes
from .query import Query

_PIPE_FAMILIES = frozenset({"G", "R", "Rc", "R/Rc", "Rp", "К", "Z", "KG", "NPT", "NPTF"})
_PIPE_CLASSES = {"2": "A", "3": "B", "A": "A", "B": "B"}  # model-recalled
_NO_LIMITS = Message("no_thread_value", "We have no tolerances for this thread, so these are basic sizes.")
_INNER_B = Message(
    "no_thread_value", "The internal limits are those of ISO 228-1, which has one class. We have none for class B."
)
_NO_INNER_LETTER = term("ISO 228-1 gives an internal thread no class letter, though ГОСТ 6357-81 does.")
_GAUGE_PLANE = term("The taper is 1:16, and the diameters hold in the gauge plane.")
_OLD_LENGTHS = Message("old_gauge_length", "ГОСТ 6211-52 had other gauge lengths (model-recalled). These are today's.")
_OTHER_PLANE = Message(
    "other_gauge_plane", "At this size NPT has another gauge plane (model-recalled), so the gauges are not the same."
)
_NOT_UNC = term("Whitworth has a 55° profile. It is not UNC, which has 60°: do not mix them.")


def _no_class(query: Query) -> None:
    if query.written.classes:
        raise unknown_class(query.written.classes)


def _missing(query: Query) -> Message:
    return no_replacement(query.written.old) if query.written.old else _NO_LIMITS


def parallel(facts: Facts, query: Query, row: Row, family: str, options: Options) -> list[Facts]:
    name = "/".join(query.written.old) or query.written.classes or ""
    if name and name not in _PIPE_CLASSES:
        raise unknown_class(name)
    letter, features = _PIPE_CLASSES.get(name, ""), features_of(query.written, options)
    iso = f"G{query.size}" + (f" {letter}" if letter and "shaft" in features else "")
    facts = replace(facts, iso=iso, change=term("A parallel pipe thread of 55°."))
    if letter and "hole" in features:
        facts = warned(replace(facts, remarks=(_NO_INNER_LETTER,)), *[_INNER_B] * (letter == "B"))
    # With no letter, ISO means an internal thread. An old mark, or an external thread, has then no class.
    limited = features if letter else ["hole"] * ("hole" in features and not (query.is_old and len(features) > 1))
    facts = replace(facts, values=(*facts.values, *sizes.basic_values(row, is_main=not limited)))
    for feature in limited:
        facts = with_limits(facts, sizes.parallel_limits(row, feature, letter), letter if feature == "shaft" else "G")
    return [facts if limited else warned(facts, NO_CLASS)]


def taper_55(facts: Facts, query: Query, row: Row, family: str, options: Options) -> list[Facts]:
    _no_class(query)
    facts = replace(facts, values=(*facts.values, *sizes.basic_values(row)), remarks=(_GAUGE_PLANE,))
    facts = warned(facts, _missing(query), *[_OLD_LENGTHS] * query.is_old)
    sides = {
        "shaft": ("R", term("An external taper pipe thread of 55°.")),
        "hole": ("Rc", term("An internal taper pipe thread of 55°.")),
    }
    if family == "R/Rc":
        features = features_of(query.written, options)
    else:
        features = ["shaft" if family == "R" else "hole"]
        if options.feature and options.feature not in features:
            raise CalloutError(CONFLICT)
        facts = warned(facts, *[CONFLICT] * (query.written.feature not in (None, *features)))
    return [
        replace(facts, iso=sides[side][0] + query.size, change=sides[side][1], traits=frozenset({side}))
        for side in features
    ]


def taper_60(facts: Facts, query: Query, row: Row, family: str, options: Options) -> list[Facts]:
    _no_class(query)
    npt = sizes.npt_row(query.size)
    is_same = Decimal(npt["gauge_length_mm"]) == Decimal(row["gauge_length_mm"])
    facts = replace(facts, iso=f"{query.size}-{row['tpi']} NPT", remarks=(_GAUGE_PLANE,))
    facts = replace(facts, change=term("A taper thread of 60°. There is no ISO thread of this kind."))
    if family == "NPT":
        values = [*sizes.basic_values(npt)]
    else:
        values = [*sizes.basic_values(row), *(() if is_same else sizes.npt_values(npt))]
        remarks = _GAUGE_PLANE, term("The sizes are those of ГОСТ 6111-52, whose cones are the same as NPT's.")
        facts = warned(replace(facts, iso_evidence="recalled", remarks=remarks), *[_OTHER_PLANE] * (not is_same))
    return [warned(replace(facts, values=(*facts.values, *values)), _missing(query))]


def whitworth(facts: Facts, query: Query, row: Row, family: str, options: Options) -> list[Facts]:
    _no_class(query)
    values = (*facts.values, *sizes.basic_values(sizes.with_whitworth_diameters(row)))
    remarks = (term("The Soviet thread has its crests cut flat (model-recalled). These are the sizes of BSW."),)
    facts = replace(facts, iso=f"{query.size}-{row['tpi']} BSW", values=values, change=_NOT_UNC)
    return [warned(replace(facts, remarks=remarks * query.is_old), _missing(query))]


def unified(facts: Facts, query: Query, row: Row, family: str, options: Options) -> list[Facts]:
    classes = query.written.classes
    if classes and not re.fullmatch("[123][AB]|[123]B/[123]A|[123]A/[123]B", classes):
        raise unknown_class(classes)
    iso = f"{query.size}-{row['tpi']} {family}" + (f"-{classes}" if classes else "")
    change = term("A unified thread has a 60° profile. It is not Whitworth, which has 55°: do not mix them.")
    values = (*facts.values, *sizes.basic_values(row))
    return [warned(replace(facts, iso=iso, values=values, change=change), _missing(query))]


_RULES: dict[str, Callable[[Facts, Query, Row, str, Options], list[Facts]]] = {
    "G": parallel,
    **dict.fromkeys(("R", "Rc", "R/Rc"), taper_55),
    **dict.fromkeys(("К", "Z", "NPT"), taper_60),
    "BSW": whitworth,
    **dict.fromkeys(("UNC", "UNF"), unified),
}


def _blank(family: str, is_old: bool) -> Facts:
    if family in _PIPE_FAMILIES:
        return Facts("pipe_thread", term("pipe thread"), is_old=is_old)
    return Facts("inch_thread", term("inch thread"), is_old=is_old)


def _no_row(query: Query) -> CalloutError:
    size = query.size + (f"-{float(query.per_inch):g}" if query.per_inch else "")
    families = ", ".join(query.families)
    message = Message(
        "no_table_yet", "We have no table for {family} at {size}: see its standard.", family=families, size=size
    )
    mixed = f"{query.size[0]} {query.size[1:]}"  # 11/2 may have lost its space
    return CalloutError(message, [f"G{mixed}"] if "G" in query.families and sizes.row_of("G", mixed) else [])


def _spelling(reading: Facts) -> str:
    """Without its inch mark, G1 would read back as a hole's class, and R1 as a radius."""
    return re.sub(r"^([GR]\d)(?! ?\d|/)", r'\1"', str(reading.iso))


def _thread(blank: Facts, query: Query, options: Options) -> Facts:
    if query.written.is_multi_start:
        raise CalloutError(Message("unread_thread", "We have no table for multi-start threads."))
    readings = []
    for family in query.families:
        row = sizes.row_of(family, query.size)
        if row and query.per_inch in (None, Fraction(row["tpi"])):
            facts = replace(_blank(family, query.is_old), values=tuple(sizes.pitch_values(row)))
            facts = replace(facts, iso_evidence="recalled" if query.is_old else None)
            readings += _RULES[family](facts, query, row, family, options)
    if not readings:
        raise _no_row(query)
    if length := query.written.engagement:
        kept = Message("engagement", "Keep its length of engagement, {length}, on the new drawing.", length=length)
        readings = [warned(each, kept) for each in readings]
    readings = [replace(each, iso=f"{each.iso}{' LH' * query.written.left}") for each in readings]
    return one_of(
        blank, [replace(each, spelling=_spelling(each)) for each in readings] if len(readings) > 1 else readings
    )


def facts_for(query: Query, options: Options) -> Facts:
    blank = _blank(query.families[0], query.is_old)
    return checked(blank, query.written, options, lambda: _thread(blank, query, options))
