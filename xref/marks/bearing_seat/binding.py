"""Filling a seat's shape with its values."""

from decimal import Decimal
from typing import NamedTuple

from ...errors import CalloutError
from ...limits.zone import FEATURES
from ...messages import Message
from ...reading.sizes import sizes_mm
from ...reading.stated import Stated, stated_in
from ...reading.tokens import TokenLine
from ..fit.binding import UNREAD_LIMITS, mixed_units
from ..fit.readings import conflict_of
from ..fit.refusal import missing_size
from ..fit.stated_limits import plausible
from ..protocol import Setting
from .grammar import SeatPhrase, latin


class Query(NamedTuple):
    mark: str  # Н1п, or the ISO class of a fit with a ring
    sizes: tuple[Decimal, ...] = ()
    feature: str | None = None
    ring: str | None = None  # the digit of the ring's class; empty for KB and hB; None for an old mark
    stated: Stated | None = None
    warnings: tuple[Message, ...] = ()
    problem: Message | None = None
    prefix: str = "Ø"


def mark_of(phrase: SeatPhrase, line: TokenLine) -> str:
    classes = phrase.classes
    grade = "" if classes.grade is None else line.text(classes.grade)
    return classes.letters + grade if classes.ring else f"{classes.letters}{grade.replace('2', '')}п"


def _ring_class(ring: range | None, line: TokenLine) -> str | None:
    if ring is None:
        return None
    written = latin(line.text(ring.start, ring.stop)).upper()
    return written[1:].replace("O", "0") if written[0] in "LI" else ""


def query_of(phrase: SeatPhrase, line: TokenLine, setting: Setting) -> Query:
    mark, classes, option = mark_of(phrase, line), phrase.classes, setting.options.feature
    ring = _ring_class(classes.ring, line)
    if phrase.size is None:
        return Query(mark, problem=missing_size(mark).message)
    try:
        sizes = sizes_mm(phrase.size, line)
    except CalloutError as error:
        return Query(mark, ring=ring, problem=error.message)
    stated = stated_in(phrase.limits, line) if phrase.limits else None
    if stated and not any(plausible(stated, size_mm) for size_mm in sizes):
        stated = None
    warnings = (UNREAD_LIMITS,) if phrase.unread_limits or (phrase.limits and not stated) else ()
    problem = None if setting.place.in_document or classes.ring else conflict_of(FEATURES, phrase.named.feature, option)
    if stated and phrase.size.unit not in (None, "mm"):
        problem = mixed_units(line.typed(phrase.size.start, phrase.size.end))
    return Query(
        mark,
        sizes,
        classes.feature or phrase.named.feature or option,
        ring,
        stated,
        warnings,
        problem,
        phrase.size.prefix,
    )
