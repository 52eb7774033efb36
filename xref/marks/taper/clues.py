"""The clues to whether a shape is a taper. The first that applies decides."""

from dataclasses import replace

from ...reading.clues import Clues
from ...reading.place import Place
from ...reading.tokens import EDGE, Gap, Tokens
from .grammar import (
    SHORT_LETTERS,
    SLOPE_SIGNS,
    TAPER_LETTERS,
    TAPER_SIGNS,
    TaperPhrase,
    morse_after_number,
    ratio,
    tool_taper,
)

IS_TAPER = Clues()
_FIRST_WORDS = frozenset(f"taper.{key}" for key in ("taper", "slope", "morse", "initials", "metric", "short", "number"))
_FIRST_SIGNS = TAPER_SIGNS | SLOPE_SIGNS | {"#", "№"}
_FIRST_LETTERS = TAPER_LETTERS | SHORT_LETTERS


def _is_ratio(phrase: TaperPhrase) -> bool:
    return phrase.family in ("taper", "slope")


@IS_TAPER.rules_out("The numbers go on, as in a mixing ratio.", "К 1:2:4")
def longer_ratio(phrase: TaperPhrase, tokens: Tokens, place: Place) -> bool:
    after = tokens[phrase.end]
    has_third = after.symbol in (":", "∶") and bool(tokens[phrase.end + 1].number)
    return _is_ratio(phrase) and (has_third or (after.number == "099" and after.gap == Gap.SPACE))


@IS_TAPER.rules_out("In a title block, a ratio after a part's name is the scale.", "Конус 1:2")
def scale(phrase: TaperPhrase, tokens: Tokens, place: Place) -> bool:
    has_sign = any(token.symbol in _FIRST_SIGNS for token in tokens[phrase.start : phrase.end])
    return place is Place.TITLE_BLOCK and _is_ratio(phrase) and not has_sign


@IS_TAPER.rules_out("It is the Morse code, Mohs hardness or a count.", "азбука Морзе 3")
def other_morse(phrase: TaperPhrase, tokens: Tokens, place: Place) -> bool:
    before, after = tokens[phrase.start - 1], tokens[phrase.end]
    is_counted = phrase.end == phrase.number + 1 and after.gap <= Gap.SPACE and after.meanings & {"count", "grade"}
    return phrase.family == "Morse" and ("taper.other" in before.meanings | after.meanings or bool(is_counted))


@IS_TAPER.shows("A word or a sign names a taper or a slope.", "◁1:10")
def named(phrase: TaperPhrase, tokens: Tokens, place: Place) -> bool:
    before = tokens[max(phrase.start - 2, 0) : phrase.start]
    is_initials = "taper.initials" in tokens[phrase.start].meanings
    return phrase.is_named or (is_initials and any("taper.shank" in token.meanings for token in before))


@IS_TAPER.shows("It is all that was typed, or all that a dimension says.", "КМ2")
def alone(phrase: TaperPhrase, tokens: Tokens, place: Place) -> bool:
    is_all = phrase.start == 0 and tokens[phrase.end] is EDGE
    return is_all and (place is Place.TYPED or (place is Place.DIMENSION_LINE and _is_ratio(phrase)))


@IS_TAPER.rules_out("Among other words, so few letters may be anything.", "Контактор КМ2")
def few_letters(phrase: TaperPhrase, tokens: Tokens, place: Place) -> bool:
    return True


def taper_at(tokens: Tokens, at: int, place: Place) -> TaperPhrase | None:
    token = tokens[at]
    if token.number:
        following = tokens[at + 1]
        if following.symbol not in (":", "∶", "#") and _FIRST_WORDS.isdisjoint(following.meanings):
            return None
    elif not (token.letters in _FIRST_LETTERS or token.symbol in _FIRST_SIGNS or token.meanings & _FIRST_WORDS):
        return None
    if token.letters in SHORT_LETTERS and at:  # inside a text it is a class, unless a word led up to it
        return None
    found = ratio(tokens, at) or tool_taper(tokens, at) or morse_after_number(tokens, at)
    return found and replace(found, clues=IS_TAPER.deciding(found, tokens, place))
