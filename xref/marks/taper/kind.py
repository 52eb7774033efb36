"""Tapers and slopes, as a kind of mark. Whatever only an answer needs is imported late."""

from types import MappingProxyType

from ...limits import iso
from ...limits.data import DataTable
from ...messages import Message, term
from ...options import Options
from ...reading.place import Place
from ...reading.tokens import TokenLine, Tokens
from .. import qualifiers
from ..facts import Facts, FactsKind
from ..fit.kind import FIT
from ..protocol import Found, Phrase, Setting
from .clues import taper_at
from .grammar import TaperPhrase
from .query import Ratio, ToolTaper, ratio_of, tool_taper_of


def _is_surely_taper(query: ToolTaper) -> bool:
    """For a mark that no word names. B12 is an ISO class too, and В7 an ОСТ one."""
    from .answer import tool_rows

    return bool(tool_rows(query)) and query.size not in iso.in_use() | {"B7", "B10"}


class TaperKind(FactsKind[TaperPhrase, Ratio | ToolTaper]):
    name = "taper"
    title = term("Tapers and slopes")
    is_size = False
    not_a_fit = Message("no_table_yet", "This is a taper or a slope, not a plain fit. Use read to get its angle.")
    data = (
        DataTable("modern", "taper_series", term("General tapers")),
        DataTable("modern", "tool_tapers", term("Tool tapers")),
        DataTable("modern", "taper_rules", term("Formulas of tapers and slopes")),
    )
    words = MappingProxyType(
        {
            **qualifiers.WORDS,
            "taper": "taper or cone",
            "slope": "slope",
            "morse": "Morse",
            "initials": "the initials of a Morse taper",
            "metric": "metric",
            "short": "says that a Morse taper is a short one",
            "shank": "a tool's shank",
            "number": "stands beside a taper's number",
            "steep": "the standard of 7:24 tapers with its number",
            "standard": "a standard of other tapers with its number",
            "other": "says that Morse or 莫氏 names no taper",
        }
    )

    def find(self, tokens: Tokens, at: int, previous: Phrase | None, place: Place) -> TaperPhrase | None:
        return taper_at(tokens, at, place)

    def found(self, phrase: TaperPhrase, line: TokenLine, setting: Setting, follows_mark: bool) -> Found | None:
        query = ratio_of(phrase, line) if phrase.family in ("taper", "slope") else tool_taper_of(phrase, line)
        if isinstance(query, ToolTaper) and not (phrase.is_named or _is_surely_taper(query)):
            callout = FIT.find(line.tokens, phrase.start, None, setting.place)
            return FIT.bind(callout, line, setting, follows_mark) if callout and callout.is_believed else None
        return query and Found(self, phrase.start, phrase.end, query, weight=0)

    def facts(self, query: Ratio | ToolTaper, text: str, options: Options) -> Facts:
        from .answer import ratio_facts, tool_facts

        return ratio_facts(query) if isinstance(query, Ratio) else tool_facts(query)


TAPER = TaperKind()
