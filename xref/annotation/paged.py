"""Annotating pages, whose text has a place."""

import math
from collections.abc import Collection, Iterable, Iterator
from contextlib import ExitStack, closing
from dataclasses import replace
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING

from ..formats.known import Format, copy_of, open_pages
from ..formats.pages.document import Highlight, Pages, chosen_pages, too_many_pages
from ..formats.pages.passage import Passage, Quad
from ..formats.safety import atomic, damaged
from .corrections import annotation_of
from .coverage import Coverage
from .doubts import with_doubts
from .finder import Finder
from .hits import Annotation, Box, Hit, Label
from .labels import other_labels, small_digit_pixels
from .page_reading import PageTexts
from .placing import box_of, quads_of
from .sheet_clues import shaft_title, with_sheet_clues
from .task import Task

if TYPE_CHECKING:
    from PIL.Image import Image

_CROP_PIXELS = (640, 320)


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
    coverage = Coverage(pages.recognised, pages.in_part, small_digits, pages.blank, pages.with_hidden_text)
    return replace(
        finder.annotation(),
        skipped_pages=pages.skipped,
        labels=labels,
        coverage=coverage,
        not_read=list(coverage.not_read()),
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


def _with_crops(hits: Iterable[Hit], document: Pages, task: Task) -> Iterator[Hit]:
    shown, image = None, None
    for hit in hits:
        if hit.by_ocr and hit.page and hit.box:
            if hit.page != shown:
                shown = hit.page
                image = document.image(shown) if document.pixels(shown) <= task.page_limits.pixels else None
            if image:
                hit = replace(hit, crop=_crop(image, document.size(hit.page), hit.box))
        yield hit


def _on_a_page(hit: Hit, document: Pages) -> Hit:
    """A mark that was added with no place gets its note in the first page's corner."""
    side = min(document.size(1)) / 50
    corner = Quad((0, 0), (side, 0), (side, side), (0, side))
    return hit if hit.page and hit.quads else replace(hit, page=1, place="1", quads=(corner,))


def _notes(hits: Iterable[Hit], lang: str) -> dict[int, list[Highlight]]:
    by_page: dict[int, list[Highlight]] = {}
    for hit in hits:
        by_page.setdefault(hit.page or 0, []).append(Highlight(hit.written_note(lang), hit.quads, bool(hit.candidates)))
    return by_page


def annotate_pages(source: Path, kind: Format, target: Path, task: Task, finished: ExitStack) -> Annotation:
    """The target is replaced when `finished` closes. A file that forbids notes has no output."""
    with closing(open_pages(source, kind, task.page_limits)) as document, TemporaryDirectory(prefix="xref-") as folder:
        if not document.page_count:
            raise damaged(source, "0 pages")
        numbers, copy = chosen_pages(task.pages, document.page_count), copy_of(document, source, task.page_limits)
        scratch = None if copy.is_forbidden else finished.enter_context(atomic(target))
        if task.strip:
            if not scratch:
                return Annotation("", removed=0, notes_forbidden=True)
            return Annotation("", removed=copy.strip(scratch, target, numbers if task.pages else None), output=target)
        if len(numbers) > task.page_limits.pages:
            raise too_many_pages(source, task.page_limits.pages)
        read: Collection[int] = numbers
        if task.corrections:
            found = annotation_of(task.corrections, task.options)
            found.hits = [_on_a_page(hit, document) for hit in found.hits if (hit.page or 1) in numbers]
        else:
            pages = PageTexts(document, source, numbers, task, Path(folder))
            found, read = _search(pages, task), pages.texts.keys()
            found.not_read += document.not_read
        if task.with_crops:
            found.hits = list(_with_crops(found.hits, document, task))
        if not scratch:
            return replace(found, notes_forbidden=True)
        copy.write(_notes(found.hits, task.lang), scratch, target, Path(folder), read)
    return replace(found, output=target)
