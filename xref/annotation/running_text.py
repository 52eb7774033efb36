"""Annotating a document of paragraphs and tables."""

from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import replace
from itertools import accumulate
from pathlib import Path

from ..formats.document import Document, Note, Stretch
from ..formats.known import text_document
from ..marks.kinds import with_choices
from ..messages import LANGUAGES, Message
from ..options import make_options
from ..own_tables import TablesArgument
from ..reading.place import IN_PROSE
from .corrections import Corrections, hits_of, with_their_finish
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
    tables, placed = TableReadings(document, task.options), []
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


def _corrected(document: Document, corrections: Corrections, task: Task) -> tuple[Annotation, Placed]:
    starts = list(accumulate((len(each.text) + 1 for each in document.paragraphs), initial=0))
    found, placed = Annotation("\n".join(each.text for each in document.paragraphs), encoding=document.encoding), []
    for mark in sorted(corrections.marks, key=lambda mark: mark.span or (0, 0)):
        start, end = mark.span or (-1, -1)
        at = bisect_right(starts, start) - 1
        is_in_text = 0 <= at < len(document.paragraphs) and start < end < starts[at + 1]
        for hit in hits_of(mark, with_their_finish(task.options, corrections), max(start, 0)):
            if is_in_text:
                stretch = Stretch(document.paragraphs[at], start - starts[at], end - starts[at])
                placed.append((stretch, replace(hit, end=end, place=stretch.paragraph.place)))
            else:
                found.not_read.append(
                    Message(
                        "no_place", "“{text}” stands on no text of the file, so it has no note there.", text=hit.text
                    )
                )
    return replace(found, hits=[hit for _, hit in placed]), placed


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
    placed: Placed = []
    if task.strip:
        found = Annotation("", encoding=document.encoding, removed=removed)
    else:
        found, placed = _corrected(document, task.corrections, task) if task.corrections else _search(document, task)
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
