"""From what the designation says to the thread, or to its readings."""

import re
from collections.abc import Iterator
from dataclasses import replace

from ...errors import CalloutError
from ...messages import Message, joined, term
from ...options import Options
from ...units import plain
from ..facts import Facts, Value
from ..thread.answer import CONFLICT, NO_CLASS
from ..thread.values import (
    PITCH,
    Row,
    checked,
    features_of,
    no_replacement,
    one_of,
    size_value,
    unknown_class,
    warned,
    with_limits,
)
from . import changes, sizes, tables
from .query import Query

_TRAPEZOID_CLASSES = re.compile(r"[6-9][Hceg]|[6-9]H/[6-9][ceg]")
_BUTTRESS_CLASSES = re.compile(r"[6-9](?:AZ|[A-Ha-h])|[6-9](?:AZ|[A-H])/[6-9][a-h]")
_PARTS = {"shaft": "винт", "hole": "гайка"}
_NOT_LEAD_SCREWS = term("These tolerances do not hold for precise lead screws.")
_OLD_GAP = Message(
    "old_crest_gap", "At a 5 mm pitch the old crest gap was 0.5 mm (model-recalled), so the old roots were deeper."
)
_MULTI_START = Message("no_thread_value", "We have no tolerances for multi-start threads, so these are basic sizes.")
_NO_BUTTRESS_LIMITS = Message(
    "no_thread_value",
    "We have no tolerances and no list of sizes for buttress threads, so these are basic sizes. "
    "See ГОСТ 10177-82 and ГОСТ 25096-82, or GB/T 13576: there is no ISO thread of this kind.",
)


def _callout(query: Query, classes: str | None = None) -> str:
    pitch = plain(query.pitch_mm)
    pitch = pitch if query.lead_mm == query.pitch_mm else f"{plain(query.lead_mm)}(P{pitch})"
    size = f"{'S' if query.is_buttress else 'Tr'}{plain(query.diameter_mm)}×{pitch}{'LH' * query.written.left}"
    return "-".join(filter(None, [size, classes, classes and query.written.engagement]))


def _stated(query: Query) -> Iterator[Value]:
    yield size_value("pitch", PITCH, query.pitch_mm, "stated")
    if query.lead_mm != query.pitch_mm:
        yield size_value("lead", term("thread lead"), query.lead_mm, "stated")


def _size_warnings(query: Query) -> Iterator[Message]:
    row, size = tables.size(query.diameter_mm, query.pitch_mm), f"{plain(query.diameter_mm)}×{plain(query.pitch_mm)}"
    if query.diameter_mm > tables.largest_size_mm():
        yield Message("size_not_listed", "Our list of ISO sizes ends below {size}. The drawn pitch is kept.", size=size)
    elif not row or row["iso_size"] != "yes":
        yield Message(
            "no_iso_size", "{size} is no ISO size in our lists. The drawn pitch is kept, to fit the mate.", size=size
        )
    if query.system == "ost" and query.pitch_mm == 5:
        yield _OLD_GAP


def _basic(facts: Facts, query: Query, why: Message) -> Facts:
    values = (*facts.values, *sizes.trapezoid_sizes(query.diameter_mm, query.pitch_mm))
    return warned(replace(facts, values=values), why)


def _toleranced(facts: Facts, query: Query, classes: str) -> Facts:
    facts, size = replace(facts, iso=_callout(query, classes)), (query.diameter_mm, query.pitch_mm)
    if query.lead_mm != query.pitch_mm:
        return _basic(facts, query, _MULTI_START)
    if not tables.flank_tolerances(*size):
        missing = Message(
            "no_thread_value", "ГОСТ 9562-81 has no tolerance of the pitch diameter for this diameter and pitch."
        )
        if not tables.by_pitch(query.pitch_mm):
            return _basic(facts, query, missing)
        facts = warned(replace(facts, values=(*facts.values, next(sizes.trapezoid_sizes(*size)))), missing)
    for name in classes.split("/"):
        facts = with_limits(facts, sizes.trapezoid_limits(*size, name), name)
    return replace(facts, remarks=(*facts.remarks, _NOT_LEAD_SCREWS))


def _modern(facts: Facts, query: Query, classes: str, options: Options) -> Facts:
    if not (_BUTTRESS_CLASSES if query.is_buttress else _TRAPEZOID_CLASSES).fullmatch(classes):
        raise unknown_class(classes)
    features = {"hole" if name.isupper() else "shaft" for name in classes.split("/")}
    if options.feature and options.feature not in features:
        raise CalloutError(CONFLICT)
    if query.written.feature and query.written.feature not in features:
        facts = warned(facts, CONFLICT)
    return replace(facts, iso=_callout(query, classes)) if query.is_buttress else _toleranced(facts, query, classes)


def _replaced(facts: Facts, query: Query, replacements: list[Row]) -> Facts:
    said: list[Message] = []
    values = list(facts.values)
    for row in replacements:
        key = row["part"], row["old_class"]
        label = Message("term", "replacement of class {old} of {standard}", old=key[1], standard=row["old_standard"])
        values.append(Value(f"{key[0]}_class", label, row["new_class"], row["evidence"], source=row["source"]))
        said.append(joined((f"{row['new_class']}:", changes.CHANGES[key]), " "))
        if other := row["other_class"]:
            said.append(Message("other_replacement", "Take {other} {when}.", other=other, when=changes.OTHER_WHEN[key]))
            label = term("other replacement")
            values.append(Value(f"{key[0]}_other_class", label, other, row["evidence"], source=row["source"]))
    facts = replace(facts, values=tuple(values), change=joined(said, " "), remarks=(changes.CRESTS,))
    facts = replace(facts, iso_evidence=replacements[0]["evidence"])
    return _toleranced(facts, query, "/".join(row["new_class"] for row in replacements))


def _old(blank: Facts, facts: Facts, query: Query, options: Options) -> Facts:
    old, readings = query.written.old, []
    choices = [["hole", "shaft"]] if len(old) > 1 else [[side] for side in features_of(query.written, options)]
    for features in choices:
        found = [row for side, name in zip(features, old, strict=True) if (row := tables.replacement(side, name))]
        if len(found) == len(old):
            reading = _replaced(facts, query, found)
            size = f"{plain(query.diameter_mm)}×{plain(query.pitch_mm)}"
            length = f"-{query.written.engagement}" if query.written.engagement else ""
            spelling = f"{_PARTS[features[0]]} Трап. {size} кл.{old[0]}{length}"
            if len(choices) > 1:
                reading = replace(reading, spelling=spelling + " лев." * query.written.left)
            readings.append(replace(reading, traits=frozenset({*features, "ost"})))
    if not readings:
        raise unknown_class("/".join(old))
    return one_of(blank, readings)


def _thread(blank: Facts, query: Query, options: Options) -> Facts:
    written, is_single = query.written, query.lead_mm == query.pitch_mm
    if not query.has_room or not query.lead_mm or query.lead_mm % query.pitch_mm or len(plain(query.pitch_mm)) > 7:
        raise CalloutError(Message("bad_pitch", "This diameter, pitch and lead make no thread."))
    if written.is_multi_start and is_single:
        message = Message("unread_thread", "For a multi-start thread, write the lead and the pitch: Tr40×14(P7).")
        raise CalloutError(message)
    evidence = "recalled" if blank.is_old else None
    facts = replace(blank, iso=_callout(query), iso_evidence=evidence, values=tuple(_stated(query)))
    facts = replace(facts, size_mm=query.diameter_mm)
    if query.is_buttress:
        facts = replace(facts, values=(*facts.values, *sizes.buttress_sizes(query.diameter_mm, query.pitch_mm)))
        facts = warned(facts, *[no_replacement(written.old)] * bool(written.old), _NO_BUTTRESS_LIMITS)
        return _modern(facts, query, written.classes, options) if written.classes else facts
    facts = warned(replace(facts, values=(*facts.values, sizes.trapezoid_profile())), *_size_warnings(query))
    if written.classes:
        return _modern(facts, query, written.classes, options)
    if written.old and query.system == "ost" and is_single:  # the printed list holds for no others
        return _old(blank, facts, query, options)
    return _basic(facts, query, no_replacement(written.old) if written.old else NO_CLASS)


def facts_for(query: Query, options: Options) -> Facts:
    is_old = query.system != "iso"
    if query.is_buttress:
        blank = Facts("buttress_thread", term("buttress thread"), is_old=is_old)
    else:
        blank = Facts("trapezoid_thread", term("trapezoid thread"), is_old=is_old)
    return checked(blank, query.written, options, lambda: _thread(blank, query, options))
