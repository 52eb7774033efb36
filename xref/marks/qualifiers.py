"""Words beside a mark that change it in a way that no grammar reads. The answer must not pass over them."""

from collections.abc import Hashable
from typing import NamedTuple

from ..reading.tokens import Gap, TokenLine, Tokens

_REACH = 9  # tokens on each side
WORDS = {
    "changes": "makes it another thing, so that it gets no answer",
    "adds": "asks for more than the answer holds, so that it gets a warning",
}


class Qualified(NamedTuple):
    query: Hashable
    word: str
    is_changed: bool


def _parts(tokens: Tokens, at: int) -> bool:
    is_full_stop = tokens[at - 1].symbol == "." and tokens[at].is_word and tokens[at].capital and tokens[at - 2].number
    return tokens[at].gap >= Gap.LINE or tokens[at].symbol in (";", "。") or bool(is_full_stop)


def sentence_round(tokens: Tokens, start: int, end: int) -> range:
    earliest = max(start - _REACH, 0)
    first = next((at for at in range(start, earliest, -1) if _parts(tokens, at)), earliest)
    return range(first, next((at for at in range(end, end + _REACH) if _parts(tokens, at)), end + _REACH))


def qualified(query: Hashable, kind: str, line: TokenLine, start: int, end: int) -> Hashable:
    for effect in WORDS:
        for at in sentence_round(line.tokens, start, end):
            if f"{kind}.{effect}" in line.tokens[at].meanings:
                return Qualified(query, line.text(at), effect == "changes")
    return query
