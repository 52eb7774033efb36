"""Finding the marks in a document, passage by passage."""

from collections.abc import Hashable
from dataclasses import replace

from ..marks.finish.kind import mapping_for
from ..marks.protocol import Answer, Found
from ..marks.reader import document_setting, found_in
from ..options import Options
from ..reading.place import IN_PROSE, Context, Place
from ..reading.tokens import lines_of
from .hits import Annotation, Hit

MAX_UNREAD = 100


class Finder:
    """One document's search. `add` takes its passages in order."""

    def __init__(self, options: Options, document: str) -> None:
        self._setting = document_setting(document, options, Place.PROSE)
        self._settings = {place: replace(self._setting, place=place) for place in Place}  # they share their facts
        self._answers: dict[Hashable, Answer] = {}  # equal marks share one answer, and so one card in the report
        self._passages: list[str] = []
        self._length = 0
        self._found = Annotation("", finish_mapping=mapping_for(self._setting))

    def _answer(self, found: Found, text: str) -> Answer:
        key = found.kind, found.query
        if key not in self._answers:
            self._answers[key] = found.kind.answer(found.query, text, self._setting.options)
        return self._answers[key]

    def hits_in(self, text: str, place: str = "", context: Context = IN_PROSE) -> list[Hit]:
        return self._search(text, place, context, self._found.unread)

    def trial(self, text: str, context: Context) -> list[Hit]:
        """The hits in what a passage might say. It leaves no trace in the summary."""
        return self._search(text, "", context, [])

    def _search(self, text: str, place: str, context: Context, unread: list[str]) -> list[Hit]:
        hits, lead = [], context.heading
        for line in lines_of(lead + text):
            for found in found_in(line, self._settings[context.place]):
                start, end = (offset - len(lead) for offset in line.span(found.start, found.end))
                if start < 0:
                    continue
                written = text[start:end]
                if not found.is_misspelled:
                    answer = self._answer(found, written)
                    hits += [Hit(start, end, written, found.kind, answer, place)] if found.kind.is_old(answer) else []
                elif len(unread) < MAX_UNREAD and written not in unread:
                    unread.append(written)
        return hits

    def add(self, text: str, place: str = "", context: Context = IN_PROSE) -> list[Hit]:
        """The hits in a passage, with offsets in it."""
        return self.record(text, self.hits_in(text, place, context))

    def record(self, text: str, hits: list[Hit]) -> list[Hit]:
        shift = self._length
        shifted = [replace(hit, start=hit.start + shift, end=hit.end + shift) for hit in hits] if shift else hits
        self._found.hits += shifted
        self._passages.append(text)
        self._length += len(text) + 1
        return hits

    def annotation(self) -> Annotation:
        return replace(self._found, source="\n".join(self._passages))
