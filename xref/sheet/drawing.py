"""A file as a drawing to work on: its pictures, its marks, and the labels that were not read as marks."""

from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass, replace
from io import BytesIO
from itertools import accumulate
from pathlib import Path

from ..annotation.corrections import MAX_MARKS, Correction, Corrections, correction_of, fingerprint
from ..annotation.hits import Annotation, Box
from ..annotation.run import read_document
from ..annotation.task import Task
from ..errors import FileError
from ..formats.document import View
from ..formats.known import document_format, open_document, open_pages
from ..formats.pages.document import chosen_pages
from ..messages import Message

_LONGEST_SIDE, _MOST_VIEWS = 3000, 12


@dataclass(frozen=True)
class Drawing:
    corrections: Corrections
    views: tuple[View, ...] = ()
    labels: tuple[Correction, ...] = ()
    found: Annotation | None = None  # unless corrections were given


def _page_views(source: Path, task: Task, marks: tuple[Correction, ...]) -> Iterator[View]:
    """The first pages with marks, and then the first without."""
    kind = document_format(source, task.reading, task.page_limits)
    with closing(open_pages(source, kind, task.page_limits)) as pages:
        numbers, marked = chosen_pages(task.pages, pages.page_count), {mark.page for mark in marks}
        for number in sorted(sorted(numbers, key=lambda number: number not in marked)[:_MOST_VIEWS]):
            if pages.pixels(number) <= task.page_limits.pixels:
                image = pages.image(number).convert("L")
                image.thumbnail((_LONGEST_SIDE, _LONGEST_SIDE))
                image.save(data := BytesIO(), "JPEG", quality=70)
                yield View(number, pages.size(number), "image/jpeg", data.getvalue())


def _with_document_view(drawing: Drawing, source: Path, task: Task) -> Drawing:
    document = open_document(source, document_format(source, task.reading, task.page_limits), task.reading)
    if (shown := document.view()) is None:
        return drawing
    view, boxes = shown
    starts = accumulate((len(each.text) + 1 for each in document.paragraphs), initial=0)
    texts = {
        start: Correction(" ".join(each.text.split()), "", 1, Box(*boxes[each]), (start, start + len(each.text)))
        for each, start in zip(document.paragraphs, starts, strict=False)
        if each in boxes and any(map(str.isdigit, each.text))
    }
    marks, labels = [], dict(texts)
    for mark in drawing.corrections.marks:
        holders = (
            start for start, text in texts.items() if mark.span and start <= mark.span[0] < (text.span or (0, 0))[1]
        )
        start = next(holders, None)
        labels.pop(-1 if start is None else start, None)
        marks.append(mark if start is None or mark.box else mark._replace(page=1, box=texts[start].box))
    corrections = replace(drawing.corrections, marks=tuple(marks))
    return replace(drawing, corrections=corrections, views=(view,), labels=tuple(labels.values()))


def _read(source: Path, task: Task) -> Drawing:
    found = read_document(source, task)
    marks = tuple(correction_of(hit, task.options, task.lang) for hit in found.hits)
    labels = tuple(Correction(label.text, "", label.page, label.box) for label in found.labels)
    return Drawing(Corrections(marks, "", fingerprint(source), found.finish_mapping), (), labels, found)


def open_drawing(source: Path, task: Task, most_marks: int | None = MAX_MARKS) -> Drawing:
    """With corrections, the file is only pictured."""
    if task.corrections:
        task.corrections.require_made_for(source)
    drawing = Drawing(task.corrections) if task.corrections else _read(source, task)
    if most_marks and len(drawing.corrections.marks) > most_marks:
        raise FileError(
            Message(
                "too_large",
                "{name} has over {limit} marks. Choose some pages, or annotate it as a document.",
                name=source.name,
                limit=most_marks,
            )
        )
    if document_format(source, task.reading, task.page_limits).pages:
        return replace(drawing, views=tuple(_page_views(source, task, drawing.corrections.marks)))
    return _with_document_view(drawing, source, task)
