"""What a thread's designation says, as values."""

from decimal import Decimal
from typing import NamedTuple

from ...reading.tokens import TokenLine
from ..protocol import Setting, language_of
from .grammar import ROMAN, Designation
from .parts import Parts
from .tables import coarse_pitch, fine_pitch

_LATIN = str.maketrans("Не", "He", " ")
_OLD_CLASSES = ("1", "2", "2a", "3")
_LONGEST_NUMBER = 9
_FINE_SERIES = ("1", "2", "3", "4", "5")


class Query(NamedTuple):
    diameter_mm: Decimal
    factors: tuple[Decimal, ...]  # each a pitch or a length
    series: str | None  # the digit of an old fine thread
    classes: str | None  # as in 6H/6g
    old: tuple[str, ...]
    after_dash: bool  # the old class has no word, as in M16-2
    systems: tuple[str, ...]  # that the old class may belong to
    feature: str | None
    left: bool
    engagement: str | None
    unread: str | None
    is_multi_start: bool
    named_pitch_mm: Decimal | None
    may_be_left: bool
    degree: str | None  # the letter of an old fine thread
    is_called_fine: bool = False

    @property
    def is_old(self) -> bool:
        return bool(self.old or self.degree or self.series)


def _old_class(line: TokenLine, number: range) -> str:
    written = line.text(number.start)
    return (line.tokens[number.start].value or ROMAN.get(written, written)) + "a" * (len(number) > 1)


def _systems(parts: Parts, line: TokenLine, setting: Setting) -> tuple[str, ...]:
    if setting.options.system in ("ost", "gb159"):
        return (str(setting.options.system),)
    script = line.tokens[parts.diameter - 1 if parts.old_word is None else parts.old_word].script
    if script == "latin" and parts.old_word is None:
        script = setting.fact(language_of) or "chinese"
    elif script == "latin":
        script = line.tokens[parts.diameter - 1].script
    return {"cyrillic": ("ost",), "chinese": ("gb159",)}.get(script, ("ost", "gb159"))


def _is_usual_size(series: str, diameter_mm: Decimal) -> bool:
    """Machine tools are named alike, but with other numbers: 1М63, 1М65, 2М112, 3М151."""
    is_round = diameter_mm in (68, 72, 76) or (diameter_mm >= 80 and not diameter_mm % 5)
    return bool(fine_pitch(series, diameter_mm) and (is_round or coarse_pitch(diameter_mm)))


def query_of(phrase: Designation, line: TokenLine, setting: Setting) -> Query | None:
    """None if the values show that it is no thread."""
    parts = phrase.parts
    numbers = [line.text(at).replace(",", ".") for at in (parts.diameter, *parts.factors)]
    pitch = line.text(parts.pitch.start, parts.pitch.stop).replace(",", ".") if parts.pitch else ""
    if max(map(len, [*numbers, pitch])) > _LONGEST_NUMBER:
        return None
    diameter_mm, *factors = map(Decimal, numbers)
    old = tuple(_old_class(line, number) for number in parts.old)
    # Before an ISO class, the digit is the part's design variant.
    digit = None if parts.series is None or parts.classes else line.text(parts.series)
    series = digit if digit in _FINE_SERIES else None
    if not (parts.classes or factors or pitch or parts.is_named):
        is_machine = parts.series is not None and not (
            series and (parts.old_word or _is_usual_size(series, diameter_mm))
        )
        is_odd_size = coarse_pitch(diameter_mm) is None and not series  # М200
        if is_machine or (is_odd_size and (setting.place.in_document or parts.old_word is None)):
            return None
    is_old_class = set(old).issubset(_OLD_CLASSES)
    if not is_old_class and (setting.place.in_document or (parts.old_word is None and not parts.is_named)):
        return None  # a strength class, or a model's number
    classes = parts.classes and line.text(parts.classes.start, parts.classes.stop).translate(_LATIN).removesuffix("LH")
    return Query(
        diameter_mm,
        tuple(factors),
        series,
        classes or None,
        old,
        bool(old) and parts.old_word is None,
        _systems(parts, line, setting) if old else (),
        parts.feature,
        parts.left,
        None if parts.engagement is None else line.text(parts.engagement),
        line.text(parts.unread.start, parts.unread.stop) if parts.unread else None,
        parts.is_multi_start,
        Decimal(pitch) if pitch else None,
        parts.may_be_left and not parts.left,
        None if parts.degree is None else line.text(parts.degree),
        parts.is_called_fine,
    )
