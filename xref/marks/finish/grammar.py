"""The shapes of a finish mark. docs/marks/finish.md has examples."""

from dataclasses import dataclass, replace

from ...reading.context import is_count
from ...reading.place import Place
from ...reading.sizes import is_times
from ...reading.tokens import Gap, Token, Tokens
from ..protocol import Phrase

MOST_TRIANGLES = 4
_NAME, _RA, _RZ = "finish.name", "finish.ra", "finish.rz"
_STARTERS = frozenset({_NAME, _RA, _RZ, "grade"})
_REST_REACH = 7  # words
_RANGE_SIGNS = ("-", "~", "…", "÷")
_ORDINAL_ENDINGS = ("й", "го", "му", "ой", "ый", "ий", "ого", "ому")


@dataclass(frozen=True, slots=True)
class Shape(Phrase):
    numbers: tuple[range, ...] = ()  # the tokens of one number, or of the two ends of a range
    triangles: int = 0
    subrank: str = ""
    parameter: str = ""  # Ra or Rz
    rest_word: int | None = None  # остальное, 其余
    has_rest_sign: bool = False  # (∇)
    may_be_operator: bool = False  # as ∇2 φ is
    in_microinches: bool = False


def _means(token: Token, meaning: str) -> bool:
    return meaning in token.meanings and token.gap <= Gap.SPACE


def _is_class_number(token: Token) -> bool:
    return token.number in ("9", "99")


def word_before(tokens: Tokens, at: int, meaning: str) -> int | None:
    word = at - 1 - ("by" in tokens[at - 1].meanings)
    word -= tokens[word].symbol in (":", "-")
    word -= "finish.surface" in tokens[word].meanings
    return word if meaning in tokens[word].meanings and tokens[at].gap <= Gap.WIDE else None


def _classes(tokens: Tokens, at: int) -> tuple[tuple[range, ...], str, int]:
    """classes = number (subrank | ["-" number])"""
    first, sign, second, after = range(at, at + 1), *tokens[at + 1 : at + 4]
    if sign.glued and sign.letters in ("а", "б", "в"):
        return (first,), sign.letters, at + 2
    has_own_job = "count" in after.meanings or after.symbol in ("-", "×") or (after.letters and after.glued)
    is_size = "class" in after.meanings and (after.capital or after.script == "latin")
    is_range = sign.symbol in _RANGE_SIGNS and sign.glued and second.glued and _is_class_number(second)
    if is_range and not (has_own_job or is_size):
        return (first, range(at + 2, at + 3)), "", at + 3
    return (first,), "", at + 1


def _past_rest_sign(tokens: Tokens, at: int) -> int:
    """rest sign = "(" "∇" ")" """
    is_sign = [token.symbol for token in tokens[at : at + 3]] in (["(", "∇", ")"], ["(", "√", ")"])
    return at + 3 * (is_sign and tokens[at].gap < Gap.LINE)


def _is_variable(tokens: Tokens, at: int) -> bool:
    token = tokens[at]
    is_letter = len(token.letters) == 1 and token.script == "latin"
    return (is_letter or token.symbol in ("(", "Ø")) and token.gap <= Gap.SPACE and not tokens[at + 1].number


def runs_on(tokens: Tokens, start: int, end: int) -> bool:
    """A level (∇5 м), a temperature (▽6°), or part of a formula (∇2u, [∇2])."""
    after = tokens[end]
    return bool(
        (after.glued and (after.number or after.script in ("latin", "cyrillic") or after.symbol in ("°", "%")))
        or ("m" in after.meanings and not (tokens[end + 1].number and tokens[end + 1].glued))
        or after.symbol == "="
        or (tokens[start - 1].symbol, after.symbol) == ("[", "]")
    )


def counts(tokens: Tokens, at: int) -> bool:
    """The number that stands apart in ∇∇ 4 отв. or ∇∇ 2×45° is no class."""
    is_factor = tokens[at].number and is_times(tokens, at + 1) and tokens[at + 2].number
    return not tokens[at].glued and bool(is_count(tokens, at) or is_factor)


def _rest_word(tokens: Tokens, start: int, end: int) -> int | None:
    """The word for “the rest”, before the mark or after it. Straight before the next mark, it is that one's."""
    before = word_before(tokens, start, "finish.rest")
    for at in range(start - 1, max(start - _REST_REACH, -1), -1) if before is None else ():
        if not tokens[at].script or tokens[at + 1].gap > Gap.WIDE or "list" in tokens[at].meanings:
            break
        if "finish.rest" in tokens[at].meanings and not tokens[at - 1].number:  # else it follows another mark
            return at
    after = end + (tokens[end].symbol in ("-", "("))
    if before is not None or "finish.rest" not in tokens[after].meanings or tokens[after].gap > Gap.WIDE:
        return before
    at = after + 1 + ("finish.surface" in tokens[after + 1].meanings)
    following = tokens[at + (tokens[at].symbol in (":", "-"))]
    goes_on = following.symbol == "∇" or following.script
    return None if goes_on and following.gap <= Gap.WIDE else after


def _triangles(tokens: Tokens, at: int, place: Place) -> Shape | None:
    """triangles = "∇" {"∇"} [classes] [rest sign]"""
    end = at + 1
    while end - at <= MOST_TRIANGLES and tokens[end].symbol == "∇" and tokens[end].glued:
        end += 1
    count, number, after = end - at, tokens[end], tokens[end + 1]
    if count > MOST_TRIANGLES or not number.meanings.isdisjoint((_RA, _RZ)):
        return None
    starts_callout = count > 1 and not number.glued and "class" in after.meanings and tokens[end + 2].number
    numbers: tuple[range, ...] = ()
    subrank = ""
    if _is_class_number(number) and number.gap <= Gap.SPACE and not starts_callout and not counts(tokens, end):
        numbers, subrank, end = _classes(tokens, end)
        end += tokens[end].script == "chinese" and _means(tokens[end], "grade") and not place.in_document
    last = _past_rest_sign(tokens, end)
    is_applied = last == end and _is_variable(tokens, end)
    return Shape(at, last, numbers, count, subrank, has_rest_sign=last > end, may_be_operator=is_applied)


def _past_grade(tokens: Tokens, at: int) -> int | None:
    """grade = ["-й"] "класс" """
    ending = at + (tokens[at].symbol == "-")
    at = ending + 1 if tokens[ending].glued and tokens[ending].letters in _ORDINAL_ENDINGS else at
    return (
        at + 1 + (tokens[at + 1].symbol == "." and _means(tokens[at + 2], _NAME))
        if _means(tokens[at], "grade")
        else None
    )


def _past_name(tokens: Tokens, at: int) -> int:
    return at + 1 + _means(tokens[at + 1], "finish.surface")


def _in_words(tokens: Tokens, at: int) -> Shape | None:
    """in words = classes grade name | name classes grade | (grade name | name grade) classes"""
    if tokens[at].number:
        numbers, subrank, end = _classes(tokens, at)
        name = _past_grade(tokens, end)
        if name is None or not _means(tokens[name], _NAME) or tokens[name + 1].symbol == "∇":
            return None
        end = _past_name(tokens, name)
    else:
        name = at if _NAME in tokens[at].meanings else at + 1 + (tokens[at + 1].symbol == ".")
        if _NAME not in tokens[name].meanings:
            return None
        number = _past_name(tokens, name)
        is_graded = name > at or _means(tokens[number], "grade")
        number += _means(tokens[number], "grade")
        number += tokens[number].symbol in (":", "-") or "link" in tokens[number].meanings
        number += 2 * _means(tokens[number + 1], "finish.worse") * _means(tokens[number], "general.without")
        if not _is_class_number(tokens[number]) or tokens[number].gap > Gap.WIDE:
            return None
        numbers, subrank, end = _classes(tokens, number)
        past_grade = _past_grade(tokens, end)
        if past_grade is None and (not is_graded or runs_on(tokens, at, end) or "um" in tokens[end].meanings):
            return None
        end = past_grade or end
    return Shape(at, end, numbers, subrank=subrank)


def _value(tokens: Tokens, at: int) -> range | None:
    """A number straight after letters is cut at its decimal mark, as a grade is."""
    if not tokens[at].number or tokens[at].gap > Gap.SPACE:
        return None
    mark, fraction = tokens[at + 1 : at + 3]
    is_cut = tokens[at].is_whole and mark.symbol in (".", ",") and mark.glued and fraction.glued and fraction.number
    return range(at, at + (3 if is_cut else 1))


def _past_microinches(tokens: Tokens, at: int) -> int:
    """microinches = "µin" | ("µ" | "micro") ["-"] ("in" | '"')"""
    if _means(tokens[at], "finish.microinch"):
        return at + 1
    inch = at + 1 + (tokens[at + 1].symbol == "-")
    is_inch = tokens[inch].symbol in ('"', "″", "”") or _means(tokens[inch], "finish.inch")
    is_micro = _means(tokens[at], "finish.micro") or (tokens[at].letters == "u" and tokens[at].gap <= Gap.SPACE)
    return inch + 1 if is_micro and is_inch else at


def _roughness(tokens: Tokens, at: int) -> Shape | None:
    """roughness = ("Ra" | "Rz") ["≤" | "="] number ["-" number] ["мкм"] [rest sign]"""
    sign = tokens[at + 1]
    first = _value(tokens, at + 1 + (sign.symbol in ("=", "≤", "⩽", "<", ":") or "limit" in sign.meanings))
    if first is None:
        return None
    joint = tokens[first.stop]
    second = _value(tokens, first.stop + 1) if joint.symbol in _RANGE_SIGNS else None
    if second and (joint.glued != tokens[second.start].glued or tokens[second.stop].meanings & {"count", "class"}):
        second = None
    end = (second or first).stop
    in_microinches = _past_microinches(tokens, end) > end
    end = _past_microinches(tokens, end) if in_microinches else end + _means(tokens[end], "um")
    last = _past_rest_sign(tokens, end)
    return Shape(
        at,
        last,
        (first, second) if second else (first,),
        parameter="Ra" if _RA in tokens[at].meanings else "Rz",
        has_rest_sign=last > end,
        in_microinches=in_microinches,
    )


def _shape(tokens: Tokens, at: int, place: Place) -> Shape | None:
    token = tokens[at]
    if token.symbol == "∇":
        continues_run = tokens[at - 1].symbol == "∇" and token.glued
        return None if continues_run else _triangles(tokens, at, place)
    if token.number:
        is_free = not (token.glued and (tokens[at - 1].symbol in ("∇", "Ø", ".") or tokens[at - 1].letters))
        return _in_words(tokens, at) if is_free and _is_class_number(token) else None
    if _STARTERS.isdisjoint(token.meanings):
        return None
    return _in_words(tokens, at) if token.meanings.isdisjoint((_RA, _RZ)) else _roughness(tokens, at)


def shape_at(tokens: Tokens, at: int, place: Place) -> Shape | None:
    shape = _shape(tokens, at, place)
    return shape and replace(shape, rest_word=_rest_word(tokens, at, shape.end))
