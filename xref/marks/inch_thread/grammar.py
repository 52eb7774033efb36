"""thread = shape tail"""

from dataclasses import dataclass

from ...reading.context import meanings_in
from ...reading.place import Place
from ...reading.tokens import Tokens
from ..protocol import Phrase
from ..thread.tail import Tail, tail_at
from .clues import IS_INCH_THREAD
from .shape import Shape


@dataclass(frozen=True, slots=True)
class Designation(Phrase):
    shape: Shape
    tail: Tail
    meanings: frozenset[str]  # of its own words, and those of its clause


def designation_of(shape: Shape, tokens: Tokens, at: int, previous: Phrase | None, place: Place) -> Designation | None:
    is_plain_number = not (shape.has_fraction or shape.has_mark)
    if is_plain_number and shape.sign == at and tokens[at].letters in ("R", "K", "К", "Z", "W") and not shape.has_word:
        return None  # a radius, a class or a count of teeth
    tail, around, whose = tail_at(tokens, at, shape.end, previous, place)
    meanings = meanings_in((*around.inside, *(tokens[word] for word in tail.words)))
    if any(token.letters in ("К", "K") for token in tokens[at : shape.end]) and shape.has_word:
        meanings |= {"inch_thread.taper"}
    if (word := around.next_word()) is not None:
        meanings |= tokens[word].meanings & {"inch_thread.taper", "inch_thread.pipe"}
    clues = IS_INCH_THREAD.deciding(shape, tail, around) + whose
    return Designation(at, tail.end, shape, tail, meanings, clues=clues)
