"""The figures on a page read by OCR that are no marks, so that a person can see what may have been missed."""

import re
from collections.abc import Iterator
from statistics import median

from ..formats.pages.passage import Passage
from .hits import Hit, Label
from .placing import box_of, quads_of

LEAST_DIGIT_PIXELS = 10


def other_labels(passage: Passage, hits: list[Hit], page: int) -> Iterator[Label]:
    """Each line with a digit, or each stretch of one between its marks."""
    rest = passage.text
    for hit in hits:
        rest = rest[: hit.start] + "\n" * (hit.end - hit.start) + rest[hit.end :]
    for found in re.finditer(r"\S(?:.*\S)?", rest):
        if re.search(r"\d", found[0]):
            start, end = found.span()
            is_sure = not any(doubt.start < end and start < doubt.end for doubt in passage.doubts)
            yield Label(page, box_of(quads_of(passage, start, end)), found[0], is_sure)


def small_digit_pixels(passages: list[Passage]) -> float | None:
    """The usual height of a page's digits, if that is too small to read."""
    heights = [each.digit_pixels for each in passages if each.digit_pixels and re.search(r"\d", each.text)]
    return median(heights) if heights and median(heights) < LEAST_DIGIT_PIXELS else None
