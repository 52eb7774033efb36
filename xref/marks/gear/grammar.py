"""gear = [heading] degree ["-" degree "-" degree] ["级"] ["-"] mating ["/" rest] [["по"] standard]"""

from dataclasses import dataclass

from ...reading.tokens import Gap, Tokens
from ..protocol import Phrase

_DEGREE_SHAPES = ("9", "99")
_OLD_MATINGS = frozenset({"С", "Д", "Х", "Ш", "X", "Db", "Dc", "De"})
_NEW_MATINGS = frozenset("АВСЕНДABCDEH")
_TOLERANCES = frozenset("hdcbazyxасху")


@dataclass(frozen=True, slots=True)
class Accuracy(Phrase):
    degrees: tuple[int, ...]  # tokens, as are `mating` and `standard`
    mating: int
    standard: int | None
    has_word: bool
    has_dash: bool
    has_rest: bool  # as the /V-128 of 7-Ca/V-128


def is_old_mating(letters: str) -> bool:
    return letters in _OLD_MATINGS


def is_mating(letters: str) -> bool:
    is_new = letters[0] in _NEW_MATINGS and (len(letters) == 1 or letters[1:] in _TOLERANCES)
    return is_new or is_old_mating(letters)


def _past(tokens: Tokens, at: int, meaning: str) -> int:
    return at + 1 + (tokens[at + 1].symbol == ".") if meaning in tokens[at].meanings else at


def _standard(tokens: Tokens, at: int) -> int | None:
    at += "by" in tokens[at].meanings
    return at if "gear.standard" in tokens[at].meanings and tokens[at].gap < Gap.PARAGRAPH else None


def _heading(tokens: Tokens, at: int) -> tuple[int, int | None]:
    """heading = "Степень" ["точности"] [["по"] standard] [":" | "-"] ["Ст."]. Gives its end and its standard."""
    at = _past(tokens, _past(tokens, at, "gear.degree"), "accuracy")
    standard = _standard(tokens, at)
    at = standard + 1 if standard else at
    at += tokens[at].symbol in (":", "-")
    return _past(tokens, at, "gear.degree"), standard


def _rest(tokens: Tokens, at: int) -> int:
    """rest = "/" letters ["-" number]"""
    if tokens[at].symbol != "/" or not tokens[at].glued or not tokens[at + 1].script:
        return at
    return at + 2 + 2 * (tokens[at + 2].symbol == "-" and bool(tokens[at + 3].number))


def _goes_on_a_number(tokens: Tokens, at: int) -> bool:
    return tokens[at].glued and tokens[at - 1].symbol in ("-", "/")


def accuracy_shape(tokens: Tokens, at: int) -> Accuracy | None:
    has_word = "gear.degree" in tokens[at].meanings
    if not has_word and (tokens[at].number not in _DEGREE_SHAPES or _goes_on_a_number(tokens, at)):
        return None
    first, standard = _heading(tokens, at) if has_word else (at, None)
    if tokens[first].number not in _DEGREE_SHAPES:
        return None
    has_three = all(tokens[first + step].symbol == "-" and tokens[first + step + 1].is_whole for step in (1, 3))
    degrees = (first, first + 2, first + 4) if has_three else (first,)
    mating = degrees[-1] + 1
    if "gear.degree" in tokens[mating].meanings and tokens[mating].script == "chinese":
        has_word, mating = True, mating + 1
    has_dash = tokens[mating].symbol == "-"
    mating += has_dash
    token, following = tokens[mating], tokens[mating + 1]
    if not (token.letters and token.capital) or token.gap > Gap.SPACE or (following.glued and following.number):
        return None
    end = _rest(tokens, mating + 1)
    has_rest = end > mating + 1
    if not standard and (standard := _standard(tokens, end)):
        end = standard + 1
    if not (standard or (is_mating(token.letters) and (has_three or has_word))):
        return None
    return Accuracy(at, end, degrees, mating, standard, has_word, has_dash, has_rest)
