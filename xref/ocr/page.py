"""Read one scanned page."""

from importlib.util import find_spec
from typing import TYPE_CHECKING

from xref.pages.passage import Passage

if TYPE_CHECKING:
    from PIL.Image import Image


def is_available() -> bool:
    """Whether the extra `ocr` is installed."""
    return all(find_spec(name) for name in ("onnxruntime", "cv2", "PIL", "rapidocr"))


def read_page(image: "Image", threads: int = 1) -> list[Passage]:
    """The page's passages in reading order, placed in the image's pixels."""
    import cv2

    from xref.ocr.detection import find_lines, ink_of
    from xref.ocr.dimensions import stands_on_dimension_line
    from xref.ocr.fitting import fit_lines
    from xref.ocr.models import load_models
    from xref.ocr.passages import ReadLine, passages_of
    from xref.ocr.voting import read_words

    cv2.setNumThreads(threads)
    models = load_models(threads)
    ink = ink_of(image)
    lines, turn = fit_lines(models, ink, find_lines(models, ink))
    read = [
        ReadLine(fitted.line, read_words(models, ink, fitted), stands_on_dimension_line(ink, fitted.line))
        for fitted in lines
    ]
    return passages_of(read, turn)
