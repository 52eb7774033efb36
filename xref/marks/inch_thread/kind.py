"""Pipe and inch threads, as a kind of mark. The rest of the folder is imported when a text may hold one."""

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
from .lead import may_start
from .shape import shape_at

if TYPE_CHECKING:
    from .grammar import Designation
    from .query import Query


class InchThreadKind(FactsKind["Designation", "Query"]):
    name = "inch_thread"
    title = term("Pipe and inch threads")
    not_a_fit = THREAD_CLASS
    data = (
        DataTable("modern", "pipe_parallel", term("Parallel pipe threads")),
        DataTable("modern", "pipe_taper_55", term("Taper pipe threads of 55°")),
        DataTable("legacy", "pipe_taper_60", term("Taper threads of ГОСТ 6111-52")),
        DataTable("modern", "pipe_npt", term("NPT threads")),
        DataTable("modern", "whitworth", term("Whitworth threads")),
        DataTable("modern", "unified", term("Unified threads")),
    )
    words = MappingProxyType(
        {
            **qualifiers.WORDS,
            "pipe": "names a pipe thread",
            "taper_pipe": "names a taper pipe thread of 55°",
            "taper": "says that a thread is tapered",
            "parallel": "says that it is not",
            "series": "a series of inch or pipe threads",
        }
    )

    def find(self, tokens: Tokens, at: int, previous: Phrase | None, place: Place) -> "Designation | None":
        shape = shape_at(tokens, at) if may_start(tokens, at) else None
        if shape is None:
            return None
        from .grammar import designation_of

        return designation_of(shape, tokens, at, previous, place)

    def found(self, phrase: "Designation", line: TokenLine, setting: Setting, follows_mark: bool) -> Found | None:
        from .query import query_of

        query = query_of(phrase, line)
        return query and Found(self, phrase.start, phrase.end, query, weight=bool(query.written.old))

    def facts(self, query: "Query", text: str, options: Options) -> Facts:
        from .answer import facts_for

        return facts_for(query, options)

    def is_toleranced(self, answer: Facts) -> bool:
        """A modern mark with no class, such as G1/2, leaves the row to a fit beside it."""
        return answer.is_old or answer.status != "ok" or any(size.zone.feature == "shaft" for size in answer.limited)


INCH_THREAD = InchThreadKind()
