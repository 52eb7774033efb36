"""Read one scanned page."""

from importlib.util import find_spec
from typing import TYPE_CHECKING

from xref.formats.pages.passage import Passage

if TYPE_CHECKING:
    from PIL.Image import Image


def is_available() -> bool:
    """Whether the extra `ocr` is installed."""
    return all(find_spec(name) for name in ("onnxruntime", "cv2", "PIL", "rapidocr"))


def read_page(image: "Image", threads: int = 1) -> list[Passage]:
    """The page's passages in reading order, placed in the image's pixels."""
    import cv2

    from xref.ocr.detection import ink_of
    from xref.ocr.models import load_models
    from xref.ocr.passages import passages_of
    from xref.ocr.readers import read_lines

    cv2.setNumThreads(threads)
    return passages_of(*read_lines(load_models(threads), ink_of(image)))
