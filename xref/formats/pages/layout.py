"""A text layer's characters as passages: wrapped lines are joined, and columns and cells stay apart."""

import math
import re
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from ...reading.place import Context
from .lines import lines_of
from .passage import Doubt, Passage, Quad
from .words import Frame, Glyph, Letter, Rule, Ruling, Stroke, Word, ruling_of, words_of

_WIDEST_LEADING, _NARROWEST_PROSE, _WIDEST_CELL = 2.4, 10, 25  # in sizes of the font
_FIRST_WORD = re.compile(r"[\u2e80-\u9fff]|[^\s\u2e80-\u9fff]*")
_BROKEN_WORD = re.compile(r"[^\W\d][a-zа-яё][-\xad]\n[a-zа-яё]{2}")


def _directions(glyphs: Sequence[Glyph]) -> dict[float, list[tuple[int, Glyph]]]:
    groups: dict[float, list[tuple[int, Glyph]]] = {}
    for order, glyph in enumerate(glyphs):
        angle = next((known for known in groups if abs((glyph.angle - known + 180) % 360 - 180) < 2), glyph.angle)
        groups.setdefault(angle, []).append((order, glyph))
    return groups


class _Walls(NamedTuple):
    left: Rule
    right: Rule


def _walls(line: Word, ruling: Ruling) -> _Walls | None:
    """The sides of the table cell that a line stands in."""
    reach, top = _WIDEST_CELL * line.size, line.baseline - 0.6 * line.size
    left = ruling.upright.between(line.end - reach, line.start + 1, top, line.baseline)
    right = ruling.upright.between(line.end - 1, line.start + reach, top, line.baseline)
    return _Walls(left[-1], right[0]) if left and right else None


def _wraps(paragraph: list[Word], line: Word, ruling: Ruling) -> bool:
    last, size = paragraph[-1], line.size
    if line.baseline - last.baseline < 0.7 * size or not 0.75 < last.size / size < 1.33:
        return False
    left, right = max(last.start, line.start), min(last.end, line.end)
    if left > right or ruling.level.between(last.baseline + 0.2 * size, line.baseline - 0.6 * size, left, right):
        return False
    walls = _walls(last, ruling)
    if walls and ruling.level.between(last.baseline, line.baseline - 0.3 * size, walls.left.at + 1, walls.right.at - 1):
        return False  # a row's border may be as close as an underline
    if last.text.endswith("/") or line.text.startswith("/"):
        return True
    if walls:
        margin = walls.right.at - 0.6 * size
    elif last.end - last.start > _NARROWEST_PROSE * size and line.start - last.start < 4 * size:
        margin = max(other.end for other in (*paragraph[-3:], line))
    else:
        return False
    # It was wrapped only if the next word had no room.
    first_word = _FIRST_WORD.findall(line.text)[0]
    return last.end + (len(first_word) + 2) * 0.7 * size > margin


def _paragraphs(lines: list[Word], ruling: Ruling) -> list[list[Word]]:
    paragraphs: list[list[Word]] = []
    unfinished: list[list[Word]] = []
    for line in sorted(lines, key=lambda line: line.baseline):
        unfinished = [
            above for above in unfinished if line.baseline - above[-1].baseline < _WIDEST_LEADING * above[-1].size
        ]
        over = [above for above in unfinished if above[-1].start < line.end and line.start < above[-1].end]
        nearest = max(over, key=lambda above: above[-1].baseline, default=None)
        if nearest and _wraps(nearest, line, ruling):
            nearest.append(line)
        else:
            paragraphs.append([line])
            unfinished.append(paragraphs[-1])
    return paragraphs


def _letters(paragraph: list[Word]) -> list[Letter]:
    letters = list(paragraph[0].letters)
    for line in paragraph[1:]:
        if _BROKEN_WORD.fullmatch("".join(letter.text for letter in letters[-3:]) + "\n" + line.text[:2]):
            letters.pop()
        else:
            letters.append(Letter("\n"))
        letters += line.letters
    return letters


def _struck(text: str, quads: Sequence[Quad | None], ruling: Ruling, frame: Frame) -> Iterator[Doubt]:
    """A strike ends with its characters, while a drawing's line runs on past them."""
    crossed: dict[Rule, list[int]] = {}
    edges: dict[int, Rule] = {}
    for index, quad in enumerate(quads if ruling.level.all else ()):
        if quad:
            (left, top), (right, bottom) = frame.of(quad.top_left), frame.of(quad.bottom_right)
            height, middle = bottom - top, (left + right) / 2
            for rule in ruling.level.between(top + 0.38 * height, top + 0.66 * height, middle, middle):
                crossed.setdefault(rule, []).append(index)
                edges[index] = Rule(top, left - 0.6 * height, right + 0.6 * height)
    for rule, indexes in crossed.items():
        start, end = indexes[0], indexes[-1] + 1
        if edges[start].start < rule.start and rule.end < edges[end - 1].end:
            yield Doubt(start, end, ("", text[start:end]))


def _crossed_out(text: str, quads: Sequence[Quad | None], ruling: Ruling, frame: Frame) -> Iterator[Doubt]:
    """By a slanted line from above the characters to below them, which starts and ends with them."""
    corners = {
        at: (frame.of(q.top_left), frame.of(q.bottom_right)) for at, q in enumerate(quads) if q and ruling.slanted
    }
    for at, ((left, top), (_, bottom)) in corners.items():
        reach, middle = 0.6 * (bottom - top), (top + bottom) / 2
        near = slice(
            *(
                bisect_left(ruling.slanted, edge, key=lambda each: each.start[0])
                for edge in (left - reach, left + reach)
            )
        )
        for (_, y0), (x1, y1) in ruling.slanted[near]:
            if (y0 - middle) * (y1 - middle) < 0 and max(abs(y0 - middle), abs(y1 - middle)) < 2 * reach:
                ends = (end for end in range(at + 2, at + 40) if end in corners)
                last = next((end for end in ends if math.dist(corners[end][1], (x1, bottom)) < reach), None)
                yield from [Doubt(at, last + 1, ("", text[at : last + 1]))] if last else []


def _passages(paragraphs: list[list[Word]], ruling: Ruling, frame: Frame) -> Iterator[tuple[int, Passage]]:
    headings: dict[_Walls, str] = {}
    for paragraph in paragraphs:
        first, letters = paragraph[0], _letters(paragraph)
        text, lead = "".join(letter.text for letter in letters), ""
        if walls := _walls(first, ruling):
            lead = headings.get(walls, "")
            if first.baseline - max(wall.start for wall in walls) < 3 * first.size:
                headings.setdefault(walls, " ".join(text.split())[:60] + " ")
        quads = tuple(letter.quad for letter in letters for _ in letter.text)
        doubts = *_struck(text, quads, ruling, frame), *islice(_crossed_out(text, quads, ruling, frame), 1)
        yield first.order, Passage(text, quads, doubts=doubts, context=Context(heading=lead))


def passages_of(glyphs: Sequence[Glyph], strokes: Sequence[Stroke] = ()) -> list[Passage]:
    ordered: dict[int, Passage] = {}
    for angle, group in _directions(glyphs).items():
        frame = Frame(angle)
        ruling = ruling_of(strokes, frame)
        ordered.update(_passages(_paragraphs(lines_of(words_of(group, frame), ruling), ruling), ruling, frame))
    return [ordered[order] for order in sorted(ordered)]
