"""Trapezoid and buttress threads, as a kind of mark. The rest of the folder is imported when a text may hold one."""

from types import MappingProxyType
from typing import TYPE_CHECKING

from ...limits.data import DataTable
from ...messages import term
from ...options import Options
from ...reading.place import Place
from ...reading.tokens import TokenLine, Tokens
from .. import qualifiers
from ..facts import Facts, FactsKind
from ..not_fits import THREAD_CLASS
from ..protocol import Found, Phrase, Setting

if TYPE_CHECKING:
    from .grammar import Designation
    from .query import Query

_LETTERS = frozenset({"S", "T", "Т", "Тр", "Тг", "Тr", "Tг"})  # Tr is also typed with Cyrillic letters
_WORDS = frozenset({"power_thread.trapezoid", "power_thread.buttress"})


class PowerThreadKind(FactsKind["Designation", "Query"]):
    name = "power_thread"
    title = term("Trapezoid and buttress threads")
    not_a_fit = THREAD_CLASS
    data = (
        DataTable("modern", "trapezoid_sizes", term("Trapezoid threads: sizes")),
        DataTable("modern", "trapezoid_crest_gaps", term("Trapezoid threads: crest gaps")),
        DataTable("modern", "trapezoid_by_pitch", term("Trapezoid threads: deviations and crest tolerances")),
        DataTable("modern", "trapezoid_pitch_dia", term("Trapezoid threads: pitch diameter tolerances")),
        DataTable("legacy", "trapezoid_replacements", term("Trapezoid threads: replacements of old classes")),
    )
    words = MappingProxyType(
        {
            **qualifiers.WORDS,
            "trapezoid": "stands before a trapezoid thread's size",
            "buttress": "stands before a buttress thread's size",
        }
    )

    def find(self, tokens: Tokens, at: int, previous: Phrase | None, place: Place) -> "Designation | None":
        if tokens[at].letters not in _LETTERS and _WORDS.isdisjoint(tokens[at].meanings):
            return None
        from .grammar import designation_at

        return designation_at(tokens, at, previous, place)

    def found(self, phrase: "Designation", line: TokenLine, setting: Setting, follows_mark: bool) -> Found | None:
        from .query import query_of

        query = query_of(phrase, line, setting)
        return query and Found(self, phrase.start, phrase.end, query, weight=bool(query.written.old))

    def facts(self, query: "Query", text: str, options: Options) -> Facts:
        from .answer import facts_for

        return facts_for(query, options)

    def is_toleranced(self, answer: Facts) -> bool:
        return answer.is_old or all(warning.code != "no_thread_class" for warning in answer.warnings)


POWER_THREAD = PowerThreadKind()
