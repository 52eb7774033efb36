"""Straight-sided splines, as a kind of mark. Whatever only an answer needs is imported late."""

from types import MappingProxyType

from ...limits.data import DataTable
from ...messages import Message, term
from ...options import Options
from ...reading.place import Place
from ...reading.tokens import TokenLine, Tokens
from ..facts import Facts, FactsKind
from ..protocol import Found, Phrase, Setting
from .clues import needs_standard_sizes, spline_at
from .grammar import SplinePhrase
from .query import Spline, row_of, spline_of


class SplineKind(FactsKind[SplinePhrase, Spline]):
    name = "spline"
    title = term("Splines")
    is_size = False  # so that a fit in the same cell keeps its columns
    not_a_fit = Message("no_table_yet", "This is a spline, not a plain fit. Use read to get its limits.")
    data = (DataTable("modern", "spline_sizes", term("Sizes of straight-sided splines")),)
    words = MappingProxyType(
        {
            "spline": "spline",
            "standard": "a standard of straight-sided splines with its number",
            "involute": "involute, or a standard of such splines with its number",
        }
    )

    def find(self, tokens: Tokens, at: int, previous: Phrase | None, place: Place) -> SplinePhrase | None:
        return spline_at(tokens, at)

    def found(self, phrase: SplinePhrase, line: TokenLine, setting: Setting, follows_mark: bool) -> Found | None:
        query = spline_of(phrase, line)
        if needs_standard_sizes(phrase) and not row_of(query):
            return None
        return Found(self, phrase.start, phrase.end, query, weight=1 if any(query.fields) else 0)

    def facts(self, query: Spline, text: str, options: Options) -> Facts:
        from .answer import spline_facts

        return spline_facts(query, options)


SPLINE = SplineKind()
