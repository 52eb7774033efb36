"""The clues to whether sizes in a row are a straight-sided spline. The first that applies decides."""

from dataclasses import replace

from ...reading.clues import Clues
from ...reading.tokens import Tokens
from .grammar import CENTRING, SplinePhrase, spline

IS_SPLINE = Clues()


def _before(phrase: SplinePhrase, tokens: Tokens) -> Tokens:
    return tokens[max(phrase.start - 3, 0) : phrase.start]


@IS_SPLINE.rules_out("A word or a standard says that the spline is involute.", "Шлицы 50×2×24 ГОСТ 6033-80")
def involute(phrase: SplinePhrase, tokens: Tokens) -> bool:
    near = (*_before(phrase, tokens), *tokens[phrase.end : phrase.end + 2])
    return any("spline.involute" in token.meanings for token in near)


@IS_SPLINE.shows("A word or a standard names a spline.", "Шлицы 8×42×48")
def named(phrase: SplinePhrase, tokens: Tokens) -> bool:
    return phrase.standard is not None or any("spline.spline" in token.meanings for token in _before(phrase, tokens))


@IS_SPLINE.shows("Only a spline is written so.", "d8×42×48 А/Х·U1/S1Х")
def own_shape(phrase: SplinePhrase, tokens: Tokens) -> bool:
    is_full = len(phrase.sizes) == 3 and sum(map(len, phrase.fields)) > 1
    return is_full or bool(phrase.flanks) or (phrase.has_dash and any(phrase.fields))


@IS_SPLINE.shows("It has a centring letter, so it is a spline if a standard one has these sizes.", "D8×42×48")
def centring_letter(phrase: SplinePhrase, tokens: Tokens) -> bool:
    return phrase.centring is not None


@IS_SPLINE.rules_out("Sizes in a row may be those of anything.", "8×42×48")
def only_sizes(phrase: SplinePhrase, tokens: Tokens) -> bool:
    return True


def needs_standard_sizes(phrase: SplinePhrase) -> bool:
    return phrase.clues[0].test is centring_letter and not phrase.has_dash


def spline_at(tokens: Tokens, at: int) -> SplinePhrase | None:
    token = tokens[at]
    if not (token.letters in CENTRING or token.number in ("9", "99")):
        return None
    before = tokens[at - 1]
    if token.glued and (before.number or before.letters or before.symbol in ("×", "/", "Ø")):
        return None
    found = spline(tokens, at)
    return found and replace(found, clues=IS_SPLINE.deciding(found, tokens))
