"""Tolerances of form and position, as a kind of mark."""

from types import MappingProxyType

from ...limits.data import DataTable
from ...messages import Message, term
from ...options import Options
from ...reading.place import Place
from ...reading.tokens import TokenLine, Tokens
from .. import qualifiers
from ..facts import Facts, FactsKind
from ..protocol import Found, Phrase, Setting
from .binding import Query, query_of
from .clues import requirement_at
from .grammar import Requirement
from .terms import OPENERS, ROWS


class FormKind(FactsKind[Requirement, Query]):
    name = "form"
    title = term("Tolerances of form and position")
    is_size = False
    data = (
        DataTable("legacy", "form_words", term("Old words for form and position, with ISO 1101 characteristics")),
        DataTable("legacy", "form_degrees", term("Degrees of form and position of ГОСТ 10356-63")),
    )
    words = MappingProxyType(
        {
            **qualifiers.WORDS,
            **dict.fromkeys(ROWS, "the old name of a fault; see terms.py"),
            **dict.fromkeys(("radial", "face", "total"), "a kind of run-out"),
            **dict.fromkeys(("shift", "axis", "nominal", "location"), "a word of the old name for position"),
            **dict.fromkeys(("deviation", "profile", "longitudinal", "section"), "a word of the lengthwise profile"),
            **dict.fromkeys(("diametral", "radius_terms", "terms"), "says whether a value is a diameter or a radius"),
            "short": "a shortened word for a surface",
            "not": "not",
            "over": "more than",
            "under": "less than",
            "within": "stands alone before the most that is allowed",
            "filler": "may stand before a limit, and changes nothing",
            "datum": "stands before a datum",
            "along": "stands before the length that a value is given for",
            "length": "names that length",
            "degree": "degree of accuracy",
            "standard": "the old standard of degrees, with its number",
            "when": "starts a condition",
            "other_size": "something else that may have a limit",
            "other": "says that the subject is no machine part",
        }
    )
    not_a_fit = Message("form_tolerance", "This is a tolerance of form or position, not a fit. Use read to convert it.")

    def find(self, tokens: Tokens, at: int, previous: Phrase | None, place: Place) -> Requirement | None:
        return None if OPENERS.isdisjoint(tokens[at].meanings) else requirement_at(tokens, at, place)

    def found(self, phrase: Requirement, line: TokenLine, setting: Setting, follows_mark: bool) -> Found | None:
        query = query_of(phrase, line, setting)
        return query and Found(self, phrase.opening, phrase.end, query, weight=0)

    def facts(self, query: Query, text: str, options: Options) -> Facts:
        from .answer import form_for

        return form_for(query)


FORM = FormKind()
