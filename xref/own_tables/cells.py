"""Checking the cells that a user gives, and turning them into zones."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from decimal import Decimal
from itertools import pairwise

from ..errors import FileError
from ..limits.data import sources
from ..limits.legacy import built_in, ost_name
from ..limits.zone import FEATURES, Zone
from ..messages import Message
from ..reading.markup import plain_text
from ..reading.spelling import new_class_name, spellings
from ..reading.tokens import choice_named, unknown_word
from ..units import microns, plain

_NUMBER = re.compile(r"[-+]?(?:[0-9]{1,6}(?:[.,][0-9]{0,6})?|[.,][0-9]{1,6})(?:[Ee][-+]?0?[0-4])?")
_UNITS = {"mm": re.compile(r"(?i)\s*(?:mm|мм|毫米)$"), "um": re.compile(r"(?i)\s*(?:[µμu]m|мкм|мк|微米)$")}
_MAY_BE_THOUSANDS = re.compile(r"[-+−]?(?:[1-9][.,]\d\d0|10[.,]000)")


@dataclass(frozen=True)
class Entry:
    """One cell as the user wrote it."""

    place: Message
    system: str
    feature: str
    name: str
    over_mm: str
    upto_mm: str
    upper_um: str
    lower_um: str
    source: str
    evidence: str = ""  # our exports have this column
    # An unmarked proof cell that has lost its record of what we printed.
    untouched_if_ours: bool = field(default=False, kw_only=True)

    def refused(self, problem: Message) -> FileError:
        return FileError(Message("bad_table", "{place}: {problem}", place=self.place, problem=problem))


def read_number(text: str) -> Decimal | None:
    digits = plain_text(text).replace(" ", "").strip("'\"")
    return Decimal(plain(Decimal(digits.replace(",", ".")))) if _NUMBER.fullmatch(digits) else None


def _number(entry: Entry, column: str) -> Decimal:
    text = _UNITS[column[-2:]].sub("", getattr(entry, column)[:60])
    if _MAY_BE_THOUSANDS.fullmatch(text):
        raise entry.refused(
            Message("bad_table", "“{text}” may be thousands or a fraction. Write it as 1250 or as 1.25.", text=text)
        )
    number = read_number(text)
    if number is None:
        raise entry.refused(
            Message("bad_table", "{column} must be a number, not “{text}”.", column=column, text=text[:40])
        )
    return number


def _word(entry: Entry, text: str, choices: tuple[str, ...]) -> str:
    word = choice_named(text, choices)
    if word is None:
        raise entry.refused(unknown_word(text, choices))
    return word


def _class_name(entry: Entry, system: str) -> str:
    token = plain_text(entry.name[:40].replace("_", " ")).strip("'\"")
    known = {spelled.name for spelled in spellings(built_in(), token, system)}
    if entry.name in known:
        return entry.name
    name = known.pop() if len(known) == 1 else None if known else new_class_name(token, system)
    if name is None:
        raise entry.refused(
            Message(
                "bad_table",
                "“{text}” is not the name of one class of this system. Write it as А3 or Пр1_3, or as dc4 with "
                "gb159 in the system column.",
                text=entry.name[:40],
            )
        )
    return name


def zones_of(entry: Entry, default_source: str) -> Iterator[Zone]:
    """Nothing for a row that only repeats our own value and source, as our exports do."""
    if entry.source == "iso-286":
        return
    system = _word(entry, entry.system or "ost", ("ost", "gb159"))
    feature = _word(entry, entry.feature, (*FEATURES, "either"))
    name = _class_name(entry, system)
    over_mm, upto_mm = _number(entry, "over_mm"), _number(entry, "upto_mm")
    upper_um, lower_um = microns(_number(entry, "upper_um")), microns(_number(entry, "lower_um"))
    if not 0 <= over_mm < upto_mm:
        raise entry.refused(Message("bad_table", "over_mm must be less than upto_mm, and not below zero."))
    if upper_um < lower_um:
        raise entry.refused(Message("bad_table", "The limits are swapped: upper_um must be greater than lower_um."))
    if upper_um - lower_um < 1 or (upper_um % 1 * 10) % 1 or (lower_um % 1 * 10) % 1:
        raise entry.refused(Message("bad_table", "These limits do not look like micrometres. Write 0.027 mm as 27."))
    for side in FEATURES if feature == "either" else [feature]:
        if system == "gb159" and name[0].isupper() != (side == "hole"):
            raise entry.refused(
                Message("bad_table", "GB 159-59 writes a hole with a capital letter, and a shaft without.")
            )
        ours = built_in().zone(system, side, name, (over_mm + upto_mm) / 2)
        within = ours and ours.over_mm <= over_mm and upto_mm <= ours.upto_mm
        same = ours and within and (ours.upper_um, ours.lower_um) == (upper_um, lower_um)
        # An export by an earlier release calls some cells model-recalled that now have a source.
        has_our_source = ours is None or entry.source in (ours.source, "model-recall")
        if same and (has_our_source or entry.untouched_if_ours):
            continue
        # A changed value no longer comes from the source that stood beside ours.
        stale = entry.source in sources() and has_our_source
        source = default_source if stale or not entry.source else " ".join(entry.source.split())[:200]
        yield Zone(system, side, name, over_mm, upto_mm, upper_um, lower_um, "user", source)


def without_copies(cells: list[tuple[Entry, Zone]]) -> list[tuple[Entry, Zone]]:
    """An export repeats the user's ОСТ cell for its GB 159-59 twin. That row does not confirm the pairing."""
    given = {zone for _, zone in cells}
    return [
        (entry, zone)
        for entry, zone in cells
        if zone.system == "ost"
        or entry.evidence not in ("recalled", "uncertain")
        or replace(zone, system="ost", name=ost_name(*zone.key)) not in given
    ]


def without_overlaps(cells: list[tuple[Entry, Zone]]) -> list[Zone]:
    """The same value given twice is kept once; any other overlap is refused."""
    distinct = {(z.system, z.feature, z.name, z.over_mm, z.upto_mm, z.upper_um, z.lower_um): (e, z) for e, z in cells}
    ordered = [distinct[key] for key in sorted(distinct)]
    for (first, below), (second, above) in pairwise(ordered):
        if below.key == above.key and above.over_mm < below.upto_mm:
            raise second.refused(
                Message(
                    "bad_table",
                    "The step {step} mm of {label} overlaps {other} mm in {place}. Keep one value for each size.",
                    step=above.step,
                    label=above.label,
                    other=below.step,
                    place=first.place,
                )
            )
    return [zone for _, zone in ordered]
