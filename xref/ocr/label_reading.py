"""Read each spotted label: its words, and the rival meanings of each figure among them."""

import heapq
import math
import re
from collections import defaultdict
from collections.abc import Callable, Hashable
from dataclasses import replace
from itertools import pairwise, product
from operator import attrgetter
from typing import NamedTuple

from xref.ocr.fitting import Fitted
from xref.ocr.label_grammar import Meaning, meanings
from xref.ocr.lines import PLAIN, Cut, Line
from xref.ocr.models import Array, Models
from xref.ocr.recogniser import MIDDLE, Character, printed, text_of
from xref.ocr.second_opinion import reweighed
from xref.ocr.spellings import Chances, Glance, glance, pooled
from xref.ocr.spotting import Spot

_CUTS = (
    Cut(0.91, 1.08, 0.06, 0.8),
    Cut(1.09, 0.96, -0.06),
    Cut(1.03, 1.1, 0.02, 1.15),
    Cut(0.95, 0.97, -0.04, 0.75),
    Cut(1, 0.8),  # for a wide hand
    Cut(0.88, 1, -0.25),  # for deviations raised high
)
_MARGIN, _LOOK_AHEAD, _GAP = 1, 3.5, 2  # in digit heights
_MOST_SPELLINGS = 600
_WORTH_MORE_CUTS = 0.02
_FIGURE = re.compile(r"[\dØ∇]")
_CLASS_OR_GRADE = re.compile(r"(?:[АВГДЛНПСТХШ]|[ПГ][РЛ]|ТХ|[A-Za-z][A-Za-zАС]?)(?:\d{1,2}А?)?(?:/\w+)?[,()]*")

# Round a comma or и in a list of sizes, before мм, and before a finish mark.
_LOST_SPACE = re.compile(r"\d[АВГДЛНПСТХШР]\d?(?:,(?=\d)|(?=ММ|И))|И,?(?=\d)|[^∇ ](?=∇)")


class Rival(NamedTuple):
    meaning: Meaning
    seen: float  # its chance by the strokes alone


class Part(NamedTuple):
    """A word, or a figure: a size with all that belongs to it."""

    characters: list[Character]
    rivals: list[Rival]  # none for a word


class Label(NamedTuple):
    spot: Spot
    line: Line
    parts: list[Part]

    @property
    def characters(self) -> list[Character]:
        return [character for part in self.parts for character in part.characters]

    @property
    def fitted(self) -> Fitted:
        return Fitted(self.line, self.characters, len(self.characters))

    @property
    def is_in_cell(self) -> bool:
        return self.spot.in_cell > 0.5


class _Seen(NamedTuple):
    spot: Spot
    fitted: Fitted
    glance: Glance


def read_labels(models: Models, ink: Array, spots: list[Spot]) -> list[Label]:
    seen = [found for spot in spots if (found := _look(models, ink, spot))]
    kept: list[_Seen] = []
    for each in sorted(seen, key=lambda each: -each.fitted.score):
        points, line = each.fitted.points(), each.fitted.line
        near = (
            other.fitted
            for other in kept
            if math.dist((line.x, line.y), other.fitted.line.point(0)) < line.length + other.fitted.line.length + 99
        )
        if not any(sum(map(other.covers, points)) > 0.45 * len(points) for other in near):
            kept.append(each)
    return [_label(models, ink, each) for each in kept]


def _characters(seen: Glance) -> list[Character]:
    return sorted((item for row in range(3) for item in seen.characters(row)), key=lambda item: item.along)


def _look(models: Models, ink: Array, spot: Spot) -> _Seen | None:
    line = spot.line
    ways = [_followed(models, ink, spot, line)]
    if not spot.is_way_up_sure or not ways[0] or ways[0].glance.upside_down > -1.5:
        turned = replace(line, angle=line.angle + math.pi, start=-line.end, end=-line.start)
        ways.append(_followed(models, ink, spot, turned))
    return min(filter(None, ways), key=lambda way: way.glance.upside_down + (way is not ways[0]), default=None)


def _followed(models: Models, ink: Array, spot: Spot, line: Line) -> _Seen | None:
    """The spotter may stop short of a label's end, or break it at a line that crosses it."""
    for _ in range(3):
        found = printed(_characters(glance(models, ink, line.widened(_LOOK_AHEAD), PLAIN)))
        start, end = line.start, line.end
        for item in found:
            end = item.along if end < item.along < end + _GAP * line.height and item.confidence > 0.6 else end
        for item in reversed(found):
            start = item.along if start - _GAP * line.height < item.along < start and item.confidence > 0.6 else start
        has_grown = max(line.start - start, end - line.end) > 1.5 * line.height
        line = replace(line, start=start, end=end)
        if not has_grown:
            break
    seen = glance(models, ink, line.widened(_MARGIN), PLAIN)
    characters = printed(_characters(seen))
    score = sum(item.confidence**2 for item in characters if item.text not in ",-:") - max(seen.upside_down, 0)
    return _Seen(spot, Fitted(line, characters, score), seen) if characters else None


def _belongs(before: str, word: str) -> bool:
    """Whether a word goes on with the figure before it."""
    if re.fullmatch(r"Ø+|□|∇+|\d?М", before) or re.search(r"КЛ,?$", before):
        return bool(re.match(r"[\d∇]", word)) and not re.search(r"\dКЛ,?$", before)
    if re.match(r"\d?М\d", before):
        pitch = r"|,?[257]+,?\w?" * bool(re.search(r"Х\d?,?$", before))
        return bool(re.fullmatch(rf"-|-?\d?[КНМ][ЛП]+,?\d?,?|-?[1-3]|[DeЕFf]|Х[\d,]*.*{pitch}", word))
    if re.fullmatch(r"[1-5]", before) and re.match(r"М(?:\d|$)", word):
        return True
    if re.fullmatch(r"[Ø□]*[\d,]*\d", before):
        return bool(_CLASS_OR_GRADE.fullmatch(word))
    return bool(re.fullmatch(r"[Ø□]*[\d,]+[^\W\d]{1,2}", before) and re.fullmatch(r"\dА?", word))


def _words(characters: list[Character]) -> list[list[Character]]:
    starts = {found.end() for found in _LOST_SPACE.finditer(text_of(characters))}
    words: list[list[Character]] = [[]]
    for at, item in enumerate(characters):
        if item.text == " " or at in starts:
            words.append([])
        words[-1] += [item] * (item.text != " ")
    joined: list[list[Character]] = []
    for word in filter(None, words):
        if joined and _belongs(text_of(joined[-1]), text_of(word)):
            joined[-1] += word
        else:
            joined.append(word)
    return joined


def _is_figure(word: list[Character], with_its_rows: list[Character]) -> bool:
    """In a long word, a digit is a misread letter, and another row is the next line's."""
    text = text_of(word)
    is_long_word = sum(map(str.isalpha, text)) > 3 + len(_FIGURE.findall(text))
    return bool(_FIGURE.search(text_of(with_its_rows))) and not is_long_word


def _label(models: Models, ink: Array, seen: _Seen) -> Label:
    line, glances = seen.fitted.line, [seen.glance]
    words = _words(seen.glance.characters(0)) or [[]]
    stacked = [item for item in seen.fitted.characters if item.row != MIDDLE]
    edges = [-math.inf, *(after[0].along - 0.4 * line.height for _, after in pairwise(words)), math.inf]
    parts = []
    for word, (start, end) in zip(words, pairwise(edges), strict=True):
        characters = word + [item for item in stacked if start <= item.along < end]
        if not _is_figure(word, characters):
            parts.append(Part(word or characters, []))
            continue
        rows = [pooled(glances[:1], row, start, end) for row in range(3)]
        if sum(chance for meaning, chance in likeliest(_rivals(rows)) if meaning.is_old) > _WORTH_MORE_CUTS:
            glances[1:] = glances[1:] or [
                glance(models, ink, line.widened(_MARGIN + abs(cut.lift)), cut) for cut in _CUTS
            ]
            rows = [pooled(glances, row, start, end) for row in range(3)]
        rows = [reweighed(models, ink, line, seen.glance, *row, (start, end)) for row in enumerate(rows)]
        parts.append(Part(characters, _rivals(rows)))
    return Label(seen.spot, line, parts)


def _rivals(rows: list[Chances]) -> list[Rival]:
    chances: dict[Meaning, float] = defaultdict(float)
    spellings = (
        (first * second * third, line, upper, lower)
        for (line, first), (upper, second), (lower, third) in product(*(row.items() for row in rows))
    )
    for chance, *spelling in heapq.nlargest(_MOST_SPELLINGS, spellings):
        for meaning in meanings(*spelling):
            chances[meaning] += chance
    return [Rival(*pair) for pair in chances.items()]


def likeliest(
    rivals: list[Rival], weight: Callable[[Meaning], float] = attrgetter("weight")
) -> list[tuple[Meaning, float]]:
    """One spelling for each answer, with its share of all."""
    totals: dict[Hashable, float] = defaultdict(float)
    best: dict[Hashable, Meaning] = {}
    for meaning, chance in sorted(((each, seen * weight(each)) for each, seen in rivals), key=lambda pair: -pair[1]):
        totals[meaning.key] += chance
        best.setdefault(meaning.key, meaning)
    whole = sum(totals.values()) or 1
    return sorted(((best[key], total / whole) for key, total in totals.items()), key=lambda pair: -pair[1])
