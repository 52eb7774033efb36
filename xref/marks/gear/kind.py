"""A gear's accuracy, as a kind of mark."""

from types import MappingProxyType

from ...limits.data import DataTable
from ...messages import Message, term
from ...options import Options
from ...reading.place import Place
from ...reading.tokens import TokenLine, Tokens
from .. import qualifiers
from ..facts import Facts, FactsKind
from ..protocol import Found, Phrase, Setting, language_of
from .clues import accuracy_at
from .grammar import Accuracy
from .query import Query


class GearKind(FactsKind[Accuracy, Query]):
    name = "gear"
    title = term("Gear accuracy marks")
    is_size = False
    data = (
        DataTable("legacy", "gear_matings", term("Old kinds of gear mating and their replacements")),
        DataTable("legacy", "gear_backlash_1956", term("Least backlash of ГОСТ 1643-56")),
        DataTable("modern", "gear_matings_1981", term("Kinds of gear mating of ГОСТ 1643-81")),
        DataTable("modern", "gear_backlash_1981", term("Least backlash of ГОСТ 1643-81")),
    )
    words = MappingProxyType(
        {
            **qualifiers.WORDS,
            "degree": "stands beside a gear's degree of accuracy",
            "standard": "a standard of gear accuracy with its number",
            "part": "a gear or a gear drive",
        }
    )
    not_a_fit = Message("no_table_yet", "This is a gear's accuracy, not a plain fit. Use read to convert it.")

    def find(self, tokens: Tokens, at: int, previous: Phrase | None, place: Place) -> Accuracy | None:
        return accuracy_at(tokens, at, place)

    def found(self, phrase: Accuracy, line: TokenLine, setting: Setting, follows_mark: bool) -> Found | None:
        degrees = tuple(int(line.text(at)[:9]) for at in phrase.degrees)
        if not phrase.standard and not all(3 <= degree <= 12 for degree in degrees):
            return None
        scripts = {token.script for token in line.tokens[phrase.start : phrase.mating]} & {"chinese", "cyrillic"}
        language = min(scripts) if scripts else setting.fact(language_of)
        standard = line.text(phrase.standard) if phrase.standard else ""
        query = Query(degrees, line.text(phrase.mating), standard, language, phrase.has_rest)
        return Found(self, phrase.start, phrase.end, query, weight=0)

    def facts(self, query: Query, text: str, options: Options) -> Facts:
        from .answer import gear_for

        return gear_for(query)


GEAR = GearKind()
