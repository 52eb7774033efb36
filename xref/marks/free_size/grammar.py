"""note = word {word} "±" number [unit]. The words are those of the notes in general/, and a few more."""

from dataclasses import dataclass

from ...reading.tokens import Gap, Tokens
from ...reading.vocabulary import UNITS
from ..protocol import Phrase

_REACH = 16
_OPENERS = frozenset({"general.free", "general.size", "general.tolerance", "general.rest"})
_WORDS = _OPENERS | {"general.without", "general.filler", "general.foreign", "free_size.filler", "link", "preposition"}


@dataclass(frozen=True, slots=True)
class FigureNote(Phrase):
    number: int  # its token
    in_microns: bool
    said: frozenset[str]  # the meanings of its words


def _is_word(tokens: Tokens, at: int) -> bool:
    if tokens[at].symbol == ".":
        return not tokens[at - 1].meanings.isdisjoint({"general.short", "free_size.filler"})
    return tokens[at].symbol in (":", "-", ",", "(", ")") or not _WORDS.isdisjoint(tokens[at].meanings)


def note_shape(tokens: Tokens, start: int) -> FigureNote | None:
    if _OPENERS.isdisjoint(tokens[start].meanings):
        return None
    sign = start + 1
    while sign < start + _REACH and tokens[sign].gap < Gap.PARAGRAPH and _is_word(tokens, sign):
        sign += 1
    if tokens[sign].symbol != "±" or not tokens[sign + 1].number:
        return None
    after = tokens[sign + 2]
    units = after.meanings & UNITS if after.gap < Gap.LINE else frozenset()
    if after.symbol in ("°", "%", "/", "'", "′", '"') or units - {"mm", "um"} or (after.glued and after.number):
        return None
    said = frozenset().union(*(token.meanings for token in tokens[start:sign]))
    return FigureNote(start, sign + 2 + bool(units), sign + 1, "um" in units, said)
