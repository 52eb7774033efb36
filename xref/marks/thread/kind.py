"""Metric threads, as a kind of mark. The rest of the folder is imported when a text may hold one."""

from collections.abc import Sequence
from types import MappingProxyType
from typing import TYPE_CHECKING

from ...limits.data import DataTable
from ...messages import term, translator
from ...options import Options
from ...present.blocks import Block, Picture
from ...reading.place import Place
from ...reading.tokens import TokenLine, Tokens
from ..not_fits import THREAD_CLASS
from ..protocol import Cells, Found, Kind, LimitedSize, Phrase, Rival, Setting, SheetEntry
from .lead import letter_at

if TYPE_CHECKING:
    from .grammar import Designation
    from .query import Query
    from .result import Thread


class ThreadKind(Kind["Designation", "Query", "Thread"]):
    name = "thread"
    not_a_fit = THREAD_CLASS
    data = (
        DataTable("modern", "thread_coarse_pitches", term("Metric threads: coarse pitches")),
        DataTable("modern", "thread_deviations", term("Metric threads: fundamental deviations")),
        DataTable("modern", "thread_crest_tolerances", term("Metric threads: crest tolerances")),
        DataTable("modern", "thread_pitch_dia_tolerances", term("Metric threads: pitch diameter tolerances")),
        DataTable("legacy", "thread_fine_pitches", term("Pitches of the old fine threads")),
        DataTable("legacy", "thread_replacements", term("Replacements of old thread classes")),
    )
    words = MappingProxyType(
        {
            "left": "left-hand",
            "hand": "may follow the word for left",
            "pitch": "pitch",
            "other": "a thing whose М and number is no thread, such as a brick",
            "fine": "says that the pitch is a fine one",
            "multi": "multi-start",
            "starts": "makes a number the count of a thread's starts",
            "short": "one of these words cut short, so that a full stop may follow",
        }
    )

    def find(self, tokens: Tokens, at: int, previous: Phrase | None, place: Place) -> "Designation | None":
        letter = letter_at(tokens, at)
        if letter is None:
            return None
        from .grammar import designation_at

        return designation_at(tokens, at, letter, previous, place)

    def bind(self, phrase: "Designation", line: TokenLine, setting: Setting, follows_mark: bool) -> Found | None:
        if setting.place.in_document and not phrase.parts.old and phrase.parts.series is None:
            return None
        from .query import query_of

        query = query_of(phrase, line, setting)
        if query is None:
            return None
        weight = 0 if not (query.old or query.degree) else 0.3 if query.after_dash else 1
        return Found(self, phrase.start, phrase.end, query, weight)

    def answer(self, query: "Query", text: str, options: Options) -> "Thread":
        from .answer import thread_for

        return thread_for(query, options)

    def note(self, answer: "Thread", lang: str) -> str:
        from .wording import note_of

        return note_of(answer, lang)

    def blocks(self, answer: "Thread", lang: str) -> list[Block]:
        from .wording import blocks_of

        return blocks_of(answer, lang)

    def limited_sizes(self, answer: "Thread") -> list[LimitedSize]:
        from .limits import limited_sizes

        return list(limited_sizes(answer))

    def entry(self, answer: "Thread", lang: str) -> SheetEntry:
        from .wording import entry_of

        return entry_of(answer, lang)

    def pictures(self, answer: "Thread") -> list[Picture]:
        return []

    def cells(self, answer: "Thread", lang: str) -> Cells:
        """The columns for deviations stay empty, since a thread has three diameters."""
        size_mm = answer.basic.major_mm if answer.basic else None
        note = self.note(answer, lang)
        return Cells(answer.status, answer.iso, answer.system, size_mm, evidence=answer.evidence, note=note)

    def summary(self, answers: Sequence["Thread"], lang: str) -> list[str]:
        if not answers:
            return []
        return [
            translator(lang)(
                "Old threads: {count} (ambiguous {ambiguous}). "
                "Their replacements are model-recalled, and no old limits were compared.",
                count=len(answers),
                ambiguous=sum(answer.status == "ambiguous" for answer in answers),
            )
        ]

    def rivals(self, answer: "Thread") -> list[Rival]:
        return [
            Rival(reading, reading.spelling, frozenset({*reading.features, reading.system or ""}))
            for reading in answer.readings
        ]

    def is_toleranced(self, answer: "Thread") -> bool:
        return all(warning.code != "no_thread_class" for warning in answer.warnings)

    def is_old(self, answer: "Thread") -> bool:
        return answer.is_old


THREAD = ThreadKind()
