"""Getting the passages of each page, from its text layer or by OCR."""

import os
import pickle
from collections import deque
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from ..errors import UsageError
from ..messages import Message
from ..ocr import page as ocr
from ..pages.document import Document, too_many_pages, too_many_pixels
from ..pages.passage import Passage, Quad
from .text import Task

if TYPE_CHECKING:
    from PIL.Image import Image

_MOST_PIXELS_AT_ONCE = 160_000_000


def _needs_ocr(path: Path) -> UsageError:
    return UsageError(
        Message(
            "needs_ocr",
            '{name} needs OCR, which is not installed. In the fitxref checkout, run: pip install ".[ocr]"',
            name=path.name,
        )
    )


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _recognised(image: "Image", size: tuple[float, float], threads: int) -> list[Passage]:
    width, height = size
    across, down = width / image.width, height / image.height

    def scaled(quad: Quad | None) -> Quad | None:
        return quad and Quad(*((x * across, y * down) for x, y in quad))

    passages = ocr.read_page(image, threads)
    return [replace(passage, quads=tuple(map(scaled, passage.quads)), by_ocr=True) for passage in passages]


class PageTexts:
    """A document's passages. They wait in `folder`, since a mark is read in the light of the whole text."""

    def __init__(self, document: Document, path: Path, numbers: list[int], task: Task, folder: Path) -> None:
        self._document, self._path, self._task, self._folder = document, path, task, folder
        self._expected = len(numbers)
        self.texts: dict[int, str] = {}
        self.skipped: list[int] = []
        if task.ocr == "always" and not ocr.is_available():
            raise _needs_ocr(path)
        scans = self._read_text_layers(numbers, task.ocr != "never" and ocr.is_available())
        if self.skipped and task.ocr == "auto" and not any(self.texts.values()):
            raise _needs_ocr(path)
        if scans:
            self._recognise(scans)

    def _keep(self, number: int, passages: list[Passage]) -> None:
        (self._folder / str(number)).write_bytes(pickle.dumps(passages))
        self.texts[number] = "\n".join(passage.text for passage in passages)
        if self._task.progress:
            self._task.progress(len(self.texts) + len(self.skipped), self._expected)

    def _read_text_layers(self, numbers: list[int], with_ocr: bool) -> dict[int, int]:
        """The pages left for OCR, with their pixels. So limits are checked before the slow work starts."""
        scans, limits = {}, self._task.page_limits
        for number in numbers:
            layer = None if self._task.ocr == "always" else self._document.text_layer(number)
            if layer is None or (layer.is_scan and with_ocr):
                scans[number] = self._document.pixels(number)
                if scans[number] > limits.pixels:
                    raise too_many_pixels(self._path, limits.pixels)
                if len(scans) > limits.ocr_pages:
                    raise too_many_pages(self._path, limits.ocr_pages)
            elif layer.is_scan and not layer.passages:
                self.skipped.append(number)
            else:  # a scan's own text was made by some OCR too
                self._keep(number, [replace(passage, by_ocr=layer.is_scan) for passage in layer.passages])
        return scans

    def _recognise(self, scans: dict[int, int]) -> None:
        """Threads need no main guard in the caller, and recognition releases the GIL. Only this one decodes pages."""
        workers = max(1, min(_cores(), len(scans), _MOST_PIXELS_AT_ONCE // max(1, *scans.values())))
        pending: deque[tuple[int, Future[list[Passage]]]] = deque()

        def keep_oldest() -> None:
            number, reading = pending.popleft()
            self._keep(number, reading.result())

        pool = ThreadPoolExecutor(workers)
        try:
            for number in scans:
                image, size = self._document.image(number), self._document.size(number)
                pending.append((number, pool.submit(_recognised, image, size, _cores() // workers)))
                if len(pending) > workers:
                    keep_oldest()
            while pending:
                keep_oldest()
        finally:
            pool.shutdown(wait=False, cancel_futures=True)

    def __iter__(self) -> Iterator[tuple[int, list[Passage]]]:
        for number in sorted(self.texts):
            yield number, pickle.loads((self._folder / str(number)).read_bytes())
