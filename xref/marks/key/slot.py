"""From an old slot's class to its limits, and to the nearest of today's slot classes."""

from dataclasses import replace
from decimal import Decimal

from ...errors import CalloutError
from ...limits.zone import STATED, Zone, weakest
from ...messages import Message, joined, term
from ...options import Options
from ...reading.spelling import ost_key
from ...reading.stated import Stated
from ...units import plain, signed
from ..facts import Facts, Value
from ..fit.match import match_class
from ..fit.stated_limits import exact_limits, from_stated_alone, overruled
from ..toleranced import Toleranced
from . import tables
from .query import Slot
from .section import section_value, section_values

_NAME = term("Key slot")
_PARTS = {"shaft_slot": term("shaft slot"), "hub_slot": term("hub slot"), "key": term("key width")}
_OWN_CLASSES = ("ПШ", "ПШ1")
_KEEP_WIDTH = Message(
    "keep_width", "Keep the drawn width and depth: the old sections went with other shafts, and we hold no old depths."
)
_NO_LIST = term("No published list replaces ПШ or ПШ1. The class is the nearest of today's three, by its limits.")


def _drawn(name: str, stated: Stated | None, width_mm: Decimal, options: Options) -> tuple[Zone, tuple[Message, ...]]:
    feature = "shaft" if tables.old_parts()[name] == "key" else "hole"
    ours = options.tables.zone("ost", feature, name, width_mm) or tables.old_slot(name, width_mm)
    if stated and (
        drawn := overruled(ours, stated, width_mm)
        if ours
        else from_stated_alone("ost", feature, name, stated, width_mm)
    ):
        return drawn.zone, drawn.warnings
    if ours is None:
        raise CalloutError(Message("no_table", "We hold no limits for {name} at this width.", name=name))
    return ours, ()


def _nearest(old: Zone, width_mm: Decimal, options: Options) -> Zone | None:
    if old.name not in _OWN_CLASSES:  # an ordinary class converts as it does anywhere else
        return match_class(options.tables, old, options.classes, width_mm).nearest
    rows = tables.classes(f"{tables.old_parts()[old.name].replace('_', ' ')} width")
    zones = filter(None, (tables.class_zone(row, width_mm) for row in rows))
    return min(zones, key=lambda zone: old.apart_um(zone.upper_um, zone.lower_um), default=None)


def _today(part: Toleranced, options: Options) -> list[Value]:
    inside = match_class(options.tables, part.zone, options.classes, part.size_mm).inside
    choices = {
        "new": (Message("term", "{part}, new", part=part.label), part.new),
        "inside": (Message("term", "{part}, within the old limits", part=part.label), inside),
    }
    return [
        Toleranced(
            f"{part.key}_{key}", label, part.size_mm, replace(zone, evidence=weakest(zone.evidence, part.zone.evidence))
        ).value()
        for key, (label, zone) in choices.items()
        if zone
    ]


def _shift(old: Zone, new: Zone) -> Message:
    return Message(
        "term",
        "{old} → {new}: the upper limit moves by {upper} µm, and the lower by {lower} µm.",
        old=old.name,
        new=new.name,
        upper=signed(new.upper_um - old.upper_um),
        lower=signed(new.lower_um - old.lower_um),
    )


def _far_off(old: Zone, new: Zone) -> list[Message]:
    """A warning where over a quarter of the new zone lies outside the old."""
    if 4 * old.shared_um(new.upper_um, new.lower_um) >= 3 * new.width_um:
        return []
    text = Message(
        "far_off",
        "Much of {new} lies outside {old}. For a spare part, use the exact limits {limits}.",
        new=new.name,
        old=old.name,
        limits=exact_limits(old),
    )
    return [text]


def _sections(width_mm: Decimal) -> tuple[list[Value], list[Message]]:
    today, old = tables.section(width_mm), tables.old_section(width_mm)
    values = section_values(today, with_main_depths=False) if today else []
    values += [section_value("old_section", term("section of ГОСТ 8788-58"), old)] if old else []
    missing = Message("no_section", "No key of today's series is {width} mm wide.", width=plain(width_mm))
    return values, [] if today else [missing]


def _at_width(query: Slot, names: list[str], width_mm: Decimal, options: Options) -> Facts:
    parts, warnings, spelled = [], list[Message](), []
    for name, stated in zip(names, query.stated, strict=True):
        zone, remarks = _drawn(name, stated, width_mm, options)
        key = tables.old_parts()[name]
        parts.append(Toleranced(key, _PARTS[key], width_mm, zone, _nearest(zone, width_mm, options)))
        warnings += remarks
        spelled.append(name + exact_limits(zone) * (zone.source == STATED))
    changed = [(part.zone, part.new) for part in parts if part.new]
    sections, missing = _sections(width_mm)
    has_all = len(changed) == len(parts)
    return Facts(
        "keyway",
        _NAME,
        plain(width_mm) + "/".join(new.name for _, new in changed) if has_all else None,
        weakest(*(zone.evidence for pair in changed for zone in pair)) if has_all else None,
        (*(value for part in parts for value in (part.value(is_main=True), *_today(part, options))), *sections),
        joined((_shift(*pair) for pair in changed), " ") if changed else None,
        (_NO_LIST,),
        (*warnings, *(text for pair in changed for text in _far_off(*pair)), *missing, _KEEP_WIDTH),
        size_mm=width_mm,
        limited=tuple(part.limited for part in parts),
        spelling=plain(width_mm) + "/".join(spelled),
    )


def _names(query: Slot) -> list[str]:
    names = [ost_key(written) for written in query.classes]
    parts = {tables.old_parts().get(name) for name in names}
    if None in parts or len(parts) < len(names):
        text = Message(
            "unknown_class",
            "We know no key joint {name}. Its classes are ПШ, ПШ1 or А3 for a slot, and В3 or Х3 for the key.",
            name="/".join(query.classes)[:40],
        )
        raise CalloutError(text)
    return names


def _widths(sizes: tuple[Decimal, ...]) -> tuple[Decimal, ...]:
    """In 14×9, a key's section, the first is the width. Of any other two, either may be."""
    if not sizes:
        raise CalloutError(Message("missing_size", "A slot's limits depend on its width. Write it as 14ПШ."))
    rows = tables.section(sizes[0]), tables.old_section(sizes[0])
    return sizes[:1] if any(tables.has_height(row, sizes[-1]) for row in rows) else tuple(dict.fromkeys(sizes))


def _failed(message: Message) -> Facts:
    return Facts("keyway", _NAME, error=CalloutError(message))


def slot_facts(query: Slot, options: Options) -> Facts:
    if query.problem:
        return _failed(query.problem)
    try:
        names, widths = _names(query), _widths(query.sizes)
    except CalloutError as error:
        return _failed(error.message)
    readings = []
    for width_mm in widths:
        try:
            readings.append(_at_width(query, names, width_mm, options))
        except CalloutError as error:
            readings.append(_failed(error.message))
    if len(readings) == 1 or all(reading.error for reading in readings):
        return readings[0]
    return Facts("keyway", _NAME, readings=tuple(readings))
