"""A drawing's model space as a picture: its lines as ezdxf flattens them, and its texts as we read them."""

import io
import math
from collections.abc import Iterator
from contextlib import suppress
from html import escape
from itertools import islice
from typing import Any

from ezdxf import disassemble, recover
from ezdxf.document import Drawing
from ezdxf.lldxf.const import DXFError
from ezdxf.lldxf.tagger import binary_tags_loader
from ezdxf.math import BoundingBox2d, Matrix44, Vec3

from ..document import View
from .file import BINARY_MAGIC
from .labels import LINE_PITCH, Label, Space

_SIDE, _MARGIN = 2000, 40
_MOST_ENTITIES, _MOST_TEXTS, _DEEPEST_BLOCK = 100_000, 20_000, 8
_NOT_LINES = ("TEXT", "MTEXT", "ATTRIB", "ATTDEF", "POINT", "WIPEOUT", "VIEWPORT")
_MODEL = b"*MODEL_SPACE"


def _lines(data: bytes) -> Iterator[list[Vec3]]:
    """As many as can be made out: the texts matter more."""
    with suppress(DXFError, ValueError, ArithmeticError, LookupError, TypeError, AttributeError, RecursionError):
        is_binary = data.startswith(BINARY_MAGIC)
        drawing: Any = Drawing.load(binary_tags_loader(data)) if is_binary else recover.read(io.BytesIO(data))[0]
        off = {layer.dxf.name for layer in drawing.layers if layer.is_off() or layer.is_frozen()}
        entities = islice(disassemble.recursive_decompose(drawing.modelspace()), _MOST_ENTITIES)
        shown = (each for each in entities if each.dxftype() not in _NOT_LINES and each.dxf.get("layer") not in off)
        for primitive in disassemble.to_primitives(shown):
            for path in primitive.path.sub_paths() if primitive.path else ():
                yield list(path.flattening(math.inf, segments=8))


def _texts(
    spaces: dict[bytes, Space], key: bytes, matrix: Matrix44, depth: int = 0
) -> Iterator[tuple[Label, Matrix44]]:
    if key in spaces and depth < _DEEPEST_BLOCK:
        yield from ((label, matrix) for label in spaces[key].labels)
        for name, placing in spaces[key].inserts[:200] if depth else spaces[key].inserts:
            yield from _texts(spaces, name, placing @ matrix, depth + 1)


def _corners(label: Label, matrix: Matrix44) -> list[Vec3]:
    levels = label.height, -label.height * LINE_PITCH * label.text.count("\n")
    return [matrix.transform(label.origin + label.along * x + label.up * y) for x in (0, label.width) for y in levels]


def view_of(data: bytes, spaces: dict[bytes, Space]) -> tuple[View, dict[Label, tuple[float, float, float, float]]]:
    lines, texts = list(_lines(data)), list(islice(_texts(spaces, _MODEL, Matrix44()), _MOST_TEXTS))
    points = [*(point for line in lines for point in line), *(point for text in texts for point in _corners(*text))]
    extent = BoundingBox2d([point for point in points if math.isfinite(point.magnitude)] or [(0, 0)])
    scale = (_SIDE - 2 * _MARGIN) / (max(extent.size) or 1)

    def shown(point: Vec3) -> tuple[float, float]:
        return _MARGIN + (point.x - extent.extmin.x) * scale, _MARGIN + (extent.extmax.y - point.y) * scale

    path = "".join("M" + "L".join("{:.1f} {:.1f}".format(*shown(point)) for point in line) for line in lines if line)
    elements = [f'<path d="{path}" fill="none" stroke="#222" vector-effect="non-scaling-stroke"/>']
    boxes: dict[Label, tuple[float, float, float, float]] = {}
    for label, matrix in texts:
        xs, ys = zip(*map(shown, _corners(label, matrix)), strict=True)
        boxes.setdefault(label, (min(xs), min(ys), max(xs), max(ys)))
        x, y = shown(matrix.transform(label.origin))
        along = matrix.transform_direction(label.along * label.height * scale)
        rows = ("".join(filter(str.isprintable, row)) for row in label.text.split("\n"))
        spans = "".join(f'<tspan x="0" y="{1.2 * at:.1f}em">{escape(row)}</tspan>' for at, row in enumerate(rows))
        elements.append(
            f'<text transform="translate({x:.1f} {y:.1f}) rotate({-along.angle_deg:.1f})" '
            f'font-size="{1.3 * along.magnitude:.2f}">{spans}</text>'
        )
    width, height = (round(side * scale) + 2 * _MARGIN for side in extent.size)
    svg = (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" font-family="sans-serif">'
        f'<rect width="100%" height="100%" fill="#fff"/>{"".join(elements)}</svg>'
    )
    return View(1, (width, height), "image/svg+xml", svg.encode()), boxes
