"""From a key's designation to its limits, and the slots that take it."""

from decimal import Decimal

from ...errors import CalloutError
from ...messages import Message, term
from ...units import plain
from ..facts import Facts, Value
from ..toleranced import Toleranced
from . import tables
from .query import Key
from .section import section_values

_NAME = term("Parallel key")
_THIN_MM = 6
_SLOTS = {"shaft": term("shaft slot"), "hub": term("hub slot")}
_JOINTS = {"free": term("free joint"), "normal": term("normal joint"), "tight": term("tight joint")}
_TODAYS = Message("todays_limits", "The limits and depths are today's. For a spare part, keep those of its drawing.")


def _own_sizes(row: tables.Row, length_mm: Decimal | None, is_chinese: bool) -> list[Toleranced]:
    width_mm, height_mm = Decimal(row["width_mm"]), Decimal(row["height_mm"])
    width = next(each for each in tables.classes("key width") if each["note"].startswith("GB") == is_chinese)
    (height,), (length,) = tables.classes("key height"), tables.classes("key length")
    if height_mm <= _THIN_MM:  # such a key is square, and its height has the width's class
        height = width
    sizes = [("width", term("key width"), width_mm, width), ("height", term("key height"), height_mm, height)]
    sizes += [("length", term("key length"), length_mm, length)] if length_mm else []
    return [
        Toleranced(key, label, size_mm, zone)
        for key, label, size_mm, named in sizes
        if (zone := tables.class_zone(named, size_mm))
    ]


def _slot_values(width_mm: Decimal) -> list[Value]:
    return [
        Toleranced(
            f"{part}_slot_{row['joint']}",
            Message("term", "{part}, {joint}", part=label, joint=_JOINTS[row["joint"]]),
            width_mm,
            zone,
        ).value()
        for part, label in _SLOTS.items()
        for row in tables.classes(f"{part} slot width")
        if (zone := tables.class_zone(row, width_mm))
    ]


def _no_section(query: Key) -> Message:
    sizes = "×".join(map(plain, query.numbers[:2]))
    if query.other_standard:
        return Message("no_table", "We hold no table for keys of {standard}.", standard=query.other_standard)
    if tables.has_height(tables.old_section(query.numbers[0]), query.numbers[1]):
        return Message(
            "no_table",
            "{sizes} is a section of ГОСТ 8788-58 (recalled) that today's series lacks. Keep the drawn sizes.",
            sizes=sizes,
        )
    return Message("no_table", "{sizes} is no section of today's parallel keys. Keep the drawn sizes.", sizes=sizes)


def _omits_height(query: Key, row: tables.Row) -> bool:
    """GB 1096-79 writes only the width and the length."""
    is_short_form = query.is_chinese and len(query.numbers) == 2 and not tables.has_height(row, query.numbers[1])
    return is_short_form and query.numbers[1] >= Decimal(row["length_min_mm"])


def key_facts(query: Key) -> Facts:
    width_mm, second_mm, *rest = query.numbers
    row = None if query.other_standard else tables.section(width_mm)
    omits_height = row is not None and _omits_height(query, row)
    if row is None or not (omits_height or tables.has_height(row, second_mm)):
        return Facts("key", _NAME, is_old=query.is_old, error=CalloutError(_no_section(query)))
    length_mm = second_mm if omits_height else next(iter(rest), None)
    is_old = query.is_old or omits_height
    sizes = query.form + "×".join([row["width_mm"], row["height_mm"], *([plain(length_mm)] if length_mm else [])])
    renamed = f"GB/T 1096 键 {sizes}" if query.is_chinese else f"Шпонка {sizes} ГОСТ 23360-78"
    warnings = [_TODAYS] if is_old else []
    if length_mm is not None and not tables.is_standard_length(row, length_mm):
        warnings.append(
            Message("odd_length", "{length} mm is no standard length for this section.", length=plain(length_mm))
        )
    own = _own_sizes(row, length_mm, query.is_chinese)
    return Facts(
        "key",
        _NAME,
        renamed if is_old else sizes,
        "recalled" if is_old else None,
        (
            *(size.value(is_main=size.key == "width") for size in own),
            *section_values(row, with_main_depths=True),
            *_slot_values(width_mm),
        ),
        remarks=() if is_old else (_TODAYS,),
        warnings=tuple(warnings),
        is_old=is_old,
        size_mm=width_mm,
        limited=() if is_old else tuple(size.limited for size in own),
    )
