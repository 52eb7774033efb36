"""Reading a PDF with pdfium."""

import math
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pypdfium2 as pdfium

from ..files.safety import parsing, protected
from .document import PageLimits, TextLayer
from .layout import passages_of
from .pdf_content import drawn_on, glyphs_of, shown_matrix

if TYPE_CHECKING:
    from PIL.Image import Image

# pdfium allows one caller at a time in a process, even for different files. So that the garbage collector never
# calls it from another thread, everything is closed under this lock.
_PDFIUM = threading.RLock()
_PAGES_PER_OPENING = 50  # pdfium keeps what it has parsed until the file is closed
_LEAST_SCALE, _USUAL_SCALE, _GREATEST_SCALE = 150 / 72, 300 / 72, 400 / 72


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

    @contextmanager
    def _page(self, number: int) -> Iterator[Any]:
        with _PDFIUM, parsing(self._path):
            self._pages_opened += 1
            if self._pages_opened % _PAGES_PER_OPENING == 0:
                self._file.close()
                self._file = pdfium.PdfDocument(self._path)
            with closing(self._file[number - 1]) as page:
                yield page

    def size(self, number: int) -> tuple[float, float]:
        with _PDFIUM, parsing(self._path):
            width, height = self._file.get_page_size(number - 1)
        return width, height

    def shown_matrix(self, number: int) -> Any:
        with self._page(number) as page:
            return shown_matrix(page)

    def text_layer(self, number: int) -> TextLayer:
        with self._page(number) as page:
            glyphs = glyphs_of(page)
            drawn = drawn_on(page, with_strokes=bool(glyphs))
        if sum(glyph.text == "\ufffd" for glyph in glyphs) > 0.3 * len(glyphs):  # fonts that name no characters
            return TextLayer([], is_scan=True)
        passages = passages_of(glyphs, drawn.strokes)
        return TextLayer(passages, drawn.is_scan(bool(passages)), drawn.lettered_areas())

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
            # A hair less, as the size is rounded up and a scan is best left at its own pixels.
            scale = self._scale(page) * (1 - 1e-6)
            with closing(page.render(scale, grayscale=True, draw_annots=False)) as bitmap:
                image: Image = bitmap.to_pil().copy()
        return image

    def as_pdf(self, folder: Path) -> Path:
        return self._path

    def close(self) -> None:
        with _PDFIUM:
            self._file.close()
