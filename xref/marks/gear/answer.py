"""Which edition a gear's mark may belong to, and what it comes to in each."""

import re
from collections.abc import Iterator
from dataclasses import replace

from ...errors import CalloutError
from ...messages import Message, term
from ..facts import Facts
from .query import Query
from .readings import NAME, new_reading, old_readings, thickness_reading
from .tables import new_mating, old_mating

_TO_CYRILLIC = str.maketrans("CX", "СХ")
_TO_LATIN = str.maketrans("АВСДЕНасху", "ABCDEHacxy")
_TOLERANCES = ("", *"hdcbazyx")
_EDITIONS = {
    ("1643", "56"): ("1956",),
    ("1643", "81"): ("1981",),
    ("1643", ""): ("1956", "1981"),
    ("179", "60"): ("jb",),
    ("179", ""): ("jb",),
    ("10095", "88"): ("gb",),
    ("10095", ""): ("gb",),
}
_TAKEN_AS_JB = Message(
    "system_assumed", "Read by JB 179-60. On a drawing to ГОСТ 1643-81, the same letters mean mating D."
)


def _editions(query: Query) -> tuple[str, ...]:
    if query.standard:
        number, year, *_ = (*re.findall(r"\d+", query.standard), "")
        return _EDITIONS.get((number, year[-2:]), ())
    if old_mating("jb_179_60", query.letters):
        is_chinese = query.language == "chinese" or (query.language is None and query.letters != "D")
        return ("jb",) if is_chinese else ("jb", "1981")
    return ("1956",) if query.letters == "Д" else ("1956", "1981")


def _readings(query: Query, edition: str) -> Iterator[Facts]:
    latin = query.letters.translate(_TO_LATIN)
    if edition == "1956" and (row := old_mating("gost_1643_56", query.letters.translate(_TO_CYRILLIC))):
        yield from old_readings(query.degrees, row, is_chinese=False)
    elif edition == "jb" and (row := old_mating("jb_179_60", latin)):
        yield from old_readings(query.degrees, row, is_chinese=True)
    elif edition == "1981" and latin[1:] in _TOLERANCES and (row := new_mating(latin[0])):
        yield new_reading(query.degrees, row, latin[1:])
    elif edition == "gb" and re.fullmatch("[A-Z]{2}", latin):
        yield thickness_reading(query.degrees, latin)


def _failed(message: Message) -> Facts:
    return Facts("gear", NAME, error=CalloutError(message))


def gear_for(query: Query) -> Facts:
    editions = _editions(query)
    if not editions or query.has_rest:
        missing = term("a backlash class after a stroke") if editions else query.standard
        return _failed(Message("no_table_yet", "We have no gear table for {missing}.", missing=missing))
    if not all(3 <= degree <= 12 for degree in query.degrees):
        return _failed(Message("no_such_degree", "Our gear tables have degrees 3 to 12 only."))
    readings = [reading for edition in editions for reading in _readings(query, edition)]
    if not readings:
        return _failed(
            Message(
                "no_such_mating",
                "This standard has no kind of mating “{letters}”. Check the letter and the year.",
                letters=query.letters,
            )
        )
    if editions == ("jb",) and not query.standard and query.language != "chinese" and query.letters != "De":
        readings = [replace(each, warnings=(_TAKEN_AS_JB, *each.warnings)) for each in readings]
    return readings[0] if len(readings) == 1 else Facts("gear", NAME, readings=tuple(readings))
