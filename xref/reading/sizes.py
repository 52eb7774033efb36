"""The rules for a nominal size: its sign, its number and its unit."""

import re
from dataclasses import dataclass, replace
from decimal import Decimal
from enum import IntEnum

from ..errors import CalloutError
from ..messages import Message
from ..units import plain
from .tokens import EDGE, Gap, TokenLine, Tokens
from .vocabulary import UNITS

MM_IN_UNIT = {"cm": Decimal(10), "m": Decimal(1000), "inch": Decimal("25.4")}  # the units that a size is converted from
STRAY_UNIT = "stray"  # one that stands apart from the number, and so is not converted
TIMES_LETTERS = frozenset("xхXХ")
QUOTES = frozenset("\"'«»“”„‘’`")
_INCH_MARKS = frozenset('"″”“')
_THOUSANDS = re.compile(r"[1-9],\d\d0|10,000")


class Sign(IntEnum):
    NONE = 0
    WEAK = 1  # R20, L=120, or a Ø that a scan made into O or 0
    DIAMETER = 2


@dataclass(frozen=True, slots=True)
class Size:
    start: int
    end: int
    sign: Sign
    numbers: tuple[range, ...]  # several where the class may belong to any of them, as in 20×40 А3
    unit: str | None = None
    negative: bool = False
    prefix: str = "Ø"  # as it is shown; empty where the text has no sign
    is_plural: bool = False  # ØØ opens a list of diameters


def is_diameter_sign(tokens: Tokens, at: int) -> bool:
    return tokens[at].symbol == "Ø" or "diameter" in tokens[at].meanings


def is_times(tokens: Tokens, at: int) -> bool:
    """×, or the letter that stands for it before a number or a diameter."""
    if tokens[at].symbol == "×":
        return True
    token, following = tokens[at], tokens[at + 1]
    if token.letters not in TIMES_LETTERS or following.gap >= Gap.LINE:
        return False
    if token.capital and (tokens[at - 1].symbol == "/" or (token.glued and following.gap)):  # А/Х Ø20, Ø50Х Ø20
        return bool(following.number) and tokens[at - 1].symbol != "/"
    return bool(following.number or is_diameter_sign(tokens, at + 1))


def _sign(tokens: Tokens, at: int) -> tuple[Sign, int]:
    """The kind of sign that stands here, and where its number starts."""
    token, following = tokens[at], tokens[at + 1]
    if is_diameter_sign(tokens, at):
        end = at + 1
        end += tokens[end].symbol in (".", "Ø") or (tokens[end].script == "chinese" and "link" in tokens[end].meanings)
        return Sign.DIAMETER, end + (tokens[end].symbol in ("=", ":"))
    if token.symbol == "□":
        return Sign.DIAMETER, at + 1
    if token.number == "0" and following.number and following.gap == Gap.SPACE and not tokens[at - 1].number:
        return Sign.WEAK, at + 1
    if not token.letters or (token.glued and tokens[at - 1].number):
        return Sign.NONE, at
    if following.symbol == "=" and token.letters in "DdДдSLlRBbHhВН":
        end = at + 2 + (tokens[at + 2].symbol == "Ø")
        return (Sign.DIAMETER if token.letters in "DdДд" else Sign.WEAK), end
    if token.letters == "S" and following.symbol == "Ø" and following.glued:
        return Sign.DIAMETER, at + 2
    # A bare D or d is a diameter only before a number that is no grade.
    bare_diameter = token.letters in "DdДд" and following.number != "9"
    if bare_diameter or token.letters in ("R", "SR") or (token.letters in "OoОоSL" and following.glued):
        return Sign.WEAK, at + 1
    return Sign.NONE, at


def unit(tokens: Tokens, at: int) -> tuple[str | None, int]:
    """The unit after a number, and where it ends."""
    token, following = tokens[at], tokens[at + 1]
    if token.symbol in _INCH_MARKS and (token.glued or following.gap):
        return "inch", at + 1
    if token.symbol in ("'", "′") and following.symbol == token.symbol:
        return "inch", at + 2
    named = next(iter(token.meanings & UNITS), None)
    if named is None or token.gap >= Gap.LINE:
        return None, at
    # m and СМ are classes too, and `in` is a word: they are units only before a class.
    if (token.letters or "preposition" in token.meanings) and (
        token.letters in ("M", "М") or "class" not in tokens[at + 1 + (following.symbol == ".")].meanings
    ):
        return None, at
    return named, at + 1 + (following.symbol == "." and following.glued and tokens[at + 2] is not EDGE)


def _has_thousands(tokens: Tokens, at: int) -> bool:
    """1 200, with a space."""
    group = tokens[at + 1]
    three_digits = len(group.number.partition(".")[0]) == 3
    return tokens[at].number in ("9", "99") and three_digits and group.gap in (Gap.SPACE, Gap.RAISED)


def size(tokens: Tokens, at: int) -> Size | None:
    """size = [sign] number [unit]"""
    sign, first = _sign(tokens, at)
    negative = tokens[first].symbol == "-" and (sign is Sign.DIAMETER or (at == 0 and tokens[first + 1].glued))
    first += negative
    if not tokens[first].number or (first > at and tokens[first].gap > Gap.LINE):
        return None
    numbers: tuple[range, ...] = (range(first, first + 1),)
    if _has_thousands(tokens, first):  # without a sign, the first number may be a count or an item's
        whole = range(first, first + 2)
        numbers = (whole,) if sign else (range(first + 1, first + 2), whole)
    named, end = unit(tokens, numbers[-1].stop)
    is_plural = tokens[at].symbol == tokens[at + 1].symbol == "Ø"
    return Size(at, end, sign, numbers, named, negative, _prefix(tokens, at, first), is_plural)


def _prefix(tokens: Tokens, at: int, number: int) -> str:
    """A radius, a square or a length is never shown as a diameter."""
    token = tokens[at]
    if token.number not in ("", "0") or token.symbol == "-":
        return ""
    if token.symbol == "□" or token.letters in ("R", "SR"):
        return token.symbol or token.letters
    if not token.letters or token.letters in "DdДдOoОоФф" or is_diameter_sign(tokens, at):
        return "Ø"
    return f"{token.letters}Ø" if tokens[number - 1].symbol == "Ø" else f"{token.letters}="


def size_group(tokens: Tokens, first: Size) -> Size | None:
    """group = size {("×" | "-" | "/" | "…") number} [unit], as in 20×40 or Ø20-25"""
    group = first
    while len(group.numbers) < 4:
        joint, number = tokens[group.end], tokens[group.end + 1]
        # A capital Х with one digit is a class sooner than a times sign.
        times = is_times(tokens, group.end) and not (joint.capital and number.number == "9")
        if not number.number or not (times or joint.symbol in ("-", "/", "…", "÷", "~")):
            break
        if not times and number.number in ("0", "0.9"):  # a deviation
            break
        named, end = unit(tokens, group.end + 2)
        numbers = (*group.numbers, range(group.end + 1, group.end + 2))
        group = replace(group, end=end, numbers=numbers, unit=named or group.unit)
    return None if group is first else group


def stands_free(tokens: Tokens, at: int, previous_end: int) -> bool:
    """Whether a number starts something, and is not the tail of a code such as 1К62-02-117."""
    before, earlier = tokens[at - 1], tokens[at - 2]
    if before.symbol in ("№", "§", "#", "@") or ("grade" in before.meanings and not earlier.number):
        return False
    if tokens[at].glued and is_diameter_sign(tokens, at - 1):  # the sign had its turn
        return False
    if tokens[at].gap or before is EDGE or before.is_word or at == previous_end + 1 > 1:
        return True
    if before.symbol in (".", ",", "-", ":"):
        return bool(before.gap) or not (earlier.number or earlier.letters)
    return before.symbol in ("(", "[", ";", "、", "。", "…", "|") or before.symbol in QUOTES


def sizes_mm(found: Size, line: TokenLine) -> tuple[Decimal, ...]:
    """Every size that the numbers may mean: 1,250 has two."""
    if len(found.numbers) == len(found.numbers[0]) == 1 and not (found.negative or found.unit):  # the usual case
        digits = line.text(found.end - 1)
        if len(digits) < 8 and "," not in digits and (value := Decimal(digits)):
            return (value,)
    values: list[Decimal] = []
    for number in found.numbers:
        digits = line.text(number.start) if len(number) == 1 else "".join(line.text(number.start, number.stop).split())
        value = Decimal(digits.replace(",", "."))
        if found.negative or not value:
            raise CalloutError(Message("bad_size", "The size must be greater than zero."))
        if len(digits) > 8 and len(plain(value).partition(".")[2]) > 6:
            raise CalloutError(Message("bad_size", "The size has more than six decimals. Round it."))
        values.append(value)
        if "," in digits and _THOUSANDS.fullmatch(digits):
            values.append(Decimal(digits.replace(",", "")))
    if found.unit in (None, "mm"):
        return tuple(values) if len(values) == 1 else tuple(dict.fromkeys(values))
    if len(values) > 1 or found.unit not in MM_IN_UNIT:
        raise not_in_mm(line.typed(0, len(line)) if found.unit == STRAY_UNIT else line.typed(found.start, found.end))
    return (Decimal(plain(values[0] * MM_IN_UNIT[str(found.unit)])),)


def not_in_mm(text: str) -> CalloutError:
    return CalloutError(
        Message("bad_unit", "“{text}” has a unit that we do not convert. Write it in mm.", text=text[:60])
    )
