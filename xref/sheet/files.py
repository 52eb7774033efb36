"""Reading a drawing's marks from a file, and writing its sheet."""

from dataclasses import replace
from pathlib import Path

from ..annotation.corrections import annotation_of, read_corrections
from ..annotation.run import read_document
from ..annotation.task import Task
from ..conversion import Marks, read_marks
from ..errors import require_choice
from ..formats.known import PLAIN_TEXT, document_format, open_document
from ..formats.safety import atomic, wrong_suffix
from ..keeping import PathArgument, protect
from ..marks.reader import ignored
from ..messages import LANGUAGES
from ..options import Options
from ..reading.place import Place
from .drawing import Drawing, open_drawing
from .page import sheet_page


def marks_of_drawing(drawing: Drawing, options: Options) -> Marks:
    found = drawing.found or annotation_of(drawing.corrections, options)
    hits = found.hits
    if drawing.found:  # a DXF's hits get their boxes from its picture
        marks = zip(hits, drawing.corrections.marks, strict=True)
        hits = [replace(hit, page=mark.page, box=mark.box) for hit, mark in marks]
    rest = () if drawing.views else ignored(found.source, ((hit.start, hit.end) for hit in hits))
    unsure = tuple(label.text for label in found.labels if not label.sure)
    return Marks(
        found.source, tuple(hits), (*found.unread, *unsure) if drawing.views else rest, Place.PROSE, drawing.views
    )


def read_file(path: Path, options: Options, corrections: Path | None = None, with_views: bool = False) -> Marks:
    """Plain text is read as if typed. Any other document gives the marks that `annotate` finds in it."""
    task = Task(options, corrections=read_corrections(corrections) if corrections else None)
    if not corrections and document_format(path, task.reading, task.page_limits) is PLAIN_TEXT:
        return read_marks(open_document(path, PLAIN_TEXT, task.reading).paragraphs[0].text.lstrip("\ufeff"), options)
    if with_views or corrections:
        return marks_of_drawing(open_drawing(path, task, most_marks=None), options)
    found = read_document(path, task)
    spans = ((hit.start, hit.end) for hit in found.hits)
    return Marks(found.source, tuple(found.hits), ignored(found.source, spans), Place.PROSE)


def write_sheet(marks: Marks, output: PathArgument, *, title: str = "", lang: str = "en") -> None:
    """Write what `read` found as one HTML page that prints on A4. `title` is the drawing's number."""
    require_choice("lang", lang, LANGUAGES)
    target = Path(output)
    if target.suffix.lower() not in (".html", ".htm"):
        raise wrong_suffix(target, ".html")
    protect([target])
    with atomic(target) as scratch:
        scratch.write_bytes(sheet_page(marks, title, lang).encode(errors="replace"))
