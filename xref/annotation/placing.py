"""Where a stretch of a passage lies on its page."""

import math
from collections.abc import Iterable

from ..formats.pages.passage import Passage, Quad
from .hits import Box


def _enclosing(quads: list[Quad]) -> Quad:
    """One quad round a line's characters, along the first one's direction."""
    (x0, y0), (x1, y1) = quads[0].top_left, quads[0].top_right
    angle = math.atan2(y1 - y0, x1 - x0)
    cos, sin = math.cos(angle), math.sin(angle)
    along = [x * cos + y * sin for quad in quads for x, y in quad]
    down = [y * cos - x * sin for quad in quads for x, y in quad]
    left, right, top, bottom = min(along), max(along), min(down), max(down)
    corners = ((left, top), (right, top), (right, bottom), (left, bottom))
    return Quad(*((u * cos - v * sin, u * sin + v * cos) for u, v in corners))


def quads_of(passage: Passage, start: int, end: int) -> tuple[Quad, ...]:
    """One for each line that the stretch covers."""
    lines: list[list[Quad]] = [[]]
    for char, quad in zip(passage.text[start:end], passage.quads[start:end], strict=True):
        if char == "\n":
            lines.append([])
        elif quad:
            lines[-1].append(quad)
    return tuple(_enclosing(line) for line in lines if line) or (_enclosing(list(filter(None, passage.quads))),)


def box_of(quads: Iterable[Quad]) -> Box:
    xs, ys = zip(*(corner for quad in quads for corner in quad), strict=True)
    return Box(*(round(max(value, 0), 1) for value in (min(xs), min(ys), max(xs), max(ys))))
