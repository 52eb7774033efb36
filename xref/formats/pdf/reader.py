"""Reading a PDF with pdfium."""

import math
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pypdfium2 as pdfium

from ...messages import Message
from ...reading.place import Context
from ..document import embedded
from ..pages.document import Area, PageLimits, TextLayer
from ..pages.layout import passages_of
from ..pages.passage import Passage, Point, Quad
from ..safety import parsing, protected
from . import structure
from .characters import are_legible
from .content import drawn_on, glyphs_of, has_text, shown_matrix
from .notes import opened

if TYPE_CHECKING:
    from PIL.Image import Image

# pdfium allows one caller at a time in a process, even for different files. So that the garbage collector never
# calls it from another thread, everything is closed under this lock.
_PDFIUM = threading.RLock()
_PAGES_PER_OPENING = 50  # pdfium keeps what it has parsed until the file is closed
_LEAST_SCALE, _USUAL_SCALE, _GREATEST_SCALE = 150 / 72, 300 / 72, 400 / 72


def _passage_over(area: Area, text: str, name: str) -> Passage:
    """A field or a comment does not say where each of its characters stands."""
    left, top, right, bottom = area
    whole = Quad((left, top), (right, top), (right, bottom), (left, bottom))
    return Passage(text, (whole,) * len(text), context=Context(heading=f"{name[:60]} " * bool(name)))


def _scaled(passage: Passage, unit: float) -> Passage:
    quads = (quad and Quad(*((x * unit, y * unit) for x, y in quad)) for quad in passage.quads)
    return passage if unit == 1 else replace(passage, quads=tuple(quads))


class Pdf:
    def __init__(self, path: Path, limits: PageLimits) -> None:
        self._path, self._limits, self._pages_opened = path, limits, 0
        with _PDFIUM, parsing(path):
            try:
                self._file = pdfium.PdfDocument(path)
            except pdfium.PdfiumError as error:
                if error.err_code in (pdfium.raw.FPDF_ERR_PASSWORD, pdfium.raw.FPDF_ERR_SECURITY):
                    raise protected(path) from None
                raise
            self.page_count = len(self._file)
        self._cleanup = ExitStack()
        self._cleanup.callback(self._close_file)
        try:
            with parsing(path):
                self._structure = self._cleanup.enter_context(opened(path))
                self.not_read: Sequence[Message] = list(map(embedded, structure.embedded_names(self._structure)))
        except BaseException:
            self.close()
            raise

    @contextmanager
    def _page(self, number: int) -> Iterator[Any]:
        with _PDFIUM, parsing(self._path):
            self._pages_opened += 1
            if self._pages_opened % _PAGES_PER_OPENING == 0:
                self._file.close()
                self._file = pdfium.PdfDocument(self._path)
            with closing(self._file[number - 1]) as page:
                yield page

    def _unit(self, number: int) -> float:
        with parsing(self._path):
            return structure.user_unit(self._structure.pages[number - 1])

    def size(self, number: int) -> tuple[float, float]:
        with _PDFIUM, parsing(self._path):
            width, height = self._file.get_page_size(number - 1)
        return width * self._unit(number), height * self._unit(number)

    def to_own_coordinates(self, number: int, size: tuple[float, float]) -> Callable[[Point], Point]:
        """From a place on the page as it is shown at this size."""
        with self._page(number) as page:
            shown, (width, height) = shown_matrix(page), page.get_size()

        def own(point: Point) -> Point:
            x, y = point[0] * width / size[0] - shown.e, point[1] * height / size[1] - shown.f
            return x * shown.a + y * shown.b, x * shown.c + y * shown.d  # it only turns, so its transpose undoes it

        return own

    def text_layer(self, number: int) -> TextLayer:
        with self._page(number) as page:
            overlays = list(structure.overlays(self._structure, self._structure.pages[number - 1]))
            areas = [shown_matrix(page).on_rect(*each.rectangle) for each in overlays]
            drawn = drawn_on(page, with_strokes=has_text(page))
            suspects = range(len(drawn.texts)) if structure.has_layers(self._structure) else sorted(drawn.maybe_hidden)
            # A scan's text is meant to be hidden.
            glyphs, hidden = glyphs_of(page, [] if drawn.is_scan(True) else [drawn.texts[at] for at in suspects])
        for (left, top, right, bottom), overlay in zip(areas, overlays, strict=True):
            if overlay.is_opaque:
                under = {each for each in glyphs if left <= each.origin[0] < right and top < each.origin[1] <= bottom}
                glyphs, hidden = [each for each in glyphs if each not in under], [*hidden, *under]
        is_legible, unit = are_legible(glyphs), self._unit(number)
        passages = passages_of(glyphs, drawn.strokes) if is_legible else []
        is_scan = not is_legible or drawn.is_scan(bool(passages))
        typed = [
            _passage_over(area, each.text, each.name) for area, each in zip(areas, overlays, strict=True) if each.text
        ]
        return TextLayer(
            [_scaled(passage, unit) for passage in passages],
            is_scan,
            tuple((a * unit, b * unit, c * unit, d * unit) for a, b, c, d in drawn.lettered_areas()),
            any(glyph.text.isdigit() for glyph in hidden),
            [_scaled(passage, unit) for passage in typed],
        )

    def _scale(self, page: Any) -> float:
        """Pixels to a point: the scan's own where that is fine enough, and fewer for a sheet over the limit."""
        own, size = drawn_on(page, with_strokes=False).picture_scale, page.get_size()
        scale = min(own, _GREATEST_SCALE) if own > 190 / 72 or own * max(size) > 2000 else _USUAL_SCALE
        fitting = 0.99 * math.sqrt(self._limits.pixels / math.prod(size))
        return min(scale, max(fitting, _LEAST_SCALE))

    def pixels(self, number: int) -> int:
        with self._page(number) as page:
            return int(math.prod(page.get_size()) * self._scale(page) ** 2)

    def image(self, number: int) -> "Image":
        with self._page(number) as page:
            # pdfium rounds the size up, and a scan is best left at its own pixels.
            scale = self._scale(page) * (1 - 1e-6)
            with closing(page.render(scale, grayscale=True, draw_annots=False)) as bitmap:
                image: Image = bitmap.to_pil().copy()
        return image

    def as_pdf(self, folder: Path) -> Path:
        return self._path

    def close(self) -> None:
        self._cleanup.close()

    def _close_file(self) -> None:
        with _PDFIUM:
            self._file.close()
