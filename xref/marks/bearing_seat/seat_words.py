"""Beside a bearing seat, some words say more than they do beside a plain fit, and some say less."""

from dataclasses import replace

from ...reading.context import FEATURE_WORDS, Around
from ...reading.tokens import Token, Tokens

HOUSING = "bearing_seat.housing"
_SEAT = FEATURE_WORDS | {HOUSING}


def _is_the_bearings_own(tokens: Tokens, at: int) -> bool:
    """The bearing's own bore sits on a shaft, so “отверстие подшипника” and “bearing bore” name no housing."""
    word = tokens[at]
    if word.meanings & {"inner", "outer"}:  # as likely the ring's side as the seat's
        return True
    if not ("hole" in word.meanings or (word.script == "chinese" and "shaft" in word.meanings)):
        return False
    near = tokens[max(at - 1, 0) : at + 4]
    return any("bearing" in token.meanings for token in near) and not any(
        token.meanings & {"for", HOUSING} for token in near
    )


def _beside_a_seat(tokens: Tokens, at: int) -> Token:
    token, following = tokens[at], tokens[at + 1]
    if HOUSING in token.meanings:
        meanings = {"hole"} if not token.capital else {"hole_name"}
    elif _is_the_bearings_own(tokens, at):
        meanings = set()
    elif "bearing" in token.meanings or ("preposition" in token.meanings and "bearing" in following.meanings):
        meanings = {"link"}  # шейка под подшипник Ø35 Нп
    elif "preposition" in token.meanings and "for" not in token.meanings and following.meanings & _SEAT:
        meanings = {"link"}  # посадка на вал Ø35 Нп
    else:
        return token
    return replace(token, meanings=frozenset(meanings))


def seat_words(around: Around) -> Around:
    """The same sentence, with its words meaning what they do for a seat."""
    tokens, opening, closing = around.tokens, around.opening, around.closing
    sentence = tuple(_beside_a_seat(tokens, at) for at in range(opening, closing))
    changed = tokens[:opening] + sentence + tokens[closing:]
    return Around.of(changed, around.start, around.end, around.previous_end, around.prose)
