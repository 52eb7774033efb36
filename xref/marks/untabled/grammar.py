"""The shapes of these marks. Each rule takes the whole mark, so that no piece of it is left to be read as a fit."""

from dataclasses import dataclass

from ...reading.sizes import is_times
from ...reading.tokens import Gap, Tokens
from ..protocol import Phrase

_REACH = 40
_JOINERS = frozenset("×-/·•∙⋅")
_FIRST_LETTERS = frozenset({"D", "d", "b", "Д", "Эв", "ЭВ", "эв"})


@dataclass(frozen=True, slots=True)
class Named(Phrase):
    thing: str
    is_old: bool = False
    teeth: int | None = None  # the token that must be a spline's number of teeth


def _dotted(tokens: Tokens, at: int) -> int:
    return at + 1 + (tokens[at + 1].symbol == ".")


def _follows(tokens: Tokens, at: int, meaning: str) -> bool:
    return any(meaning in token.meanings for token in tokens[max(at - 3, 0) : at])


def _run(tokens: Tokens, at: int) -> int:
    """Past the numbers, letters and signs that are written together, or with spaces round a sign."""
    end = at
    for index in range(at, at + _REACH):
        token, before = tokens[index], tokens[index - 1]
        is_joiner = token.symbol in _JOINERS or (token.symbol == "." and tokens[index + 1].glued)
        if token.gap > Gap.SPACE or not (token.number or token.letters or is_joiner):
            break
        spaced = is_times(tokens, index) or is_times(tokens, index - 1) or {token.symbol, before.symbol} & set("/·")
        if not (token.glued or spaced):
            break
        if not is_joiner:
            end = index + 1
    return end


def _tail(tokens: Tokens, at: int) -> int:
    """tail = {classes | "(" pitch ")" | "кл." grade | standard}"""
    for _ in range(5):
        at = _run(tokens, at)
        token = tokens[at]
        if token.gap > Gap.SPACE:
            break
        is_class = token.capital and token.letters and ("class" in token.meanings or token.letters[0] in "SUL")
        if "numbered" in token.meanings or (is_class and tokens[at + 1].number in ("", "9")):
            at += 1
        elif "grade" in token.meanings and tokens[_dotted(tokens, at)].number == "9":
            at = _dotted(tokens, at) + 1
        elif token.number == "9" and "grade" in tokens[at + 1].meanings:
            at += 2
        elif token.symbol == "(" and token.glued and tokens[at + 3].symbol == ")":
            at += 4
        else:
            break
    return at


def _spline_run(tokens: Tokens, at: int) -> int:
    """Classes may stand apart from their sizes: 8×36 H7/e8×40 H12/a11."""
    end = _run(tokens, at)
    for _ in range(3):
        if end == at or not tokens[end].letters or tokens[end].gap > Gap.SPACE or not tokens[end + 1].glued:
            break
        further = _run(tokens, end + 1)
        if not any(is_times(tokens, index) for index in range(end, further)):
            break
        end = further
    return end


def spline(tokens: Tokens, at: int) -> Named | None:
    """spline = ["D" | "d" | "b" | "Эв."] ["-"] number "×" number [classes] "×" number tail"""
    letters = tokens[at].letters
    is_involute, is_centred = letters.lower() == "эв", letters in ("D", "d", "b", "Д")
    first = _dotted(tokens, at) if is_involute else at + is_centred
    has_dash = first > at and tokens[first].symbol == "-"
    first += has_dash
    if not tokens[first].number:
        return None
    run = _spline_run(tokens, first + 1)
    signs = [index for index in range(first, run) if is_times(tokens, index)]
    if len(signs) < 2 - is_involute:
        return None
    end = _tail(tokens, run)
    is_old = any(token.script == "cyrillic" and token.capital and token.letters for token in tokens[run:end])
    has_flank_class = any(
        tokens[sign + 1].number and tokens[sign + 2].letters in ("H", "g", "h") and not tokens[sign + 3].number
        for sign in signs[1:2]
    )
    if (
        is_involute
        or "untabled.involute" in tokens[end - 1].meanings
        or (has_flank_class and tokens[run - 3].symbol == "/")
    ):
        return Named(at, end, "involute_spline", is_involute)
    classes = sum(bool(tokens[index].letters) for index in range(first, run) if index not in signs)
    is_named = _follows(tokens, at, "untabled.spline") or "untabled.spline" in tokens[end - 1].meanings
    is_chinese = tokens[first + 1].letters in ("D", "d", "b") and (
        tokens[first + 2].symbol == "-" or (first + 2 in signs and len(signs) > 2)  # 6D-28×23×6, 6D×26×23×6
    )
    if is_named or has_dash or is_chinese or (classes > 1 and (len(signs) > 2 or tokens[first + 1].symbol == "-")):
        return Named(at, end, "spline", is_old)
    return Named(at, end, "spline", is_old, teeth=first) if is_centred and tokens[first].is_whole else None


def named_at(tokens: Tokens, at: int) -> Named | None:
    token = tokens[at]
    return spline(tokens, at) if token.number or token.letters in _FIRST_LETTERS or token.symbol == "Ø" else None
