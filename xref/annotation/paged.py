"""PDF, DjVu and pictures. Whichever goes in, a PDF comes out."""

import math
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, closing, contextmanager
from dataclasses import replace
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING

from ..errors import FileError, UsageError
from ..files.safety import atomic, cannot_write, damaged, parsing
from ..messages import Message
from ..pages.document import Document, chosen_pages, too_many_pages
from ..pages.passage import Passage, Point, Quad
from ..pages.pdf import Pdf
from .doubts import with_doubts
from .finder import Finder
from .hits import Annotation, Box, Hit
from .page_reading import PageTexts
from .pdf_notes import Note, forbids_notes, strip_notes, write_notes
from .text import Task

if TYPE_CHECKING:
    from PIL.Image import Image

_CROP_PIXELS = (640, 320)


def _open(source: Path, kind: str, task: Task) -> Document:
    if kind == "pdf":
        return Pdf(source, task.page_limits)
    if kind == "picture":
        from ..pages.picture import Picture

        return Picture(source, task.page_limits)
    try:
        from ..pages.djvu import Djvu
    except ModuleNotFoundError:
        raise UsageError(
            Message("missing_extra", "DjVu needs the optional djvu-rs package. Run: pip install djvu-rs")
        ) from None
    return Djvu(source, task.page_limits)


def _enclosing(quads: list[Quad]) -> Quad:
    """One quad round a line's characters, along the first one's direction."""
    (x0, y0), (x1, y1) = quads[0].top_left, quads[0].top_right
    angle = math.atan2(y1 - y0, x1 - x0)
    cos, sin = math.cos(angle), math.sin(angle)
    along = [x * cos + y * sin for quad in quads for x, y in quad]
    down = [y * cos - x * sin for quad in quads for x, y in quad]
    left, right, top, bottom = min(along), max(along), min(down), max(down)
    corners = ((left, top), (right, top), (right, bottom), (left, bottom))
    return Quad(*((u * cos - v * sin, u * sin + v * cos) for u, v in corners))


def _placed(hit: Hit, passage: Passage, number: int) -> Hit:
    lines: list[list[Quad]] = [[]]
    for char, quad in zip(passage.text[hit.start : hit.end], passage.quads[hit.start : hit.end], strict=True):
        if char == "\n":
            lines.append([])
        elif quad:
            lines[-1].append(quad)
    quads = tuple(_enclosing(line) for line in lines if line) or (_enclosing(list(filter(None, passage.quads))),)
    xs, ys = zip(*(corner for quad in quads for corner in quad), strict=True)
    box = Box(*(round(max(value, 0), 1) for value in (min(xs), min(ys), max(xs), max(ys))))
    return replace(hit, place=str(number), page=number, box=box, quads=quads, by_ocr=passage.by_ocr)


def _search(pages: PageTexts, task: Task) -> Annotation:
    finder: Finder = task.finder("\n".join(text for _, text in sorted(pages.texts.items())))
    for number, passages in pages:
        for passage in passages:
            hits = with_doubts(finder.hits_in(passage.text, lead=passage.lead), passage, finder)
            finder.record(passage.text, [_placed(hit, passage, number) for hit in hits])
    return replace(finder.annotation(), skipped_pages=pages.skipped)


def _crop(image: "Image", scale: float, box: Box) -> bytes:
    margin = 0.5 * min(box.x1 - box.x0, box.y1 - box.y0) + 2
    left, top = (max(0, int((edge - margin) * scale)) for edge in (box.x0, box.y0))
    right, bottom = (math.ceil((edge + margin) * scale) for edge in (box.x1, box.y1))
    crop = image.crop((left, top, max(min(right, image.width), left + 1), max(min(bottom, image.height), top + 1)))
    crop.thumbnail(_CROP_PIXELS)
    crop.save(png := BytesIO(), "PNG")
    return png.getvalue()


def _with_crops(hits: Iterable[Hit], document: Document, task: Task) -> Iterator[Hit]:
    shown, image = None, None
    for hit in hits:
        if hit.by_ocr and hit.page and hit.box:
            if hit.page != shown:
                shown = hit.page
                image = document.image(shown) if document.pixels(shown) <= task.page_limits.pixels else None
            if image:
                width, _ = document.size(hit.page)
                hit = replace(hit, crop=_crop(image, image.width / width, hit.box))
        yield hit


def _notes(hits: Iterable[Hit], document: Document, pdf: Pdf, lang: str) -> dict[int, list[Note]]:
    by_page: dict[int, list[Hit]] = {}
    for hit in hits:
        by_page.setdefault(hit.page or 0, []).append(hit)
    return {number: _page_notes(number, on_page, document, pdf, lang) for number, on_page in by_page.items()}


def _page_notes(number: int, hits: list[Hit], document: Document, pdf: Pdf, lang: str) -> list[Note]:
    (width, height), (pdf_width, pdf_height) = document.size(number), pdf.size(number)
    shown = pdf.shown_matrix(number)

    def in_pdf(point: Point) -> Point:
        x, y = point
        x, y = x * pdf_width / width - shown.e, y * pdf_height / height - shown.f
        return x * shown.a + y * shown.b, x * shown.c + y * shown.d  # it only turns, so its transpose undoes it

    return [
        Note(hit.written_note(lang), [Quad(*map(in_pdf, quad)) for quad in hit.quads], bool(hit.candidates))
        for hit in hits
    ]


@contextmanager
def _writing(source: Path, target: Path) -> Iterator[None]:
    """Tell a full disk from a file that pypdf cannot follow."""
    with parsing(source):
        try:
            yield
        except OSError as error:
            raise cannot_write(target, error.strerror or error) from error


def annotate_pages(source: Path, kind: str, target: Path, task: Task, finished: ExitStack) -> Annotation:
    """The target is replaced when `finished` closes. A PDF that forbids notes has no output."""
    if task.strip and kind != "pdf":
        raise FileError(
            Message("unknown_format", "{name} holds no notes of ours. Strip the annotated PDF.", name=source.name)
        )
    with closing(_open(source, kind, task)) as document, TemporaryDirectory(prefix="xref-") as folder:
        if not document.page_count:
            raise damaged(source, "0 pages")
        numbers = chosen_pages(task.pages, document.page_count)
        with parsing(source):
            forbidden = kind == "pdf" and forbids_notes(source)
        scratch = None if forbidden else finished.enter_context(atomic(target))
        if task.strip:
            if not scratch:
                return Annotation("", removed=0, notes_forbidden=True)
            with _writing(source, target):
                removed = strip_notes(source, scratch, numbers if task.pages else None)
            return Annotation("", removed=removed, output=target)
        if len(numbers) > task.page_limits.pages:
            raise too_many_pages(source, task.page_limits.pages)
        pages = PageTexts(document, source, numbers, task, Path(folder))
        found = _search(pages, task)
        if task.with_crops:
            found.hits = list(_with_crops(found.hits, document, task))
        if not scratch:
            return replace(found, notes_forbidden=True)
        with _writing(source, target):
            path = document.as_pdf(Path(folder))
            with closing(Pdf(path, task.page_limits)) as pdf:
                notes = _notes(found.hits, document, pdf, task.lang)
            # Notes of an earlier run stay on the pages that this one did not read.
            write_notes(path, scratch, notes, None if len(pages.texts) == document.page_count else sorted(pages.texts))
    return replace(found, output=target)
