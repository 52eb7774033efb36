"""Bearing seats, as a kind of mark. Whatever only an answer needs is imported late, to keep the start quick."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from ...limits.data import DataTable
from ...messages import Message, term, translator
from ...options import Options
from ...present.blocks import Block, Picture, evidence_key
from ...reading.place import Place
from ...reading.tokens import TokenLine, Tokens
from ..fit.kind import FIT
from ..not_fits import BEARING_CLASS
from ..protocol import Cells, Found, Kind, KindOption, LimitedSize, Phrase, Rival, Setting, SheetEntry
from .clues import seat_at
from .grammar import SeatPhrase

if TYPE_CHECKING:
    from .binding import Query
    from .result import Seat

_CLASS_NAMES = ("normal", "0", "6", "5", "4", "2", "P0", "P6", "P5", "P4", "P2")
_OLD, _ISO = 1, 0.6  # how strongly a cell says that its column holds marks


class BearingSeatKind(Kind[SeatPhrase, "Query", "Seat"]):
    name = "bearing_seat"
    not_a_fit = BEARING_CLASS
    data = (
        DataTable("legacy", "bearing_seats", term("Bearing seats and their ISO classes")),
        DataTable("modern", "bearing_ring_tolerances", term("Tolerances of bearing rings")),
    )
    options = (
        KindOption(
            "bearing_class",
            {name: Message("term", name) for name in _CLASS_NAMES},
            term("Bearing class"),
            term("by the mark"),
            "The accuracy class of the bearing on a seat; normal, 0 and P0 are one class. "
            "Default: the class that the mark names, else 5 for marks such as Н1п, else normal.",
        ),
    )

    def find(self, tokens: Tokens, at: int, previous: Phrase | None, place: Place) -> SeatPhrase | None:
        return seat_at(tokens, at, previous, place)

    def bind(self, phrase: SeatPhrase, line: TokenLine, setting: Setting, follows_mark: bool) -> Found | None:
        from .binding import query_of

        query = query_of(phrase, line, setting)
        own_cells = setting.options.tables.own_cells
        if any(cell.system == "ost" and cell.name.upper() == query.mark.upper() for cell in own_cells):
            # A user's table that has the mark itself as a class makes it a plain fit, which `convert` answers.
            callout = FIT.find(line.tokens, phrase.start, None, setting.place)
            if callout and (found := FIT.bind(callout, line, setting, follows_mark)):
                return found
        weight = 0 if phrase.size is None else _OLD if query.ring is None else _ISO
        return Found(self, phrase.with_words.start, phrase.with_words.stop, query, weight)

    def answer(self, query: "Query", text: str, options: Options) -> "Seat":
        from .answer import seat_for

        return seat_for(query, text, options)

    def rivals(self, answer: "Seat") -> list[Rival]:
        system = "ost" if answer.is_old else "iso"
        return [Rival(seat, seat.callout, frozenset({str(seat.feature), system})) for seat in answer.readings]

    def is_old(self, answer: "Seat") -> bool:
        return answer.is_old

    def alert(self, answer: "Seat") -> str | None:
        return f"{answer.callout} → {answer.iso}" if answer.fit and answer.fit.changes_kind else None

    def note(self, answer: "Seat", lang: str) -> str:
        from .wording import note_of

        return note_of(answer, lang)

    def blocks(self, answer: "Seat", lang: str) -> list[Block]:
        from .wording import blocks_of

        return blocks_of(answer, lang)

    def pictures(self, answer: "Seat") -> list[Picture]:
        from .wording import picture_of

        return [picture_of(seat, "en") for seat in answer.readings or (answer,) if seat.part]

    def cells(self, answer: "Seat", lang: str) -> Cells:
        from .wording import cells_of

        return cells_of(answer, lang)

    def limited_sizes(self, answer: "Seat") -> list[LimitedSize]:
        size_mm, part = answer.size_mm, answer.part
        return (
            [LimitedSize(size_mm, replace(part, name=answer.mark or ""), answer.new, answer.warnings)]
            if size_mm and part
            else []
        )

    def entry(self, answer: "Seat", lang: str) -> SheetEntry:
        from .wording import entry_of

        return entry_of(answer, lang)

    def summary(self, answers: Sequence["Seat"], lang: str) -> list[str]:
        if not answers:
            return []
        counted = translator(lang)(
            "Bearing seats: {count} (ambiguous {ambiguous}). Choose the bearings' class with --bearing-class.",
            count=len(answers),
            ambiguous=sum(answer.status == "ambiguous" for answer in answers),
        )
        used = (seat.evidence for answer in answers for seat in answer.readings or (answer,) if seat.evidence)
        return [counted, *(line.text for line in evidence_key(used, lang))]


BEARING_SEAT = BearingSeatKind()
