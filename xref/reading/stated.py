"""The rules for limits that a drawing writes out, as in `Х3(-0,025/-0,085)`."""

from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from ..units import Microns, excess_um, microns
from .sizes import is_times, unit
from .tokens import Gap, TokenLine, Tokens

_SIGNS = ("+", "-", "±")
_SEPARATORS = ("/", ";", ",", "÷", "~", "…", "\\")
_MICRONS_IN_UNIT = {"mm": 1000, "hundredth": 10, "um": 1}
_BRACKETS = {"(": ")", "[": "]"}


class Limit(NamedTuple):
    sign: str
    at: int  # its number
    end: int
    unit: str | None


@dataclass(frozen=True, slots=True)
class Limits:
    end: int
    limits: tuple[Limit, ...]


class Deviations(NamedTuple):
    upper_um: Microns
    lower_um: Microns


class Stated(NamedTuple):
    values: tuple[Decimal, ...]  # one or two
    scales: tuple[int, ...]  # µm in one unit of the numbers
    unsigned: bool  # so the numbers are limit sizes
    sign_lost: bool  # -0,025/0,085

    def meanings(self, size_mm: Decimal) -> list[Deviations]:
        """What the numbers can mean. A limit that is left out is given as zero."""
        upper, lower = max(self.values), min(self.values)
        if self.unsigned and lower:
            reach = min(size_mm * Decimal("0.7"), 1 + size_mm / 10)
            near = upper != lower and upper - size_mm <= reach and size_mm - lower <= reach
            return [Deviations(excess_um(upper, size_mm), excess_um(lower, size_mm))] if near else []
        if len(self.values) == 1:
            upper, lower = max(upper, Decimal(0)), min(lower, Decimal(0))
        pairs = [(upper, lower), *([(max(-upper, lower), min(-upper, lower))] if self.sign_lost else [])]
        return [
            Deviations(microns(high * scale), microns(low * scale))
            for high, low in pairs
            for scale in self.scales
            if high != low
        ]


def _label_words(labelled: bool) -> set[str]:
    return {"limit", "size"} if labelled else {"limit"}  # предельные размеры


def _limit(tokens: Tokens, at: int) -> Limit | None:
    """limit = [label] ["+" | "-" | "±"] number [unit], where a label is es=, max or the like"""
    start = at
    while at < start + 4 and tokens[at].gap <= Gap.LINE and tokens[at].meanings & _label_words(at > start):
        at += 1 + (tokens[at + 1].symbol in ("=", ".", ":"))
    sign = tokens[at].symbol if tokens[at].symbol in _SIGNS else ""
    number = at + bool(sign)
    if not tokens[number].number or tokens[at].gap > Gap.LINE or (sign and tokens[number].gap >= Gap.LINE):
        return None
    named, end = unit(tokens, number + 1)
    following = tokens[end]
    if following.symbol in ("°", "%", "×") or ("count" in following.meanings and tokens[number].number[0] != "0"):
        return None
    is_length = following.meanings & {"m", "cm"} and tokens[at].gap and not following.capital
    if is_length or "measure" in following.meanings:  # С4 - 0,17 кг
        return None
    ends_in_label = "limit" in following.meanings and tokens[end + 1].symbol in (")", "/", ";", ",")
    return Limit(sign, number, end + ends_in_label, named)


def _second_limit(tokens: Tokens, first: Limit) -> Limit | None:
    joint = tokens[first.end]
    is_and = "list" in joint.meanings and (not first.sign or "limit" in tokens[first.end + 1].meanings)
    at = first.end + (joint.symbol in _SEPARATORS or is_and)
    second = None if first.sign == "±" else _limit(tokens, at)
    if second is None or second.sign == "±":
        return None
    # In 24,915-24,975 the dash is no minus.
    is_range = not first.sign and tokens[first.at].number[0] != "0" and second.sign == "-"
    return second._replace(sign="") if is_range else second


def _bracketed(tokens: Tokens, at: int) -> Limits | None:
    first = _limit(tokens, at + 1) if tokens[at].symbol in _BRACKETS else None
    if first is None:
        return None
    second = _second_limit(tokens, first)
    end = (second or first).end
    if tokens[end].symbol != _BRACKETS[tokens[at].symbol] or not (second or first.sign):
        return None
    return Limits(end + 1, (first, second) if second else (first,))


def _unbracketed(tokens: Tokens, at: int, eager: bool) -> Limits | None:
    first = _limit(tokens, at)
    if first is None:
        return None
    shape = tokens[first.at].number
    if second := _second_limit(tokens, first):
        other = tokens[second.at].number
        follower = tokens[second.end]
        starts_callout = follower.glued and "class" in follower.meanings and other[0] != "0"
        deviations = (first.sign or shape == "0") and (second.sign or other == "0") and (first.sign or second.sign)
        lost_sign = first.sign and shape == other == "0.9"
        limit_sizes = not (first.sign or second.sign) and "." in shape + other and "0" not in (shape, other)
        # -01-02 is the tail of a drawing's number.
        is_code = not eager and first.sign == second.sign == "-" and shape.isdigit() and tokens[first.end].glued
        if (deviations or lost_sign or limit_sizes) and not (starts_callout or is_code):
            return Limits(second.end, (first, second))
    # Without brackets, a minus and a whole number may be a grade or a length, as in А-3.
    if first.sign in ("+", "±") or (first.sign and (eager or "." in shape or first.unit in ("um", "hundredth"))):
        return Limits(first.end, (first,))
    return None


def limits(tokens: Tokens, at: int, eager: bool = False) -> Limits | None:
    """limits = "(" limit [limit] ")" ["(" limit ")"] | limit [limit]. `eager` is for a text known to hold them."""
    found = _bracketed(tokens, at)
    if found is None:
        return _unbracketed(tokens, at, eager)
    more = _bracketed(tokens, found.end) if len(found.limits) == 1 else None
    if more and len(more.limits) == 1:
        found = Limits(more.end, found.limits + more.limits)
    named, end = unit(tokens, found.end)
    if named in _MICRONS_IN_UNIT:
        return Limits(end, tuple(limit._replace(unit=limit.unit or named) for limit in found.limits))
    return found


def two_limits(tokens: Tokens, at: int) -> tuple[Limits, Limits] | None:
    """two limits = limits ["/" | ";" | ","] limits, in brackets of their own, in one pair or in none"""
    is_open = tokens[at].symbol == "(" and not _bracketed(tokens, at)
    first = _bracketed(tokens, at) or _unbracketed(tokens, at + is_open, eager=False)
    if first is None:
        return None
    at = first.end + (tokens[first.end].symbol in ("/", ";", ","))
    second = _bracketed(tokens, at) or _unbracketed(tokens, at, eager=False)
    if second is None or (is_open and tokens[second.end].symbol != ")"):
        return None
    hole, *others = first.limits
    if others and tokens[hole.end].symbol == "/" and at == others[0].end and len(second.limits) == 1:
        # In +0,027/-0,025 -0,050, the only bar parts the hole from the shaft.
        first, second = (
            Limits(first.limits[0].end, first.limits[:1]),
            Limits(second.end, first.limits[1:] + second.limits),
        )
    return first, Limits(second.end + is_open, second.limits)


def looks_like_limits(tokens: Tokens, start: int, end: int) -> bool:
    """Whether these tokens have a signed, bracketed or labelled fraction, before any other size or length."""
    for at in range(start, end):
        token, before = tokens[at], tokens[at - 1]
        if token.symbol in ("∇", "Ø", "=") and "limit" not in before.meanings:
            return False
        if is_times(tokens, at) or token.meanings & {"diameter", "length", "quantity"}:
            return False
        is_bare = at == start and token.number == "0.9" and not is_times(tokens, at + 1)
        is_bounded = before.meanings & {"limit", "bound"} or (before.is_word and "bound" in tokens[at - 2].meanings)
        if "." in token.number and (before.symbol in (*_SIGNS, *_BRACKETS) or is_bounded or is_bare):
            has_own_size = tokens[at - 2].is_whole and at - 2 >= start and before.symbol in _SIGNS
            return not has_own_size
    return False


def stated_in(found: Limits, line: TokenLine) -> Stated | None:
    """None where the numbers are in a unit that limits are never given in."""
    units = {limit.unit for limit in found.limits} - {None}
    if len(units) > 1 or units - _MICRONS_IN_UNIT.keys():
        return None
    magnitudes = [Decimal(line.text(limit.at)[:20].replace(",", ".")) for limit in found.limits]
    signs = [limit.sign for limit in found.limits]
    values = [-value if sign == "-" else value for sign, value in zip(signs, magnitudes, strict=True)]
    if signs == ["±"]:
        values.append(-values[0])
    has_fraction = any("." in line.tokens[limit.at].number for limit in found.limits)
    scales = tuple(_MICRONS_IN_UNIT[str(named)] for named in units) or ((1000,) if has_fraction else (1, 1000))
    return Stated(tuple(values), scales, not any(signs), sorted(signs) == ["", "-"] and all(values))
