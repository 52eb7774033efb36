"""Characters gathered into words, in a frame where their text runs from left to right."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from .passage import Point, Quad

ASCENT, DESCENT = 0.85, 0.22  # of the font's size
WORD_GAP = 0.14


class Glyph(NamedTuple):
    """A character on the page as it is shown."""

    text: str
    origin: Point  # where it starts on its baseline
    angle: float  # of its text, in degrees clockwise
    width: float
    size: float


class Stroke(NamedTuple):
    start: Point
    end: Point


class Frame:
    """Coordinates along a direction of text, and down across it."""

    def __init__(self, angle: float) -> None:
        self._cos, self._sin = math.cos(math.radians(angle)), math.sin(math.radians(angle))

    def of(self, point: Point) -> Point:
        x, y = point
        return x * self._cos + y * self._sin, y * self._cos - x * self._sin

    def on_page(self, along: float, down: float) -> Point:
        return along * self._cos - down * self._sin, along * self._sin + down * self._cos

    def quad(self, glyph: Glyph) -> Quad:
        start, baseline = self.of(glyph.origin)
        end, top, bottom = start + glyph.width, baseline - ASCENT * glyph.size, baseline + DESCENT * glyph.size
        at = self.on_page
        return Quad(at(start, top), at(end, top), at(end, bottom), at(start, bottom))


class Letter(NamedTuple):
    text: str
    quad: Quad | None = None


@dataclass(eq=False)
class Word:
    """Characters of one size that touch on one baseline."""

    letters: list[Letter]
    start: float
    end: float
    baseline: float
    size: float
    order: int  # in the file, which is usually the order of reading
    before_space: bool = False
    taken: bool = False

    @property
    def text(self) -> str:
        return "".join(letter.text for letter in self.letters)

    def overlaps(self, other: "Word") -> bool:
        shared = min(self.end, other.end) - max(self.start, other.start)
        return shared > 0.3 * min(self.end - self.start, other.end - other.start)


class _Placed(NamedTuple):
    baseline: float
    start: float
    order: int
    glyph: Glyph


def _letter_spacing(row: list[_Placed]) -> dict[int, float]:
    """By each character's order, the gap after it where that is letter spacing: the same gap comes again next to it.

    A gap as wide as a space counts only in a row that has other means to part its words.
    """
    ordered = sorted(row, key=lambda placed: placed.start)
    gaps = [right.start - left.start - left.glyph.width for left, right in pairwise(ordered)]
    has_own_spaces = any(placed.glyph.text.isspace() or "\u4e00" <= placed.glyph.text <= "\u9fff" for placed in row)
    widest = 0.4 if has_own_spaces else 0.22
    spacing: dict[int, float] = {}
    for index, (gap, next_gap) in enumerate(pairwise(gaps)):
        size = ordered[index].glyph.size
        if 0.1 * size < gap < widest * size and abs(gap - next_gap) < 0.06 * size:
            spacing |= {placed.order: gap for placed in ordered[index : index + 3]}
    return spacing


def _row_words(row: list[_Placed], frame: Frame) -> list[Word]:
    words: list[Word] = []
    printed: dict[str, float] = {}
    spacing = _letter_spacing(row)
    ordered = sorted(row, key=lambda placed: placed.start)
    for before, (baseline, start, order, glyph) in zip([*ordered[:1], *ordered], ordered, strict=False):
        last = words[-1] if words else None
        if glyph.text.isspace():
            # A Type 3 font may give every letter the same wide box.
            if last and (abs(start - last.end) < 0.3 * glyph.size or (order == before.order + 1 and start < last.end)):
                last.before_space = True
            continue
        if start - printed.get(glyph.text, -math.inf) < 0.4 * glyph.width:  # printed twice to look bold
            continue
        printed[glyph.text] = start
        letter, end = Letter(glyph.text, frame.quad(glyph)), start + glyph.width + spacing.get(order, 0)
        if last and not last.before_space and _touches(last, start, glyph.size):
            last.letters.append(letter)
            last.end = max(last.end, end)
        else:
            words.append(Word([letter], start, end, baseline, glyph.size, order))
    return words


def _touches(word: Word, start: float, size: float) -> bool:
    return start - word.end < WORD_GAP * size and abs(size - word.size) < 0.1 * size


def words_of(glyphs: Iterable[tuple[int, Glyph]], frame: Frame) -> list[Word]:
    placed = []
    for order, glyph in glyphs:
        start, baseline = frame.of(glyph.origin)
        placed.append(_Placed(baseline, start, order, glyph))
    rows: list[list[_Placed]] = []
    for item in sorted(placed):
        if not rows or item.baseline - rows[-1][0].baseline > 0.08 * item.glyph.size:
            rows.append([])
        rows[-1].append(item)
    return [word for row in rows for word in _row_words(row, frame)]


class Rule(NamedTuple):
    """A drawn line that runs along the text or square across it."""

    at: float
    start: float
    end: float


class Rules:
    """Parallel rules. Pieces that continue one another, as a table's borders do, are one rule."""

    def __init__(self, pieces: Iterable[Rule]) -> None:
        self.all: list[Rule] = []
        for piece in sorted(piece._replace(at=round(piece.at)) for piece in pieces):
            if self.all and self.all[-1].at == piece.at and piece.start <= self.all[-1].end + 1:
                self.all[-1] = self.all[-1]._replace(end=max(self.all[-1].end, piece.end))
            else:
                self.all.append(piece)
        self._places = [rule.at for rule in self.all]

    def between(self, low: float, high: float, start: float, end: float) -> list[Rule]:
        """Those that lie between `low` and `high`, and reach from `start` to `end`."""
        near = self.all[bisect_left(self._places, low) : bisect_right(self._places, high)]
        return [rule for rule in near if rule.start <= start and end <= rule.end]


class Ruling(NamedTuple):
    level: Rules
    upright: Rules
    slanted: list[Stroke]  # those short enough to cross out a label


def ruling_of(strokes: Iterable[Stroke], frame: Frame) -> Ruling:
    level, upright, slanted = [], [], []
    for stroke in strokes:
        (x0, y0), (x1, y1) = frame.of(stroke.start), frame.of(stroke.end)
        if abs(y1 - y0) < 0.5 and abs(x1 - x0) > 2:
            level.append(Rule(y0, min(x0, x1), max(x0, x1)))
        elif abs(x1 - x0) < 0.5 and abs(y1 - y0) > 2:
            upright.append(Rule(x0, min(y0, y1), max(y0, y1)))
        elif 10 < abs(x1 - x0) < 200 and abs(y1 - y0) < min(abs(x1 - x0), 30):
            slanted.append(Stroke(*sorted([(x0, y0), (x1, y1)])))
    return Ruling(Rules(level), Rules(upright), sorted(slanted))
