"""Turn the detector's rough lines into whole lines, level and the right way up."""

import math
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import cv2
import numpy as np

from xref.formats.pages.passage import Point
from xref.ocr.lines import Line
from xref.ocr.models import Array, Models
from xref.ocr.recogniser import MIDDLE, Character, printed, read_line

_GAP = 2.6  # digit heights between the middles of two characters that end a line
_LOOK_AHEAD = 4


class Fitted(NamedTuple):
    line: Line
    characters: list[Character]
    score: float  # about the number of characters that were read well

    def points(self) -> list[Point]:
        return [self.line.point(item.along, 0.7 * item.row * self.line.height) for item in self.characters]

    def covers(self, point: Point) -> bool:
        along, below = self.line.place_of(point)
        height = self.line.height
        if abs(below) > 1.5 * height or not self.line.start - height < along < self.line.end + height:
            return False
        stacked = any(item.row != MIDDLE and abs(item.along - along) < height for item in self.characters)
        return stacked or abs(below) < 0.75 * height


def fit_lines(models: Models, ink: Array, rough_lines: list[Line]) -> tuple[list[Fitted], float]:
    """The lines, and the angle at which the page's level text runs."""
    choices: list[list[Fitted]] = []
    for rough in rough_lines:
        ends = rough.point(rough.start * 0.8), rough.point(rough.end * 0.8)
        if any(ways[0].score > 12 and all(map(ways[0].covers, ends)) for ways in choices):
            continue
        ways = [way for start in _ways_to_read(ink, rough) if (way := _fit(models, ink, start))]
        if ways:
            choices.append(sorted(ways, key=lambda way: -way.score))
    turn = page_turn([ways[0] for ways in choices])
    # A label such as 6Н or 80Х reads well either way up, so the custom of drawings decides a close case.
    chosen = [max(ways, key=lambda way: way.score + 1.5 * _is_customary(way.line.angle - turn)) for ways in choices]
    kept: list[Fitted] = []
    for fitted in sorted(chosen, key=lambda way: -way.score):
        points = fitted.points()
        if fitted.score > 0.5 and not any(sum(map(other.covers, points)) > 0.4 * len(points) for other in kept):
            kept.append(fitted)
    return kept, turn


def _is_customary(angle: float) -> bool:
    """A drawing is read from its bottom or its right edge."""
    return -105 < math.degrees(math.remainder(angle, math.tau)) < 70


def page_turn(lines: list[Fitted]) -> float:
    def support(turn: float) -> float:
        return sum(
            max(fitted.score, 0)
            * (_is_customary(fitted.line.angle - turn) + (math.cos(fitted.line.angle - turn) > 0.99))
            for fitted in lines
        )

    longest = sorted(lines, key=lambda fitted: -fitted.score)[:30]
    return max((fitted.line.angle for fitted in longest), key=support, default=0)


def _ways_to_read(ink: Array, rough: Line) -> list[Line]:
    """A short label's outline says little of its angle, but its strokes and its dimension line do."""
    angles = [rough.angle]
    if rough.length < 7 * rough.height:
        is_stubby = rough.length < 2.2 * rough.height
        side = round(rough.length + 3.5 * rough.height)
        patch = cv2.getRectSubPix(ink, (side, side), (rough.x, rough.y))
        patch = cv2.resize(patch, (96, 96), interpolation=cv2.INTER_AREA)
        rows, columns = np.nonzero(patch > 0.25 * patch.max())
        x, y = columns - 47.5, rows - 47.5
        weights = patch[rows, columns] * (np.hypot(x, y) < 48)

        def sharpness(angle: float) -> float:
            profile, _ = np.histogram(y * math.cos(angle) - x * math.sin(angle), 96, (-48, 48), weights=weights)
            return float(np.square(profile[2:] - profile[:-2]).sum())

        spread = 45 if is_stubby else 16
        angles = [
            max(rough.angle + np.radians(np.arange(-spread, spread, 1.5) + quarter), key=sharpness)
            for quarter in ((0, 90) if is_stubby else (0,))
        ]
    return [replace(rough, angle=float(angle) + half) for angle in angles for half in (0, math.pi)]


def _fit(models: Models, ink: Array, line: Line) -> Fitted | None:
    """Centre and scale the line as the model advises, and follow its text past what the detector saw."""
    for attempt in range(8):
        reading = read_line(models, ink, line.widened(_LOOK_AHEAD if attempt else 1))
        characters = _unbroken(printed(reading.characters), line)
        inside = np.flatnonzero(
            np.abs(reading.along - (line.start + line.end) / 2) < line.length / 2 + 0.3 * line.height
        )
        columns = reading.columns_near(characters) if attempt else list(inside)
        if not columns:
            return None
        upside_down = float(reading.upside_down[columns].mean())
        if upside_down > 2.5:
            return None
        moved = _recentred(line, reading.along[columns], reading.below[columns])
        moved = replace(moved, height=float(np.clip(np.median(reading.height[columns]), 4, 400)))
        if attempt:
            places = [character.along for character in characters]
            moved = replace(moved, start=min(places), end=max(places))
            has_grown = max(line.start - moved.start, moved.end - line.end) > line.height
            # Following a column of a crowded table as if it were a line is slow, and reads nothing.
            if attempt > 1 and len(characters) > 4 and np.mean([item.confidence for item in characters]) < 0.8:
                break
            if not has_grown and (attempt > 2 or abs(math.log(moved.height / line.height)) < 0.1):
                break
        line = moved
    score = sum(2 * character.confidence**2 - 1 for character in characters if character.text not in ".,-:")
    return Fitted(moved, characters, score - max(upside_down + 2, 0))


def _unbroken(characters: list[Character], line: Line) -> list[Character]:
    """The characters that are on the line, or continue it without a wide gap."""
    places = sorted(character.along for character in characters)
    start, end = line.start - line.height, line.end + line.height
    inside = [place for place in places if start <= place <= end]
    if not inside:
        return []
    gaps = [(left + right) / 2 for left, right in pairwise(places) if right - left > _GAP * line.height]
    start = max((gap for gap in gaps if gap < min(inside)), default=-math.inf)
    end = min((gap for gap in gaps if gap > max(inside)), default=math.inf)
    return [character for character in characters if start < character.along < end]


def _recentred(line: Line, along: Array, below: Array) -> Line:
    span = float(np.ptp(along)) / line.height
    bend, slope, shift = 0.0, 0.0, float(np.median(below))
    if span > 20 and len(along) > 15:
        bend, slope, shift = np.polyfit(along, below, 2).tolist()
    elif span > 8 and len(along) > 6:
        slope, shift = np.polyfit(along, below, 1).tolist()
    x, y = line.point(0, shift)
    return replace(line, x=x, y=y, angle=line.angle + math.atan(slope), bend=line.bend + bend)
