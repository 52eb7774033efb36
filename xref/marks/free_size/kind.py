"""Free sizes in figures, as a kind of mark."""

from decimal import Decimal
from types import MappingProxyType
from typing import NamedTuple

from ...messages import Message, term
from ...options import Options
from ...reading.context import Around
from ...reading.place import Place
from ...reading.tokens import TokenLine, Tokens
from .. import qualifiers
from ..facts import Facts, FactsKind
from ..protocol import Found, Phrase, Setting
from .clues import note_at
from .grammar import FigureNote, note_shape

_WIDEST_MM = 20


class Query(NamedTuple):
    half_mm: Decimal
    has_more_figures: bool


def _has_more_figures(note: FigureNote, tokens: Tokens, place: Place) -> bool:
    """As in “±0,2 до 100 мм, свыше ±0,5”."""
    for at in range(note.end, Around.of(tokens, note.start, note.end, 0, place).closing):
        if note_shape(tokens, at) or tokens[at].symbol == ".":
            break
        if tokens[at].number:
            return True
    return False


class FreeSizeKind(FactsKind[FigureNote, Query]):
    name = "free_size"
    title = term("Free sizes in figures")
    is_size = False
    words = MappingProxyType({**qualifiers.WORDS, "filler": "may stand in such a note, and changes nothing"})
    not_a_fit = Message("general_note", "This is a note on untoleranced sizes, not a fit. Use read to get its limits.")

    def find(self, tokens: Tokens, at: int, previous: Phrase | None, place: Place) -> FigureNote | None:
        return note_at(tokens, at, place)

    def found(self, phrase: FigureNote, line: TokenLine, setting: Setting, follows_mark: bool) -> Found | None:
        half_mm = Decimal(line.text(phrase.number).replace(",", ".")) / (1000 if phrase.in_microns else 1)
        if not 0 < half_mm <= _WIDEST_MM:
            return None
        query = Query(half_mm, _has_more_figures(phrase, line.tokens, setting.place))
        return Found(self, phrase.start, phrase.end, query, weight=0)

    def facts(self, query: Query, text: str, options: Options) -> Facts:
        from .answer import free_size_for

        return free_size_for(query.half_mm, query.has_more_figures, options.min_evidence)


FREE_SIZE = FreeSizeKind()
