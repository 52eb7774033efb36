"""Even out a page's light, and find where it has text."""

import math
from itertools import product

import cv2
import numpy as np
from PIL.Image import Image

from xref.ocr.lines import Line
from xref.ocr.models import Array, Models, run_shipped

_LETTER_FOR_DETECTOR = 15  # pixels
_TILE, _TILE_MARGIN = 1280, 64
_DARKEST_PAPER = 0.15  # against the brightest; anything darker is the table under the sheet


def ink_of(image: Image) -> Array:
    """0 for paper and 1 for black, however the page was lit."""
    grey = np.asarray(image.convert("L"))
    shrink = min(1, max(0.25, 300 / min(grey.shape)))
    small = resized(grey.astype(np.float32), shrink)
    if np.mean(small) > np.median(small) + 1 and np.median(small) < 110 and np.mean(small > 200) < 0.15:
        light, dark = np.percentile(small, [99.5, 0.5]) - np.median(small)
        if light > -3 * dark:  # a blueprint or a negative
            grey, small = 255 - grey, 255 - small
    paper = cv2.medianBlur(small.astype(np.uint8), 41)
    ink = cv2.divide(grey, cv2.resize(np.maximum(paper, 1), image.size), dtype=cv2.CV_32F)
    is_lit = cv2.resize((paper > _DARKEST_PAPER * np.percentile(paper, 90)).astype(np.uint8), image.size)
    return np.asarray(np.clip(1 - ink, 0, 1) * is_lit, np.float32)


def resized(picture: Array, scale: float) -> Array:
    height, width = (max(1, round(side * scale)) for side in picture.shape)
    method = cv2.INTER_AREA if scale < 1 else cv2.INTER_LINEAR
    return np.asarray(cv2.resize(picture, (width, height), interpolation=method), np.float32)


def _letter_size(ink: Array) -> float | None:
    """The usual size of the blots that are shaped like letters."""
    smooth = cv2.GaussianBlur((ink * 255).astype(np.uint8), (3, 3), 0)
    threshold, _ = cv2.threshold(smooth, 0, 1, cv2.THRESH_OTSU)
    _, _, blots, _ = cv2.connectedComponentsWithStats((smooth > max(threshold, 30)).astype(np.uint8))
    sides = blots[1:, [cv2.CC_STAT_WIDTH, cv2.CC_STAT_HEIGHT]]
    long, short = sides.max(axis=1), sides.min(axis=1)
    sizes = long[(long >= 8) & (long < 3 * short) & (long < 300)]
    # Weighted by size, or the specks of a fine scan would outvote the letters.
    return float(np.quantile(sizes, 0.3, weights=sizes, method="inverted_cdf")) if len(sizes) else None


def _text_map(models: Models, ink: Array) -> Array:
    """How likely each pixel is to lie in the core of a line. Tiles bound the memory that a large sheet takes."""
    height, width = ink.shape
    padded = np.pad(ink, ((32, 32 + -height % 32), (32, 32 + -width % 32)))
    found = np.zeros_like(padded)
    for top, left in product(range(0, len(padded), _TILE), range(0, padded.shape[1], _TILE)):
        above, before = min(top, _TILE_MARGIN), min(left, _TILE_MARGIN)
        tile = padded[top - above : top + _TILE + _TILE_MARGIN, left - before : left + _TILE + _TILE_MARGIN]
        if tile.max() > 0.1:
            likelihood = run_shipped(models.detector, tile).squeeze(0)
            found[top : top + _TILE, left : left + _TILE] = likelihood[above : above + _TILE, before : before + _TILE]
    return found[32 : 32 + height, 32 : 32 + width]


def find_lines(models: Models, ink: Array) -> list[Line]:
    """Rough lines, longest first. Any may be upside down, or be only a piece of a line."""
    letter = _letter_size(ink)
    if letter is None:
        return []
    # Hatching and large lettering can mislead the estimate, so a sheet is never shrunk very far.
    scale = min(max(_LETTER_FOR_DETECTOR / letter, min(0.5, 1600 / max(ink.shape))), 1.5)
    cores = (_text_map(models, resized(ink, scale)) > 0.3).astype(np.uint8)
    outlines, _ = cv2.findContours(cores, cv2.RETR_LIST, cv2.CHAIN_APPROX_SIMPLE)
    lines = []
    for outline in outlines:
        (x, y), (length, thickness), degrees = cv2.minAreaRect(outline)
        if length < thickness:
            length, thickness, degrees = thickness, length, degrees + 90
        if thickness >= 3:
            height = 1.6 * (cv2.contourArea(outline) / length + 1) / scale
            reach = length / scale / 2
            lines.append(Line((x + 0.5) / scale, (y + 0.5) / scale, math.radians(degrees), -reach, reach, height))
    return sorted(lines, key=lambda line: -line.length)
