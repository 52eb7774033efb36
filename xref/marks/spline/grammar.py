"""The shape of a straight-sided spline, in the Soviet and the Chinese order."""

from dataclasses import dataclass

from ...reading.sizes import is_times
from ...reading.tokens import Gap, Tokens
from ..protocol import Phrase

CENTRING = frozenset({"d", "D", "b", "Д"})
_DOTS = frozenset("·•∙⋅")
_WEAK_DOTS = frozenset(".,-×")  # only before a U or an S field

Field = tuple[range, ...]  # no class, one, or the hub's and the shaft's


@dataclass(frozen=True, slots=True)
class SplinePhrase(Phrase):
    centring: int | None
    has_dash: bool
    teeth: int
    sizes: tuple[int, ...]  # two diameters, and perhaps the width
    fields: tuple[Field, ...]  # after each size
    flanks: Field  # the old field of the width, which ends the mark
    standard: int | None

    @property
    def is_old_chinese(self) -> bool:
        return self.centring is not None and self.centring > self.teeth


def _is_flank_class(tokens: Tokens, at: int) -> bool:
    token = tokens[at]
    return token.letters in ("U", "S") and token.gap <= Gap.SPACE and tokens[at + 1].number == "9"


def _class_end(tokens: Tokens, at: int) -> int | None:
    """class = letters [grade ["а"]] | "U" digit | "S" digit [letter]"""
    token, grade, last = tokens[at : at + 3]
    if _is_flank_class(tokens, at):
        return at + 2 + (bool(last.letters) and last.glued)
    if "class" not in token.meanings or token.gap > Gap.SPACE:
        return None
    if grade.is_whole and grade.glued:
        return at + 2 + (last.glued and last.letters in ("а", "a"))
    is_word = token.gap and tokens[at - 1].symbol != "/" and (not token.capital or grade.is_word)
    return None if is_word and "preposition" in token.meanings else at + 1


def _field(tokens: Tokens, at: int) -> Field:
    """field = class ["/" class]"""
    end = _class_end(tokens, at)
    if end is None:
        return ()
    shaft_end = _class_end(tokens, end + 1) if tokens[end].symbol == "/" else None
    return (range(at, end), range(end + 1, shaft_end)) if shaft_end else (range(at, end),)


def _flanks(tokens: Tokens, at: int) -> Field:
    """flanks = "·" field | a field of U and S classes"""
    if tokens[at].symbol in _DOTS:
        return _field(tokens, at + 1)
    at += tokens[at].symbol in _WEAK_DOTS
    return _field(tokens, at) if _is_flank_class(tokens, at) else ()


def _sizes(tokens: Tokens, at: int) -> tuple[list[int], list[Field], int]:
    """sizes = number [field] "×" number [field] ["×" number [field]]"""
    sizes: list[int] = []
    fields: list[Field] = []
    in_capitals = tokens[at - 1].capital

    def is_sign(index: int) -> bool:  # among small signs, a capital Х is a class
        return is_times(tokens, index) and (in_capitals or not tokens[index].capital) and bool(tokens[index + 1].number)

    while True:
        field = () if is_sign(at + 1) or _is_flank_class(tokens, at + 1) else _field(tokens, at + 1)
        sizes.append(at)
        fields.append(field)
        end = field[-1].stop if field else at + 1
        if len(sizes) == 3 or not is_sign(end):
            return sizes, fields, end
        at = end + 1


def spline(tokens: Tokens, at: int) -> SplinePhrase | None:
    """spline = ([centring ["-"]] teeth "×" | teeth centring ("-" | "×") | teeth "-") sizes [flanks] [standard]"""
    centring = at if tokens[at].letters in CENTRING else None
    has_dash = centring is not None and tokens[at + 1].symbol == "-"
    teeth = at + (centring is not None) + has_dash
    sign = teeth + 1
    if centring is None and tokens[sign].letters in CENTRING:
        centring, sign = sign, sign + 1
    is_joined = is_times(tokens, sign) or (teeth == at and tokens[sign].symbol == "-")
    if tokens[teeth].number not in ("9", "99") or not is_joined or not tokens[sign + 1].number:
        return None
    sizes, fields, end = _sizes(tokens, sign + 1)
    if flanks := _flanks(tokens, end):
        end = flanks[-1].stop
    after = tokens[end]
    goes_on = after.glued and (after.number or after.letters or after.symbol in ("/", "×"))
    if len(sizes) < 2 or goes_on or (centring == teeth + 1 and len(sizes) < 3):
        return None
    standard = end + ("by" in after.meanings)
    if "spline.standard" not in tokens[standard].meanings:
        return SplinePhrase(at, end, centring, has_dash, teeth, tuple(sizes), tuple(fields), flanks, None)
    return SplinePhrase(at, standard + 1, centring, has_dash, teeth, tuple(sizes), tuple(fields), flanks, standard)
