"""Surface finish, as a kind of mark."""

import re
from collections.abc import Sequence
from decimal import Decimal
from types import MappingProxyType
from typing import TYPE_CHECKING

from ...limits.data import DataTable
from ...messages import Message, term
from ...options import Options
from ...present.blocks import Block
from ...reading.place import Place
from ...reading.tokens import TokenLine, Tokens
from ..protocol import Found, Kind, KindOption, Phrase, Rival, Setting, SheetEntry
from .clues import finish_at
from .country import GOST, MAPPINGS, mapping_for, mappings_of
from .grammar import Shape
from .query import Query

if TYPE_CHECKING:
    from .result import Finish

__all__ = ["FINISH", "mapping_for"]

FINEST = 14
_MICROINCH_UM = Decimal("0.0254")
_WIDEST_RANGE = 4  # of classes


class _ClassTable(DataTable):
    """All its rows have one evidence, so the file has no column for it."""

    def rows(self) -> list[dict[str, str]]:
        return [row | {"evidence": "secondary", "source": "finish-tables"} for row in super().rows()]


class FinishKind(Kind[Shape, Query, "Finish"]):
    name = hit_key = "finish"
    is_size = False
    options = (
        KindOption(
            "finish",
            MAPPINGS,
            term("Finish marks"),
            term("by the text's language"),
            "How to read the finish marks ∇1 to ∇14. Default: by the text's language and callouts; with nothing to go "
            "by, both gost and china-usual.",
        ),
    )
    data = (
        _ClassTable("legacy", "surface_finish", term("Surface finish classes")),
        DataTable("legacy", "finish_subranks", term("Subranks of the finish classes")),
    )
    words = MappingProxyType(
        {
            "name": "surface finish",
            "surface": "may follow that word",
            "rest": "all other surfaces",
            "purity": "a thing whose class of cleanliness is no finish, such as a room",
            "worse": "follows “not” before the coarsest class allowed",
            "microinch": "the unit µin",
            "micro": "the first half of that unit",
            "inch": "its second half",
            "ra": "the parameter Ra",
            "rz": "the parameter Rz",
        }
    )
    not_a_fit = Message("finish_mark", "This is a surface finish, not a fit. Use read to get its roughness.")

    def find(self, tokens: Tokens, at: int, previous: Phrase | None, place: Place) -> Shape | None:
        return finish_at(tokens, at, place)

    def bind(self, phrase: Shape, line: TokenLine, setting: Setting, follows_mark: bool) -> Found | None:
        texts = [line.text(number.start, number.stop).replace(",", ".") for number in phrase.numbers]
        if not all(re.fullmatch(r"\d{0,4}\.?\d{1,4}", text) for text in texts):
            return None
        numbers, end = tuple(map(Decimal, texts)), phrase.end
        if phrase.parameter:
            if not all(numbers):
                return None
            if phrase.in_microinches:
                numbers = tuple(number * _MICROINCH_UM for number in numbers)
        elif numbers:
            if numbers[0] > FINEST or (numbers[-1] == 2 and phrase.may_be_operator and phrase.rest_word is None):
                return None
            if not numbers[0] <= numbers[-1] <= min(int(numbers[0]) + _WIDEST_RANGE, FINEST):
                if not phrase.triangles:
                    return None
                numbers, end = numbers[:1], phrase.numbers[0].stop
        # In a document the words stay outside the mark, so that only the sign is highlighted.
        start, word = phrase.start, phrase.rest_word
        if word is not None and not setting.place.in_document:
            is_bracketed = word > end and line.tokens[end].symbol == "(" and line.tokens[word + 1].symbol == ")"
            start, end = min(start, word), max(end, word + 1 + is_bracketed)
        is_soviet = phrase.subrank and not setting.options.choice("finish")
        # A document's Ra gets no note, so its country is not worth finding.
        mappings = (
            (GOST,) if is_soviet or (phrase.parameter and setting.place.in_document) else setting.fact(mappings_of)
        )
        is_for_rest = phrase.has_rest_sign or phrase.rest_word is not None
        query = Query(numbers, mappings, phrase.triangles, phrase.subrank, phrase.parameter, is_for_rest)
        return Found(self, start, end, query, weight=0)

    def answer(self, query: Query, text: str, options: Options) -> "Finish":
        from .answer import finish_for

        return finish_for(query, options.min_evidence)

    def is_old(self, answer: "Finish") -> bool:
        return not answer.is_modern

    def rivals(self, answer: "Finish") -> list[Rival]:
        return [
            Rival(reading, f"{reading.written} ГОСТ 2789-59", frozenset({"ost"}))
            if reading.mapping == GOST
            else Rival(reading, f"光洁度{reading.written}", frozenset({"gb159"}))
            for reading in answer.readings
            if answer.status == "ambiguous"
        ]

    def note(self, answer: "Finish", lang: str) -> str:
        from .wording import note_of

        return note_of(answer).text(lang)

    def blocks(self, answer: "Finish", lang: str) -> list[Block]:
        from .wording import blocks_of

        return blocks_of(answer, lang)

    def entry(self, answer: "Finish", lang: str) -> SheetEntry:
        from .wording import entry_of

        return entry_of(answer, lang)

    def summary(self, answers: Sequence["Finish"], lang: str) -> list[str]:
        from .wording import summary_of

        return summary_of(answers, lang)


FINISH = FinishKind()
