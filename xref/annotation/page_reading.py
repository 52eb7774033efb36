"""Getting the passages of each page, from its text layer or by OCR."""

import pickle
from collections import deque
from collections.abc import Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from ..errors import UsageError
from ..extras import provide
from ..formats.pages.document import Area, Pages, too_many_pages, too_many_pixels
from ..formats.pages.passage import Passage, Quad
from ..machine import cores
from ..messages import Message
from ..ocr import page as ocr
from .hits import Box
from .placing import box_of, quads_of
from .task import Task

if TYPE_CHECKING:
    from PIL.Image import Image

_MOST_PIXELS_AT_ONCE = 160_000_000
_AREA_MARGIN = 6  # points


def _needs_ocr(path: Path) -> UsageError:
    return UsageError(
        Message(
            "needs_ocr",
            '{name} needs OCR, which is not installed. In the fitxref checkout, run: pip install ".[ocr]"',
            name=path.name,
        )
    )


def _only(image: "Image", size: tuple[float, float], areas: tuple[Area, ...]) -> "Image":
    """The image with all else painted white."""
    kept, scale = image.point(lambda _: 255), image.width / size[0]
    for left, top, right, bottom in areas:
        edges = left - _AREA_MARGIN, top - _AREA_MARGIN, right + _AREA_MARGIN, bottom + _AREA_MARGIN
        x0, y0, x1, y1 = (
            min(max(round(edge * scale), 0), side) for edge, side in zip(edges, image.size * 2, strict=True)
        )
        kept.paste(image.crop((x0, y0, x1, y1)), (x0, y0))
    return kept


def _beside(text: list[Passage], recognised: list[Passage]) -> list[Passage]:
    """A page's real text, and what OCR read apart from it."""
    lines = [line for each in text if any(each.quads) for line in quads_of(each, 0, len(each.text))]
    boxes = [box_of([line]) for line in lines]

    def is_new(passage: Passage) -> bool:
        places = [
            box_of([quad]) for char, quad in zip(passage.text, passage.quads, strict=True) if quad and char != " "
        ]
        middles = [((x0 + x1) / 2, (y0 + y1) / 2) for x0, y0, x1, y1 in places]
        return sum(any(map(Box(x, y, x, y).overlaps, boxes)) for x, y in middles) < 0.85 * len(middles)

    return text + list(filter(is_new, recognised))


def _recognised(image: "Image", size: tuple[float, float], threads: int) -> list[Passage]:
    width, height = size
    across, down = width / image.width, height / image.height

    def scaled(quad: Quad | None) -> Quad | None:
        return quad and Quad(*((x * across, y * down) for x, y in quad))

    passages = ocr.read_page(image, threads)
    return [replace(passage, quads=tuple(map(scaled, passage.quads)), by_ocr=True) for passage in passages]


class PageTexts:
    """A document's passages. They wait in `folder`, since a mark is read in the light of the whole text."""

    def __init__(self, document: Pages, path: Path, numbers: list[int], task: Task, folder: Path) -> None:
        self._document, self._path, self._task, self._folder = document, path, task, folder
        self._expected = len(numbers)
        self.texts: dict[int, str] = {}
        self.skipped: list[int] = []
        self.recognised: list[int] = []
        self.blank: list[int] = []
        self.in_part: list[int] = []
        self.with_hidden_text: list[int] = []
        self._typed_on: dict[int, Sequence[Passage]] = {}
        self._drawn_areas: dict[int, tuple[Area, ...]] = {}
        if task.ocr == "always" or (task.ocr == "auto" and not ocr.is_available() and self._has_scans(numbers)):
            provide("ocr")
        if task.ocr == "always" and not ocr.is_available():
            raise _needs_ocr(path)
        scans = self._read_text_layers(numbers, task.ocr != "never" and ocr.is_available())
        if self.skipped and task.ocr == "auto" and not any(self.texts.values()):
            raise _needs_ocr(path)
        if scans:
            self._recognise(scans)

    def _has_scans(self, numbers: list[int]) -> bool:
        return any(self._document.text_layer(number).is_scan for number in numbers)

    def _store(self, number: int, passages: list[Passage]) -> None:
        (self._folder / str(number)).write_bytes(pickle.dumps(passages))

    def _stored(self, number: int) -> list[Passage]:
        passages: list[Passage] = pickle.loads((self._folder / str(number)).read_bytes())
        return passages

    def _keep(self, number: int, passages: list[Passage]) -> None:
        passages = [*self._typed_on.pop(number, ()), *passages]
        self._store(number, passages)
        self.texts[number] = "\n".join(passage.text for passage in passages)
        if self._task.progress:
            self._task.progress(len(self.texts) + len(self.skipped), self._expected)

    def _read_text_layers(self, numbers: list[int], with_ocr: bool) -> dict[int, int]:
        """The pages left for OCR, with their pixels. So limits are checked before the slow work starts."""
        scans, limits = {}, self._task.page_limits
        for number in numbers:
            layer = self._document.text_layer(number)
            self._typed_on[number] = layer.typed_on
            self.with_hidden_text += [number] * layer.has_hidden_text
            if self._task.ocr == "always" or (layer.is_scan and with_ocr):
                scans[number] = self._document.pixels(number)
                if scans[number] > limits.pixels:
                    raise too_many_pixels(self._path, limits.pixels)
                if len(scans) > limits.ocr_pages:
                    raise too_many_pages(self._path, limits.ocr_pages)
            elif layer.is_scan and not layer.passages:
                self.skipped.append(number)
                if layer.typed_on:
                    self._keep(number, [])
            elif layer.drawn_areas and not layer.is_scan:
                self._store(number, layer.passages)
                self._drawn_areas[number] = layer.drawn_areas
            else:  # a scan's own text was made by some OCR too
                self._keep(number, [replace(passage, by_ocr=layer.is_scan) for passage in layer.passages])
        for number in self._drawn_areas:  # these have text to give, so a limit on OCR is no reason to refuse them
            if with_ocr and len(scans) < limits.ocr_pages and self._document.pixels(number) <= limits.pixels:
                scans[number] = self._document.pixels(number)
            else:
                self.in_part.append(number)
                self._keep(number, self._stored(number))
        return dict(sorted(scans.items()))

    def _recognise(self, scans: dict[int, int]) -> None:
        """Threads need no main guard in the caller, and recognition releases the GIL. Only this one decodes pages."""
        workers = max(1, min(cores(), len(scans), _MOST_PIXELS_AT_ONCE // max(1, *scans.values())))
        pending: deque[tuple[int, Future[list[Passage]]]] = deque()

        def keep_oldest() -> None:
            number, reading = pending.popleft()
            passages = reading.result()
            if number in self._drawn_areas:
                passages = _beside(self._stored(number), passages)
            self.recognised.append(number)
            self.blank += [] if passages else [number]
            self._keep(number, passages)

        pool = ThreadPoolExecutor(workers)
        try:
            for number in scans:
                image, size = self._document.image(number), self._document.size(number)
                if number in self._drawn_areas:
                    image = _only(image, size, self._drawn_areas[number])
                pending.append((number, pool.submit(_recognised, image, size, cores() // workers)))
                if len(pending) > workers:
                    keep_oldest()
            while pending:
                keep_oldest()
        finally:
            pool.shutdown(wait=False, cancel_futures=True)

    def __iter__(self) -> Iterator[tuple[int, list[Passage]]]:
        for number in sorted(self.texts):
            yield number, self._stored(number)
