"""seat = size [limits] links (old mark | ring "/" shaft class | hole class "/" ring) [limits] | old mark [size]"""

from dataclasses import dataclass, replace
from typing import NamedTuple

from ...reading.named import Named
from ...reading.sizes import Sign, Size, size, size_group, stands_free
from ...reading.stated import Limits, limits
from ...reading.tokens import Gap, Token, Tokens
from ..protocol import Phrase

_OLD_LETTERS = "ГТНПСДХЛ"
_LOOK_ALIKES = dict(zip("THCXΓΤΗΠΔΧΛ", "ТНСХГТНПДХЛ", strict=True))
_TRANSLITERATED = dict(zip("GTNPSDXL", _OLD_LETTERS, strict=True))
_INDEXES = "пПnπΠₙp"
_TO_LATIN = str.maketrans("ЕНКМРВОекмрнп", "EHKMPBOekmphn")
_SEAT_LETTERS = frozenset({"e", "f", "g", "h", "js", "j", "k", "m", "n", "p", "r"})
_LINKS = frozenset({"link", "fit", "system_name", "hole", "shaft"})


class Classes(NamedTuple):
    """What follows the size."""

    end: int
    letters: str  # of the seat's class: Cyrillic for an old mark, else ISO's
    grade: int | None  # its token
    feature: str | None = None  # only a fit with a ring says it
    ring: range | None = None
    is_distinct: bool = True  # as opposed to Hn, СП or сп, which are other things too


@dataclass(frozen=True, slots=True)
class SeatPhrase(Phrase):
    size: Size | None
    classes: Classes
    limits: Limits | None
    named: Named = Named()  # noqa: RUF009 - immutable
    with_words: range = range(0)
    unread_limits: bool = False


def _old_letter(letter: str, index: str) -> str | None:
    if index == "p":
        return _TRANSLITERATED.get(letter)
    letter = _LOOK_ALIKES.get(letter, letter.upper())
    return letter if letter in _OLD_LETTERS else None


def _old_mark(tokens: Tokens, at: int) -> Classes | None:
    """old mark = letter [digit] index, where the index п stands for подшипник"""
    letters, grade, last = tokens[at].letters, None, at
    if len(letters) == 1:
        if tokens[at + 1].number == "9" and tokens[at + 1].gap <= Gap.RAISED:
            grade = at + 1
        last = at + 1 + (grade is not None)
        index = tokens[last]
        is_item = tokens[last + 1].number or (tokens[last + 1].symbol == "." and tokens[last + 2].gap < Gap.LINE)
        if index.gap > Gap.RAISED or (index.gap and (index.letters != "п" or is_item or not tokens[at].capital)):
            return None  # Ø35 Н п. 3
        letters += index.letters
    if len(letters) != 2 or letters[1] not in _INDEXES or not (letter := _old_letter(*letters)):
        return None
    is_distinct = letters[0].isupper() and letters[1] == "п"
    after = tokens[last + 1]
    if after.glued and (after.number or after.symbol == "=" or (after.symbol == "/" and tokens[last + 2].letters)):
        return None
    if not is_distinct and after.gap == Gap.SPACE and after.number.startswith("99"):  # СП 52-101
        return None
    return Classes(last + 1, letter, grade, is_distinct=is_distinct)


def latin(letters: str) -> str:
    return letters.translate(_TO_LATIN)


def _ring_end(tokens: Tokens, at: int, classless: str) -> int | None:
    """ring = ("L" | "l") digit | "KB" | "hB". A scan or a typist may put O for the zero."""
    letters = latin(tokens[at].letters).upper()
    if letters in (classless, "LO"):
        return at + 1
    if letters == "I" and tokens[at + 1].glued and tokens[at + 1].number == "0":  # l0 in a sans-serif font
        return at + 2
    has_class = tokens[at + 1].glued and tokens[at + 1].number in ("0", "9")
    return at + 2 if letters == "L" and has_class else None


def _is_seat_class(tokens: Tokens, at: int) -> bool:
    grade = tokens[at + 1]
    return latin(tokens[at].letters).lower() in _SEAT_LETTERS and grade.glued and grade.number in ("9", "99")


def _is_bar(token: Token) -> bool:
    return token.symbol in ("/", "-") and token.gap < Gap.LINE


def _ring_fit(tokens: Tokens, at: int) -> Classes | None:
    bar = _ring_end(tokens, at, "KB")
    if bar and _is_bar(tokens[bar]) and _is_seat_class(tokens, bar + 1):
        return Classes(bar + 3, latin(tokens[bar + 1].letters).lower(), bar + 2, "shaft", range(at, bar))
    if _is_bar(tokens[at + 2]) and _is_seat_class(tokens, at) and (end := _ring_end(tokens, at + 3, "HB")):
        is_length = tokens[at + 2].symbol == "-" and tokens[at + 3].letters == "L" and tokens[at + 4].number != "0"
        if tokens[at].capital and not is_length:
            return Classes(end, latin(tokens[at].letters).upper(), at + 1, "hole", range(at + 3, end))
    return None


def _after_links(tokens: Tokens, start: int) -> Classes | None:
    """links = {"по" | "посадке" | "(" | …}"""
    for at in range(start, start + 4):
        token = tokens[at]
        if token.gap >= Gap.LINE:
            break
        if token.letters and (classes := _old_mark(tokens, at) or _ring_fit(tokens, at)):
            return classes
        if not (token.meanings & _LINKS or token.symbol in ("(", ",", ":", "-")):
            break
    return None


def _size_first(tokens: Tokens, at: int, previous_end: int) -> SeatPhrase | None:
    found = size(tokens, at)
    if found is None or found.prefix not in ("Ø", ""):
        return None
    found = size_group(tokens, found) or found
    stated = limits(tokens, found.end)
    classes = _after_links(tokens, stated.end if stated else found.end)
    if classes is None or not (found.sign is Sign.DIAMETER or stands_free(tokens, at, previous_end)):
        return None
    if stated is None and (stated := limits(tokens, classes.end)):
        return SeatPhrase(at, stated.end, found, classes, stated)
    return SeatPhrase(at, classes.end, found, classes, stated)


def _mark_first(tokens: Tokens, at: int) -> SeatPhrase | None:
    """посадка Нп Ø35, or a mark with no size"""
    classes = _old_mark(tokens, at) if tokens[at].letters and (tokens[at].gap or at == 0) else None
    if classes is None or not classes.is_distinct:
        return None
    found = size(tokens, classes.end) if tokens[classes.end].gap < Gap.LINE else None
    if found and found.sign is Sign.DIAMETER and not tokens[found.end].letters and not limits(tokens, found.end):
        return SeatPhrase(at, found.end, found, classes, None)
    return SeatPhrase(at, classes.end, None, classes, None)


def seat_shape(tokens: Tokens, at: int, previous_end: int) -> SeatPhrase | None:
    token = tokens[at]
    if not (token.number or token.letters or token.symbol == "Ø" or "diameter" in token.meanings):
        return None
    shape = _size_first(tokens, at, previous_end) or _mark_first(tokens, at)
    if shape is None:
        return None
    symbols = [inner.symbol for inner in tokens[at : shape.end]]
    closes_bracket = tokens[shape.end].symbol == ")" and symbols.count("(") > symbols.count(")")
    return replace(shape, end=shape.end + closes_bracket)
