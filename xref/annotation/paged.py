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
from .coverage import Coverage
from .doubts import with_doubts
from .finder import Finder
from .hits import Annotation, Box, Hit, Label
from .labels import other_labels, small_digit_pixels
from .page_reading import PageTexts
from .pdf_notes import Note, forbids_notes, strip_notes, write_notes
from .placing import box_of, quads_of
from .sheet_clues import shaft_title, with_sheet_clues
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


def _placed(hit: Hit, passage: Passage, number: int) -> Hit:
    quads = quads_of(passage, hit.start, hit.end)
    return replace(hit, place=str(number), page=number, box=box_of(quads), quads=quads, by_ocr=passage.by_ocr)


def _search(pages: PageTexts, task: Task) -> Annotation:
    finder: Finder = task.finder("\n".join(text for _, text in sorted(pages.texts.items())))
    labels: list[Label] = []
    small_digits = {}
    for number, passages in pages:
        title = shaft_title(passages)
        in_text: list[Box] = []
        for passage in passages:
            hits = with_doubts(finder.hits_in(passage.text, context=passage.context), passage, finder)
            hits = [_placed(with_sheet_clues(hit, passage, title), passage, number) for hit in hits]
            if passage.by_ocr and number in pages.recognised:
                labels += other_labels(passage, hits, number)
                # Where a page has real text too, that has the last word.
                hits = [hit for hit in hits if not (hit.box and any(map(hit.box.overlaps, in_text)))]
            else:
                in_text += [hit.box for hit in hits if hit.box]
            finder.record(passage.text, hits)
        if pixels := small_digit_pixels(passages):
            small_digits[number] = pixels
    return replace(
        finder.annotation(),
        skipped_pages=pages.skipped,
        labels=labels,
        coverage=Coverage(pages.recognised, pages.in_part, small_digits, pages.blank),
    )


def _crop(image: "Image", size: tuple[float, float], box: Box) -> bytes:
    margin = 0.5 * min(box.x1 - box.x0, box.y1 - box.y0) + 2
    scales = [pixels / side for pixels, side in zip(image.size, size, strict=True)]
    left, top = (max(0, int((edge - margin) * scale)) for edge, scale in zip(box[:2], scales, strict=True))
    right, bottom = (math.ceil((edge + margin) * scale) for edge, scale in zip(box[2:], scales, strict=True))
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
                hit = replace(hit, crop=_crop(image, document.size(hit.page), hit.box))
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
