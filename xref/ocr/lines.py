"""A line of text on the page, and the level strip that is cut along it."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import cv2
import numpy as np

from xref.formats.pages.passage import Point
from xref.ocr.alphabet import DIGIT_HEIGHT, HEIGHT, LABEL_DIGIT_HEIGHT, LABEL_HEIGHT, LABEL_STRETCH
from xref.ocr.models import Array


@dataclass(frozen=True)
class Line:
    """Places on a line are `along` it and `below` its middle, in pixels from (x, y)."""

    x: float
    y: float
    angle: float  # in radians, clockwise
    start: float
    end: float
    height: float  # of a digit
    bend: float = 0  # a photographed page is seldom flat

    @property
    def length(self) -> float:
        return self.end - self.start

    def point(self, along: float, below: float = 0) -> Point:
        cos, sin = math.cos(self.angle), math.sin(self.angle)
        below += self.bend * along**2
        return self.x + along * cos - below * sin, self.y + along * sin + below * cos

    def place_of(self, point: Point) -> tuple[float, float]:
        """How far a point of the page is along the line, and how far below it."""
        x, y = point
        cos, sin = math.cos(self.angle), math.sin(self.angle)
        along = (x - self.x) * cos + (y - self.y) * sin
        return along, (y - self.y) * cos - (x - self.x) * sin - self.bend * along**2

    def widened(self, heights: float) -> "Line":
        return replace(self, start=self.start - heights * self.height, end=self.end + heights * self.height)


class Cut(NamedTuple):
    """One way to cut a strip."""

    zoom: float = 1
    stretch: float = 1
    lift: float = 0  # in digit heights
    gamma: float = 1  # below 1 brings out hairlines
    rows: int = HEIGHT

    def for_label(self) -> "Cut":
        zoom = self.zoom * LABEL_DIGIT_HEIGHT / DIGIT_HEIGHT
        return self._replace(zoom=zoom, stretch=self.stretch * LABEL_STRETCH, rows=LABEL_HEIGHT)


PLAIN = Cut()


def cut_strip(ink: Array, line: Line, cut: Cut = PLAIN) -> Array:
    """The line from its start to its end, with the darkest strokes near 1."""
    scale = cut.zoom * DIGIT_HEIGHT / line.height
    width = min(max(round(line.length * scale * cut.stretch / 4) * 4, 16), 8000)
    fineness = 2 if scale < 0.8 else 1  # sampling alone would skip thin strokes
    columns, rows = width * fineness, cut.rows * fineness
    along = line.start + (np.arange(columns, dtype=np.float32) + 0.5) * (line.length / columns)
    below = ((np.arange(rows, dtype=np.float32) + 0.5) / fineness - cut.rows / 2)[:, None] / scale
    below = below + cut.lift * line.height + line.bend * along**2
    cos, sin = math.cos(line.angle), math.sin(line.angle)
    x, y = line.x + along * cos - below * sin, line.y + along * sin + below * cos
    # OpenCV takes no source with a side over 32,767 pixels, and a rolled drawing can be longer.
    top, left = int(np.clip(y.min(), 0, len(ink) - 1)), int(np.clip(x.min(), 0, ink.shape[1] - 1))
    near = ink[top : top + 32000, left : left + 32000]
    strip = cv2.remap(near, (x - left).astype(np.float32), (y - top).astype(np.float32), cv2.INTER_LINEAR)
    strip = cv2.resize(strip, (width, cut.rows), interpolation=cv2.INTER_AREA)
    darkest = max(float(np.percentile(strip[cut.rows // 3 : -cut.rows // 3], 99)), 0.2)
    return np.asarray(np.clip(strip * (0.9 / darkest), 0, 1) ** cut.gamma, np.float32)
