"""Annotating a document of paragraphs and tables."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from ..formats.document import Document, Note, Stretch
from ..formats.known import text_document
from ..marks.kinds import with_choices
from ..messages import LANGUAGES, Message
from ..options import make_options
from ..own_tables import TablesArgument
from ..reading.place import IN_PROSE
from .finder import Finder
from .gaps import with_cautions
from .hits import Annotation, Hit
from .tables import TableReadings
from .task import Task

Placed = list[tuple[Stretch, Hit]]


def _left_out(document: Document, finder: Finder) -> Iterator[Message]:
    gaps = (gap.text for paragraph in document.paragraphs for gap in paragraph.gaps)
    if marks := [hit.text for text in gaps for hit in finder.trial(text, IN_PROSE)]:
        yield Message(
            "hidden_text",
            "Marks in struck, deleted or hidden text were left out: {marks}.",
            marks=", ".join(marks[:10]),
        )


def _search(document: Document, task: Task) -> tuple[Annotation, Placed]:
    finder = task.finder("\n\n".join(each.text for each in document.paragraphs if not each.is_aside))
    tables, placed = TableReadings(document.tables, task.options), []
    for paragraph in document.paragraphs:
        hits = tables.merged(paragraph, finder.hits_in(paragraph.text, context=paragraph.context))
        hits = with_cautions(hits, paragraph.gaps, paragraph.text)
        placed += [(Stretch(paragraph, hit.start, hit.end), hit) for hit in finder.record(paragraph.text, hits)]
    found, places = finder.annotation(), document.places([stretch for stretch, _ in placed], task.lang)
    found.hits = [replace(hit, place=place) for hit, place in zip(found.hits, places, strict=True)]
    found.unread += tables.unread
    return replace(
        found, encoding=document.encoding, not_read=[*document.not_read, *_left_out(document, finder)]
    ), placed


def _notes(placed: Placed, lang: str) -> Iterator[Note]:
    worded: dict[object, str] = {}  # equal marks share one answer, so each note is worded once
    for stretch, hit in placed:
        if (key := (id(hit.answer), hit.remarks)) not in worded:
            worded[key] = hit.written_note(lang)
        yield Note(stretch, worded[key])


def annotate_document(document: Document, scratch: Path, task: Task) -> Annotation:
    def possible_notes() -> Iterator[tuple[str, Note]]:
        _, placed = _search(document, task)
        return ((lang, note) for lang in LANGUAGES for note in _notes(placed, lang))

    removed = document.remove_notes(possible_notes)
    found, placed = (
        (Annotation("", encoding=document.encoding, removed=removed), []) if task.strip else _search(document, task)
    )
    document.save(list(_notes(placed, task.lang)), scratch, task.lang)
    return found


def annotate(
    text: str,
    *,
    system: str | None = None,
    feature: str | None = None,
    classes: str = "selected",
    tables: TablesArgument = None,
    lang: str = "en",
    **choices: str | None,
) -> Annotation:
    """Put a note after each old mark. The result's `annotated` is the new text."""
    document = text_document(text)
    found, placed = _search(
        document, Task(with_choices(make_options(system, feature, classes, tables), **choices), lang)
    )
    return replace(found, annotated=document.with_notes(list(_notes(placed, lang))))


def strip_notes(text: str) -> str:
    """The text as it was before `annotate`."""
    return text_document(text).source
