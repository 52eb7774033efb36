"""Finding room for notes, clear of every text and of each other."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from ezdxf.math import Vec3

from .file import Record
from .labels import LINE_PITCH, Label, Space, text_width

_NOTE_SCALE, _WIDE_FONT = 0.6, 1.15
_RINGS = 4
_MAX_BOXES_OF_A_BLOCK = 200  # past this a block counts as one box, or nested blocks would multiply without end


class Box(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float

    def corners(self) -> list[Vec3]:
        return [Vec3(x, y) for x in (self.left, self.right) for y in (self.bottom, self.top)]

    def meets(self, other: "Box") -> bool:
        return (
            self.left < other.right and other.left < self.right and self.bottom < other.top and other.bottom < self.top
        )


@dataclass(frozen=True)
class Note:
    callout: Record
    lines: list[str]
    top_left: Vec3
    height: float


def _around(points: Iterable[Vec3]) -> Box:
    xs, ys = zip(*((point.x, point.y) for point in points), strict=True)
    return Box(min(xs), min(ys), max(xs), max(ys))


def _candidates(callout: Box, width: float, depth: float, gap: float) -> Iterator[Box]:
    for ring in range(_RINGS):
        away = gap + ring * depth / 2
        below, above = callout.bottom - away, callout.top + away + depth
        for left, top in (
            (callout.left, below),
            (callout.left, above),
            (callout.right + away, callout.top),
            (callout.left - away - width, callout.top),
            (callout.right - width, below),
            (callout.right - width, above),
        ):
            yield Box(left, top - depth, left + width, top)


def _room(callout: Box, width: float, depth: float, gap: float, taken: list[Box]) -> Box:
    candidates = list(_candidates(callout, width, depth, gap))
    region = _around(corner for box in candidates for corner in box.corners())
    near = [box for box in taken if box.meets(region)]
    for box in candidates:
        if not any(box.meets(other) for other in near):
            return box
    box = candidates[0]
    for other in sorted(taken, key=lambda other: -other.top):  # sink until nothing is in the way
        if box.meets(other):
            box = box._replace(top=other.bottom - gap, bottom=other.bottom - gap - depth)
    return box


def placed(spaces: dict[bytes, Space], wanted: dict[Label, list[str]]) -> list[Note]:
    """A block's notes are placed first, so that those of the spaces that show it can keep clear of them."""
    notes: list[Note] = []
    boxes: dict[bytes, list[Box]] = {}

    def fill(key: bytes) -> list[Box]:
        if key in boxes or key not in spaces:
            return boxes.get(key, [])
        boxes[key] = []  # a block may hold itself
        space = spaces[key]
        taken = [_around(label.corners()) for label in (*space.labels, *space.kept_notes)]
        for name, matrix in space.inserts:
            taken += [_around(matrix.transform_vertices(box.corners())) for box in fill(name)]
        for label in space.labels:
            if lines := wanted.get(label):
                height = _NOTE_SCALE * abs(label.height)
                width, depth = _WIDE_FONT * height * max(map(text_width, lines)), LINE_PITCH * height * len(lines)
                taken.append(box := _room(_around(label.corners()), width, depth, height / 2, taken))
                notes.append(Note(label.record, lines, Vec3(box.left, box.top, label.origin.z), height))
        crowded = len(taken) > _MAX_BOXES_OF_A_BLOCK
        boxes[key] = [_around(corner for box in taken for corner in box.corners())] if crowded else taken
        return boxes[key]

    for key in spaces:
        fill(key)
    return notes
