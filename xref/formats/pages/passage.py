"""What a page's text layer and OCR both give."""

from dataclasses import dataclass
from typing import NamedTuple

from ...reading.place import IN_PROSE, Context

Point = tuple[float, float]


class Quad(NamedTuple):
    """A character's corners as it is read, in units from the top left of the page as it is shown."""

    top_left: Point
    top_right: Point
    bottom_right: Point
    bottom_left: Point


class Doubt(NamedTuple):
    """A stretch on which OCR's readings disagree."""

    start: int
    end: int
    candidates: tuple[str, ...]  # for the whole stretch, likeliest first; none if it is unlikely to be a mark


@dataclass(frozen=True)
class Passage:
    """A paragraph, a line or one label of a drawing."""

    text: str
    quads: tuple[Quad | None, ...]  # one for each character; None for one that we put in, such as a line break
    by_ocr: bool = False
    doubts: tuple[Doubt, ...] = ()
    context: Context = IN_PROSE
    leanings: tuple[range, ...] = ()  # stretches that OCR settled by our table of limits
    digit_pixels: float = 0  # the height at which OCR saw its digits
