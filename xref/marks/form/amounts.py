"""How much of a fault is allowed: a figure or a degree, and the length that it is given for."""

from typing import NamedTuple

from ...reading.tokens import Gap, Token, Tokens
from ...reading.vocabulary import UNITS

_VALUE_UNITS = frozenset({"mm", "um", "hundredth"})
_LENGTH_UNITS = frozenset({"mm", "cm", "m"})
_WORDS_AFTER_VALUE = frozenset({"form.along", "form.datum", "form.when", "inside", "by", "list", "for"})
_NOT_AFTER_VALUE = frozenset("%°'′\"″×…~÷±+")


class Figure(NamedTuple):
    number: int | None  # its token; None for the 1 of “мм/м”
    unit: str
    end: int


class Limit(NamedTuple):
    figure: Figure
    is_bounded: bool  # it has words such as “не более”
    is_diameter: bool


class Degree(NamedTuple):
    number: int  # its token
    has_standard: bool
    end: int


def _unit(token: Token) -> str:
    return min(token.meanings & UNITS, default="") if token.gap < Gap.LINE else ""


def _figure(tokens: Tokens, at: int) -> Figure:
    unit = _unit(tokens[at + 1])
    return Figure(at, unit, at + 1 + bool(unit))


def _skip(tokens: Tokens, at: int) -> int:
    for index in range(at, at + 3):
        if "form.filler" not in tokens[index].meanings and tokens[index].symbol not in (":", "-", "="):
            return index
    return at + 3


def _bound(tokens: Tokens, at: int) -> int:
    """bound = "не" ["должно"] "более" | "менее" | "в пределах" | "до" | "≤" | "允差". Gives its end."""
    token = tokens[at]
    if "form.not" in token.meanings:
        word = _skip(tokens, at + 1)
        return word + 1 if "form.over" in tokens[word].meanings else at
    if "inside" in token.meanings and "form.within" in tokens[at + 1].meanings:
        return at + 2
    is_bound = token.symbol in ("≤", "<", "⩽", "≯", "≦") or token.meanings & {"form.within", "form.under"}
    return at + 1 if is_bound else at


def limit_at(tokens: Tokens, at: int) -> Limit | None:
    """limit = {bound} ["Ø"] number [unit]"""
    first = _skip(tokens, at)
    number = _skip(tokens, _bound(tokens, _skip(tokens, _bound(tokens, first))))
    is_bounded = _bound(tokens, first) > first
    is_diameter = tokens[number].symbol == "Ø"
    number += is_diameter
    shape = tokens[number].number
    if not shape or not (is_bounded or shape == "0.9"):
        return None
    figure = _figure(tokens, number)
    after, beyond = tokens[figure.end], tokens[figure.end + 1]
    is_range = after.symbol == "-" and beyond.number and after.gap < Gap.LINE
    is_ratio = tokens[number].is_whole and not figure.unit and after.symbol in (":", "/")
    if after.symbol in _NOT_AFTER_VALUE or is_range or is_ratio or (after.glued and (after.letters or after.number)):
        return None
    if figure.unit:
        return Limit(figure, is_bounded, is_diameter) if figure.unit in _VALUE_UNITS else None
    is_word = after.script in ("cyrillic", "latin") and after.gap < Gap.LINE
    counts_it = is_word and after.meanings.isdisjoint(_WORDS_AFTER_VALUE)  # 0,5 допуска
    return None if counts_it else Limit(figure, is_bounded, is_diameter)


def degree_at(tokens: Tokens, at: int) -> Degree | None:
    """degree = ["по"] numeral "степени" ["точности"] [["по"] "ГОСТ 10356-63"]"""
    at += "by" in tokens[at].meanings
    if "form.degree" not in tokens[at + 1].meanings or not (tokens[at].capital or tokens[at].is_whole):
        return None
    end = at + 2 + ("accuracy" in tokens[at + 2].meanings)
    standard = end + ("by" in tokens[end].meanings)
    if "form.standard" in tokens[standard].meanings:
        return Degree(at, True, standard + 1)
    return None if "numbered" in tokens[standard].meanings else Degree(at, False, end)


def length_at(tokens: Tokens, at: int) -> Figure | None:
    """length = ("/" | ":" | "на" ["длине"]) (number [unit] | "м") ["длины"]"""
    is_stroke = tokens[at].symbol in ("/", ":") and bool(tokens[at - 1].number or _unit(tokens[at - 1]))
    if not is_stroke and "form.along" not in tokens[at].meanings:
        return None
    is_named = "form.length" in tokens[at + 1].meanings
    number = at + 1 + is_named
    if _unit(tokens[number]) == "m":
        figure = Figure(None, "m", number + 1)
    elif tokens[number].number[:1] == "9":
        figure = _figure(tokens, number)
    else:
        return None
    after = tokens[figure.end]
    if after.symbol == "×" or (after.glued and after.letters) or figure.unit not in {"", *_LENGTH_UNITS}:
        return None
    if "form.length" in after.meanings:
        return figure._replace(end=figure.end + 1)
    is_place = "of" in after.meanings or ("limit" in after.meanings and not tokens[figure.end + 1].number)
    is_length = is_stroke or is_named or figure.unit or not after.script
    return figure if is_length and not is_place else None  # not “на 10 мм от торца”
