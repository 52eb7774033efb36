"""Tell a dimension from other text by the arrowed line beneath it."""

import cv2
import numpy as np

from xref.ocr.alphabet import DIGIT_HEIGHT, HEIGHT
from xref.ocr.lines import Cut, Line, cut_strip
from xref.ocr.models import Array

_LONGEST_LABEL, _FARTHEST_ARROW = 14, 10  # in digit heights
_FLANK = 6  # pixels of the strip on each side of the rule


def stands_on_dimension_line(ink: Array, line: Line) -> bool:
    """A table's rule or an underline has no arrowhead, so the steel 40Х of a title block is no size."""
    if line.length > _LONGEST_LABEL * line.height:
        return False
    strip = cut_strip(ink, line.widened(_FARTHEST_ARROW), Cut(lift=1.5))
    margin = (_FARTHEST_ARROW - 1) * DIGIT_HEIGHT
    under_text = cv2.dilate(strip[:, margin:-margin], np.ones((2, 1), np.uint8))
    darkness = np.percentile(under_text, 15, axis=1)[_FLANK : HEIGHT - _FLANK]
    if darkness.max() < 0.25:
        return False
    nearest = int(np.argmax(darkness >= 0.25))
    row = nearest + int(darkness[nearest : nearest + 4].argmax()) + _FLANK
    band = strip[row - _FLANK : row + _FLANK + 1] > 0.35
    # An arrowhead is a solid blot, thicker than the rule and longer than a crossing line is wide.
    rule = int(np.median(band[_FLANK - 2 : _FLANK + 3, margin:-margin].sum(axis=0)))
    band[:, band[0] | band[-1]] = False  # letters and upright rules
    blots = cv2.erode(band.astype(np.uint8), np.ones((max(rule + 2, 3), 5), np.uint8), borderValue=(0,))
    return bool(blots[_FLANK - 2 : _FLANK + 3].any())
