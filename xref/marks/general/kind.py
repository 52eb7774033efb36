"""Notes on untoleranced sizes, as a kind of mark."""

from collections.abc import Sequence
from types import MappingProxyType
from typing import TYPE_CHECKING

from ...limits.data import DataTable
from ...messages import Message, term, translator
from ...options import Options
from ...present.blocks import Block
from ...reading.place import Place
from ...reading.tokens import TokenLine, Tokens
from ..protocol import Cells, Found, Kind, Phrase, Rival, Setting, SheetEntry, language_of
from .clues import note_at
from .grammar import Note
from .query import Grade, Query

if TYPE_CHECKING:
    from .result import General

COARSEST = 10  # a higher number is an ISO grade
_LOOSE_GRADES = (5, 7, 8, 9, 10)  # all that a note with no words may have


def _number(line: TokenLine, at: int) -> int:
    written = line.tokens[at].value or line.text(at)
    return int(written) if written.isdigit() else {"IX": 9, "VIII": 8}.get(written.upper(), 7)


class GeneralKind(Kind[Note, Query, "General"]):
    name = "general"
    is_size = False
    data = (DataTable("modern", "general_iso2768_1", term("General tolerances of ISO 2768-1")),)
    words = MappingProxyType(
        {
            "free": "untoleranced or unspecified",
            "size": "size",
            "tolerance": "tolerance or deviation",
            "without": "with size and tolerance, says that there is none",
            "rest": "the other sizes",
            "by": "stands before the grade",
            "standard": "an ОСТ standard of large tolerances, with its number",
            "filler": "may stand in such a note, and changes nothing",
            "roman": "the grade 7, 8 or 9 as a Roman numeral",
            "short": "a shortened word of such a note",
            "foreign": "makes it a class of something else",
        }
    )
    not_a_fit = Message("general_note", "This is a note on untoleranced sizes, not a fit. Use read to get its limits.")

    def find(self, tokens: Tokens, at: int, previous: Phrase | None, place: Place) -> Note | None:
        return note_at(tokens, at, place)

    def bind(self, phrase: Note, line: TokenLine, setting: Setting, follows_mark: bool) -> Found | None:
        grades = tuple(Grade(_number(line, item.number), item.roles, item.system) for item in phrase.items)
        if any(grade.number > COARSEST or (phrase.is_bare and grade.number < 4) for grade in grades):
            return None
        if phrase.is_bare and len(grades) == 1 and grades[0].number not in _LOOSE_GRADES:
            return None
        language = setting.fact(language_of) if phrase.script == "latin" else phrase.script
        return Found(self, phrase.start, phrase.end, Query(grades, phrase.systems, language), weight=0)

    def answer(self, query: Query, text: str, options: Options) -> "General":
        from .answer import general_for

        return general_for(query, options)

    def note(self, answer: "General", lang: str) -> str:
        from .wording import note_of

        return note_of(answer, lang)

    def blocks(self, answer: "General", lang: str) -> list[Block]:
        from .wording import blocks_of

        return blocks_of(answer, lang)

    def entry(self, answer: "General", lang: str) -> SheetEntry:
        from .wording import entry_of

        return entry_of(answer, lang)

    def cells(self, answer: "General", lang: str) -> Cells:
        return super().cells(answer, lang)._replace(system=answer.system)

    def rivals(self, answer: "General") -> list[Rival]:
        return [Rival(reading, reading.spelling, frozenset({reading.system or ""})) for reading in answer.readings]

    def summary(self, answers: Sequence["General"], lang: str) -> list[str]:
        return [translator(lang)("Notes on untoleranced sizes: {count}", count=len(answers))] if answers else []


GENERAL = GeneralKind()
